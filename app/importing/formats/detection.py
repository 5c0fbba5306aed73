"""Tells each file's format from its content, since names often lie, and hands it to its reader."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from app.importing.choices import Choices, Upload
from app.importing.findings import Findings, Place
from app.importing.formats.grid import Grid
from app.model.errors import InputError
from app.model.limits import Limits
from app.model.parsing import parse_json

FORMATS = "CSV, TSV, xlsx, xls, ods, MS Project XML or workspace JSON"
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]+)""")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|meta|style|body|table)\b", re.I)
_STRAY = re.compile("[\udc80-\udcff]")
_FILLED_LINE_END = re.compile(r"[^\s,;][,;\t ]*[\r\n]")  # spreadsheets can save a million empty rows
_MOST_FILES = 500
_ROWS_PER_TASK = 10


@dataclass
class Sources:
    document: Any = None  # a whole workspace, as JSON data
    grids: list[Grid] = field(default_factory=list)
    schedules: list[tuple[str, str]] = field(default_factory=list)  # each XML file's name and text


def read_sources(uploads: Sequence[Upload], choices: Choices, limits: Limits, findings: Findings) -> Sources:
    if not uploads:
        raise InputError(f"Choose at least one file: {FORMATS}.")
    if len(uploads) > _MOST_FILES:
        raise InputError(f"There are {len(uploads):,} files, and the limit is {_MOST_FILES}.")
    if sum(len(upload.content) for upload in uploads) > limits.upload_mb * 2**20:
        raise InputError(f"The files are larger than the limit of {limits.upload_mb} MB.")
    sources, seen = Sources(), Counter[str]()
    for name, content in uploads:
        seen[name] += 1
        unique = name if seen[name] == 1 else f"{name} ({seen[name]})"
        try:
            _read(Upload(unique, content), sources, choices, limits, findings)
        except InputError as error:
            findings.refuse(Place(unique), error)
    return sources


def _read(upload: Upload, sources: Sources, choices: Choices, limits: Limits, findings: Findings) -> None:
    suffix = PurePath(upload.name).suffix.lower()
    if suffix == ".mpp":
        raise InputError("this is MS Project's own format; in MS Project, save it as XML")
    if upload.content.startswith((_ZIP, _COMPOUND)):
        from app.importing.formats.workbook import read_workbook

        sources.grids += read_workbook(upload, limits)
        _check_rows(max((len(grid.rows) for grid in sources.grids), default=0), limits)
        return
    text = decode(upload, choices.encoding, findings)
    if not text.strip():
        raise InputError("the file is empty")
    if suffix == ".json" or re.match(r'\s*\{\s*["}]', text):
        if sources.document is not None:
            raise InputError("only one workspace file can be read at a time")
        sources.document = parse_json(text)
        if not isinstance(sources.document, dict):
            raise InputError("a workspace in JSON must be an object with fields")
    elif _WEB_PAGE.match(text):
        from app.importing.formats.web_tables import read_web_tables

        sources.grids += read_web_tables(upload.name, text)
    elif suffix == ".xml" or re.match(r"\s*<[?!a-zA-Z]", text):
        sources.schedules.append((upload.name, text))
    else:
        from app.importing.formats.delimited import read_delimited

        _check_rows(len(_FILLED_LINE_END.findall(text)), limits)
        sources.grids.append(read_delimited(upload.name, text))


def _check_rows(rows: int, limits: Limits) -> None:
    if rows > (most := _ROWS_PER_TASK * limits.tasks):
        raise InputError(f"it has {rows:,} rows, and the limit is {most:,}")


def decode(upload: Upload, chosen: str | None, findings: Findings) -> str:
    """Go by what the file marks, then strict UTF-8, then a code page. Guesses from the text often miss."""
    encoding = _marked_encoding(upload.content)
    is_marked = encoding is not None
    encoding = encoding or chosen or "windows-1252"
    try:
        text = upload.content.decode(encoding) if is_marked or chosen else _western(upload.content)
    except LookupError:
        raise InputError(f"{encoding} is not a known encoding") from None
    except ValueError:
        findings.asked.add("encoding")
        raise InputError(f"the file is damaged, or its text is not in {encoding}") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("%PDF") or _BINARY.search(text):
        raise InputError(f"the file is damaged, or is not in a format that Muster reads: {FORMATS}")
    if not is_marked:
        findings.asked.add("encoding")
    if not is_marked and not chosen:
        sample = next(iter(re.findall(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:100_000])), "")
        message = "the text is not Unicode, so it is read as Windows-1252; check names such as"
        findings.warn(Place(upload.name), f"{message} “{sample}”", "encoding")
    return text


def _western(content: bytes) -> str:
    """Windows-1252, unless the file is UTF-8 but for a few letters that another program has added."""
    text = content.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    sound = len(re.findall(r"[^\x00-\x7f]", text)) - strays
    if sound <= strays * (1 if strays < 3 else 10):  # other code pages can pass for UTF-8 here and there
        return content.decode("windows-1252", errors="replace")
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("windows-1252", "replace"), text)


def _marked_encoding(content: bytes) -> str | None:
    if marked := next((name for bom, name in _BOMS if content.startswith(bom)), None):
        return marked
    head = content[:200]
    if head.count(0) > len(head) / 4:  # UTF-16 without its mark
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if (declared := _DECLARED.match(content)) and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"
