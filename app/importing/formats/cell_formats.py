"""Cell properties that calamine does not report, read from the file directly.

It does not say that a cell is a percentage, an error or an uncalculated formula, and the last two would read
as empty cells or as 0. It gives merged cells only for xlsx and xls.
"""

import io
import posixpath
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse, parse

PERCENT = "%"
_UNCALCULATED = "holds a formula with no saved value; open the file in a spreadsheet and save it again"
_PERCENT_FORMATS = {"9", "10"}
_MOST_REPEATS = 16_384
_XLSB_SHEET, _XLSB_MERGE = 156, 176  # the records BrtBundleSh and BrtMergeCell of [MS-XLSB]


@dataclass
class CellFormats:
    """Rows and columns count from 1."""

    cells: dict[tuple[int, int], str] = field(default_factory=dict)  # PERCENT, or why the cell is broken
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top row, left column and bottom row


def cell_formats_in(content: bytes) -> dict[str, CellFormats]:
    """The marks of each sheet, by its name. Of the binary formats, xls has none and xlsb only merges."""
    if not content.startswith(b"PK"):
        return {}
    with ZipFile(io.BytesIO(content)) as archive:
        readers = {"xl/workbook.xml": _xlsx, "xl/workbook.bin": _xlsb, "content.xml": _ods}
        return next((read(archive) for part, read in readers.items() if part in archive.namelist()), {})


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _all(archive: ZipFile, part: str, path: str) -> list[dict[str, str]]:
    if part not in archive.namelist():
        return []
    return [_attributes(each) for each in parse(archive.open(part)).findall(path)]


def _error(text: str | None) -> str:
    return f"holds the error {text or '#VALUE!'}"


def _parts(archive: ZipFile, workbook: str) -> dict[str, str]:
    """The parts of the archive that a workbook refers to, by the ids that it has for them."""
    relations = _all(archive, f"xl/_rels/{workbook}.rels", "*")
    paths = {each["Id"]: posixpath.normpath(posixpath.join("/xl", each["Target"])) for each in relations}
    return {id: path.lstrip("/") for id, path in paths.items() if path.lstrip("/") in archive.namelist()}


def _xlsx(archive: ZipFile) -> dict[str, CellFormats]:
    parts = _parts(archive, "workbook.xml")
    # Libraries that write formulas without calculating them save a 0, and ask for a calculation on opening.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in _all(archive, "xl/workbook.xml", "*"))
    percent = _percent_styles(archive)
    formats = {}
    for sheet in _all(archive, "xl/workbook.xml", "{*}sheets/*"):
        if part := parts.get(sheet.get("id", "")):
            cells = {
                at: mark
                for at, cell in _xlsx_cells(archive, part)
                if (mark := _cell_format(cell, percent, stale))
            }
            formats[sheet["name"]] = CellFormats(cells)
    return formats


def _percent_styles(archive: ZipFile) -> set[str]:
    formats = _PERCENT_FORMATS | {
        each["numFmtId"]
        for each in _all(archive, "xl/styles.xml", "{*}numFmts/*")
        if "%" in re.sub(r'"[^"]*"|\\.', "", each.get("formatCode", ""))
    }
    styles = _all(archive, "xl/styles.xml", "{*}cellXfs/*")
    return {str(index) for index, style in enumerate(styles) if style.get("numFmtId") in formats}


def _xlsx_cells(archive: ZipFile, part: str) -> Iterator[tuple[tuple[int, int], Element]]:
    row = 0
    for _, element in iterparse(archive.open(part)):
        if not element.tag.endswith("}row"):
            continue
        row, column = int(element.get("r", row + 1)), 0
        for cell in element:
            column = _column(cell.get("r", "")) or column + 1
            if len(cell):
                yield (row, column), cell
        element.clear()


def _column(reference: str) -> int:
    column = 0
    for letter in reference.rstrip("0123456789").upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column


def _cell_format(cell: Element, percent: set[str], stale: bool) -> str | None:
    parts = {_local(part.tag): part.text or "" for part in cell}
    if cell.get("t") == "e":
        return _error(parts.get("v"))
    if "f" in parts and "is" not in parts:
        is_text = cell.get("t") == "str" and "v" in parts
        if not is_text and (not parts.get("v") or (stale and parts["v"] == "0")):
            return _UNCALCULATED
    return PERCENT if cell.get("s") in percent else None


def _xlsb(archive: ZipFile) -> dict[str, CellFormats]:
    parts, formats = _parts(archive, "workbook.bin"), {}
    for sheet in _xlsb_records(archive.read("xl/workbook.bin"), _XLSB_SHEET):
        id, rest = _xlsb_text(sheet[8:])
        if id in parts:
            records = _xlsb_records(archive.read(parts[id]), _XLSB_MERGE)
            ranges = (struct.unpack_from("<3I", record) for record in records)
            merged = [(top + 1, left + 1, bottom + 1) for top, bottom, left in ranges]
            formats[_xlsb_text(rest)[0]] = CellFormats(merged=merged)
    return formats


def _xlsb_records(content: bytes, wanted: int) -> Iterator[bytes]:
    """The data of the records of one type. A record is its type, its size and its data."""
    at = 0
    while at < len(content):
        kind, at = _xlsb_number(content, at)
        size, at = _xlsb_number(content, at)
        if kind == wanted:
            yield content[at : at + size]
        at += size


def _xlsb_number(content: bytes, at: int) -> tuple[int, int]:
    """A number and the position after it. A byte holds seven bits, and the eighth says that more follow."""
    number = 0
    for count, byte in enumerate(content[at : at + 4]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, at + count + 1
    return number, len(content)


def _xlsb_text(data: bytes) -> tuple[str, bytes]:
    """The text that some data begins with, and what follows it."""
    end = 4 + 2 * int.from_bytes(data[:4], "little")
    return data[4:end].decode("utf-16-le", "replace"), data[end:]


def _ods(archive: ZipFile) -> dict[str, CellFormats]:
    sheets: dict[str, CellFormats] = {}
    formats, row = CellFormats(), 1
    for _, element in iterparse(archive.open("content.xml")):
        if _local(element.tag) == "table-row":
            repeats = int(_attributes(element).get("number-rows-repeated", 1))
            for column, mark, height in _ods_cells(element):
                if mark:
                    formats.cells |= {
                        (row + step, column): mark for step in range(min(repeats, _MOST_REPEATS))
                    }
                if height > 1:
                    formats.merged.append((row, column, row + height - 1))
            row += repeats
            element.clear()
        elif _local(element.tag) == "table":
            sheets[_attributes(element).get("name", "")], formats, row = formats, CellFormats(), 1
    return sheets


def _ods_cells(row: Element) -> Iterator[tuple[int, str | None, int]]:
    """The column, the mark and the height in rows of each cell that is marked or merged."""
    column = 1
    for cell in row:
        about, text = _attributes(cell), "".join(cell.itertext())
        kinds = {value for name, value in cell.items() if _local(name) == "value-type"}
        repeats = int(about.get("number-columns-repeated", 1))
        mark = PERCENT if "percentage" in kinds else None
        if "error" in kinds:
            mark = _error(text)
        elif "formula" in about and not kinds and not len(cell):
            mark = _UNCALCULATED
        height = int(about.get("number-rows-spanned", 1))
        if mark or height > 1:
            yield from ((column + step, mark, height) for step in range(min(repeats, _MOST_REPEATS)))
        column += repeats
