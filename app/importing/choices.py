"""What a user hands to an import: files, and choices about how to read them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from app.importing.parsers.dates import DateOrder
from app.importing.parsers.numbers import DecimalMark

CompetenceScale = Literal["share", "percent", "levels", "ten"]
SharedId = Literal["separate", "renamed"]
IGNORE = "ignore"


class Upload(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class SheetChoice:
    """A correction to how one sheet is read: its kind, and the field of each column, by its heading."""

    kind: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Choices:
    """`mapping` holds FIELD=HEADER and `settings` PATH=VALUE, as on the command line.

    `sheets` holds corrections by a sheet's name, and `recall` finds earlier ones by a sheet's signature.
    `date_order`, `decimal` and `encoding` settle what a file does not settle by itself.
    """

    mapping: Sequence[str] = ()
    settings: Sequence[str] = ()
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    competence: CompetenceScale | None = None
    keep_missing: bool = False  # in an update, keep what the sheets no longer list
    shared_id: SharedId | None = None  # what a row is that has the id of a proposer's proposal
    spared: Collection[str] = ()  # the ids of proposals that stay though the sheets do not list them
    sheets: Mapping[str, SheetChoice] = field(default_factory=dict)
    recall: Callable[[str], SheetChoice | None] | None = None


class Topic(NamedTuple):
    """A choice that settles an ambiguity, with its answers in words."""

    question: str
    answers: dict[str, str]


TOPICS = {
    "date_order": Topic(
        "Which comes first in dates?",
        {"day-first": "The day: 3/1/2027 is 3 January", "month-first": "The month: 3/1/2027 is 1 March"},
    ),
    "decimal": Topic(
        "Which sign marks decimals?",
        {"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"},
    ),
    "competence": Topic(
        "What do the competence figures mean?",
        {
            "levels": "Levels: 1 is the lowest",
            "ten": "Marks out of 10",
            "percent": "Percentages: 80 is 80%",
            "share": "Shares: 0.8 is 80%",
        },
    ),
    "shared_id": Topic(
        "A row with the ID of a submitted proposal is",
        {"separate": "Another proposal: keep both", "renamed": "The same proposal, under a new name"},
    ),
    "encoding": Topic(
        "Which alphabet is the text in?",
        {
            "windows-1252": "Western European (Windows-1252)",
            "windows-1250": "Central European (Windows-1250)",
            "windows-1251": "Cyrillic (Windows-1251)",
            "windows-1253": "Greek (Windows-1253)",
            "windows-1254": "Turkish (Windows-1254)",
            "windows-1255": "Hebrew (Windows-1255)",
            "windows-1256": "Arabic (Windows-1256)",
            "windows-1257": "Baltic (Windows-1257)",
            "mac-roman": "Western European (Mac)",
            "cp850": "Western European (DOS)",
            "cp932": "Japanese (Shift JIS)",
            "gb18030": "Simplified Chinese (GB 18030)",
            "cp950": "Traditional Chinese (Big5)",
            "cp949": "Korean",
        },
    ),
}
