"""xlsx, xls and ods. A child process parses them, as the parser can abort or exhaust memory on a bad file."""

import io
import json
import subprocess
import sys
import zipfile
import zlib
from datetime import date
from typing import Any

from app.importing.choices import Upload
from app.importing.formats.grid import Broken, Cell, Grid, Percentage, without_empty_end
from app.importing.parsers.words import trim
from app.model.errors import InputError
from app.model.limits import Limits

_SECONDS = 120
_DAMAGED = "the file is damaged, or is not a workbook"


def read_workbook(upload: Upload, limits: Limits) -> list[Grid]:
    if upload.content.startswith(b"PK"):
        _check_archive(upload.content, limits)
    answer = _parse_in_child(upload.content, limits)
    if "error" in answer:
        raise InputError(answer["error"] or _DAMAGED)
    return [_grid(upload.name, sheet) for sheet in answer["sheets"] if sheet["rows"]]


def _check_archive(content: bytes, limits: Limits) -> None:
    """Python unpacks no more of a part than its stated size and then checks its sum, so sizes cannot lie."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.unpacked_mb * 2**20:
                raise InputError(f"unpacked, it is larger than the limit of {limits.unpacked_mb} MB")
            if archive.testzip() is not None:
                raise InputError(_DAMAGED)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError, OverflowError):
        raise InputError(_DAMAGED) from None


def _parse_in_child(content: bytes, limits: Limits) -> Any:
    memory_mb = 512 + 5 * limits.unpacked_mb
    # -P keeps the working directory, which may hold anybody's files, out of the child's import path.
    command = [sys.executable, "-P", "-m", "app.importing.formats.workbook_child", str(memory_mb)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS, check=True)
    except subprocess.TimeoutExpired:
        raise InputError(f"reading it took more than {_SECONDS} seconds") from None
    except subprocess.CalledProcessError:
        raise InputError(
            "the file is damaged, or its cells are too many or too far apart to read; "
            "delete any stray cells far below or beside its tables"
        ) from None
    return json.loads(child.stdout)


def _grid(workbook: str, sheet: dict[str, Any]) -> Grid:
    every = {number: without_empty_end([*map(_cell, cells)]) for number, cells in sheet["rows"]}
    rows = {number: cells for number, cells in every.items() if cells}
    grid = Grid(f"{workbook}, sheet {sheet['name']}", sheet["name"], rows, workbook, hidden=sheet["hidden"])
    grid.merge(sheet["merged"])
    return grid


def _cell(value: Any) -> Cell:
    match value:
        case str():
            return value and trim(value)
        case ["date", text]:
            return date.fromisoformat(text)
        case ["percent", number]:
            return Percentage(number)
        case ["broken", reason]:
            return Broken(reason)
    return value if isinstance(value, bool) else float(value)
