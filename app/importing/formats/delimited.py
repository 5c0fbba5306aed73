"""CSV, TSV and pasted cells."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import PurePath

from app.importing.formats.grid import MOST_COLUMNS, Cell, Grid, without_empty_end
from app.importing.layout import is_heading
from app.importing.parsers.words import trim
from app.model.errors import Fault, InputError

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKDOWN = re.compile(r"^(?:```\w*|\|[-:| ]+)(?=\r?$)", re.MULTILINE)  # a fence, or the rule under headings
_SAMPLE_ROWS = 50


def read_delimited(name: str, text: str) -> Grid:
    text = unicodedata.normalize("NFC", text).replace("\r\r\n", "\n").replace("\u00a0", " ")
    text = _MARKDOWN.sub("", text)
    if not any(each in text for each in _SEPARATORS):  # columns that are lined up with spaces
        text = re.sub(r"(?<=\S) {2,}", "\t", text)
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text[:100_000], each))
    rows: dict[int, list[Cell]] = {}
    widths = {}
    for number, texts in enumerate(_records(text, separator), 1):
        if cells := without_empty_end([trim(each) for each in texts]):
            if len(cells) > MOST_COLUMNS:
                raise InputError([Fault(f"has more than {MOST_COLUMNS:,} columns", f"row {number}")])
            rows[number], widths[number] = cells, len(texts)
    return Grid(name, PurePath(name).stem, rows, separator=separator, widths=widths)


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """The best separator yields a row of known headings, and failing that, rows of one width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += islice((row for row in _reader(sample, separator) if any(row)), _SAMPLE_ROWS)
    split = [row for row in rows if len(row) > 1]
    headings = max((sum(map(is_heading, row[:50])) for row in split), default=0)
    width, agreeing = next(iter(Counter(map(len, split)).most_common(1)), (0, 0))
    return (headings if 2 * len(split) >= len(rows) or headings > 1 else 0), agreeing, width


def _records(text: str, separator: str) -> list[list[str]]:
    """A stray quote is forgiven, unless it would swallow the lines after it."""
    records: list[list[str]] = []
    try:
        records += _reader(text, separator, strict=True)
    except csv.Error:
        sound = len(records)
        with suppress(csv.Error):
            lenient = list(_reader(text, separator))
            if not any("\n" in cell or "\r" in cell for row in lenient[sound:] for cell in row):
                return lenient
        message = "a quotation mark is opened and not closed, or a cell is far too long"
        raise InputError([Fault(message, f"row {sound + 1}")]) from None
    return records
