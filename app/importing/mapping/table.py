"""The table within a grid: its headings, what each column is read as, and the rows that hold data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, zip_longest

from app.importing.choices import IGNORE, SheetChoice
from app.importing.findings import Place, column_letters
from app.importing.formats.grid import Cell, Grid, text_of
from app.importing.layout import SETTING_ROWS, SHEETS, is_heading
from app.importing.layout.columns import Sheet
from app.importing.layout.headings import Heading, Numbered
from app.importing.mapping.entries import Row
from app.importing.origins import Source, source_of
from app.importing.parsers.dates import Stretch
from app.importing.parsers.numbers import readings
from app.importing.parsers.words import same
from app.model.fields import synonyms
from app.model.folding import fold, words

# What a column can be read as, beside the fields of its sheet and IGNORE.
NEED = "by-skill"
PERIOD = "by-period"
WORK_COLUMNS = ("effort", "profile", NEED, PERIOD)
MONEY = "money"  # the resource that a cost becomes
ANY_SKILL = "General"  # what work needs, and everyone has, where no column names a skill

_HEADER_SEARCH = 40


@dataclass
class Field:
    """One column of a table."""

    number: int
    heading: Heading
    label: str  # the heading, made unique in its table
    target: str = IGNORE
    chosen: bool = False  # by the user, so recognition leaves it alone
    need: str = ""  # the skill of a NEED column, or MONEY for a PERIOD column of costs


@dataclass(eq=False)
class Table:
    grid: Grid
    header: int  # the last row of the headings
    fields: list[Field]
    sheet: Sheet | None = None
    heading_rows: int = 1
    correction: SheetChoice = field(default_factory=SheetChoice)
    is_recalled: bool = False
    is_ours: bool = False  # whether Muster wrote its workbook, as an export or the template
    left_out: str = ""  # why it has no `sheet`
    settings: list[str] = field(default_factory=list)  # those that a Settings sheet has a row for
    rows: list[Row] = field(default_factory=list)  # once they are interpreted
    periods: list[Stretch | Numbered] = field(default_factory=list)  # those that head its columns

    @cached_property
    def body(self) -> dict[int, list[Cell]]:
        return {number: cells for number, cells in self.grid.rows.items() if number > self.header}

    @cached_property
    def signature(self) -> str:
        """The same for every sheet that has these headings."""
        return "\t".join(sorted(same(each.label) for each in self.fields))

    @cached_property
    def plain_keys(self) -> list[str]:
        """The fields of the model that columns give just as they are."""
        columns = self.sheet.column if self.sheet else {}
        keys = [each.target for each in self.fields if each.target not in ("id", "name")]
        return [key for key in keys if key in columns and columns[key].direct]

    @property
    def kind(self) -> str:
        return self.sheet.key if self.sheet else IGNORE

    @property
    def source(self) -> Source:
        return source_of(self.kind, self.grid.title)

    def having(self, *targets: str) -> list[Field]:
        return [each for each in self.fields if each.target in targets]

    def redate(self, meanings: Mapping[Stretch | Numbered, Stretch]) -> None:
        """Let some periods, in headings or in cells, stand for other days."""
        self.periods = [meanings.get(when, when) for when in self.periods]
        for row in self.rows if meanings else ():
            row.periods = [(meanings.get(when, when), entry) for when, entry in row.periods]

    def is_titled(self, sheet: Sheet) -> bool:
        return not sheet.synonyms.isdisjoint((fold(self.grid.title), *words(self.grid.title)))

    def cells(self, column: Field) -> list[Cell]:
        """The column's cells that are not empty."""
        index = column.number - 1
        return [cells[index] for cells in self.body.values() if index < len(cells) and cells[index] != ""]

    def place(self, row: int = 0, column: Field | None = None) -> Place:
        return Place(
            self.grid.name, row, column.number if column else 0, column.heading.text if column else ""
        )


def find_table(grid: Grid) -> Table:
    if (header := _settings_header(grid)) is not None:
        left = min(next(i for i, cell in enumerate(cells) if cell != "") for cells in grid.rows.values())
        names = enumerate(("Setting", "Value"), left + 1)
        fields = [Field(number, Heading(name), name) for number, name in names]
        return Table(grid, header, fields, SHEETS["settings"])
    first, header, headings = _headings(grid)
    units = [*map(text_of, grid.rows.get(header + 1, []))]
    if units and _are_units(units, [heading.text for heading in headings]):
        header += 1
        for index, unit in enumerate(unit.strip("()[]-–") for unit in units):
            headings[index] = replace(
                headings[index], text=f"{headings[index].text} ({unit})".removesuffix(" ()")
            )
    used = {i for number, cells in grid.rows.items() if number > header for i in filled(cells)}
    fields, labels = [], set()
    for index in sorted(used | {i for i, heading in enumerate(headings) if heading.text}):
        heading = headings[index] if index < len(headings) else Heading("")
        is_unique = heading.text and heading.text not in labels
        label = heading.text if is_unique else f"{heading.text} (column {column_letters(index + 1)})".strip()
        labels.add(label)
        fields.append(Field(index + 1, heading, label))
    return Table(grid, header, fields, heading_rows=header - first + 1)


def filled(cells: list[Cell]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell != ""]


def _settings_header(grid: Grid) -> int | None:
    """Settings run down the sheet, with or without headings. This is the row before the first of them."""
    if len(grid.rows) > 3 * len(SETTING_ROWS.columns):
        return None
    found = []
    for number, cells in grid.rows.items():
        label, *rest = (text_of(cells[index]) for index in filled(cells))
        if Heading(label).column_in(SETTING_ROWS) and not (rest and fold(rest[0]) in synonyms.VALUE):
            found.append(number)
    is_named = not SHEETS["settings"].synonyms.isdisjoint(words(grid.title))
    is_mostly = len(found) >= 2 and 2 * len(found) > len(grid.rows)
    return found[0] - 1 if found and (is_named or is_mostly) else None


def _headings(grid: Grid) -> tuple[int, int, list[Heading]]:
    """The first and last row of the headings, and the headings: where the most of them are known."""
    top = {
        number: [text_of(cell) for cell in grid.rows[number]] for number in islice(grid.rows, _HEADER_SEARCH)
    }
    widest = max(sum(map(bool, texts)) for texts in top.values())

    def fit(number: int) -> tuple[bool, int, bool]:
        texts = {text for text in top[number][:60] if text}
        known = sum(is_heading(text) for text in texts if not readings(text))
        is_wide = len(texts) > 1 and 2 * sum(map(bool, top[number])) >= widest
        return known > 1 or (known == 1 and is_wide), known, is_wide

    best = max(top, key=fit)
    if not fit(best)[1] and any(readings(text) and not re.fullmatch(r"20\d\d", text) for text in top[best]):
        return min(top), min(top) - 1, []  # the first row is data
    if best + 1 in top and not _are_units(top[best + 1], top[best]) and _continues(top[best], top[best + 1]):
        return best, best + 1, _joined(top[best], top[best + 1])
    if best - 1 in top and _spans(top[best - 1], top[best]):
        return best - 1, best, _joined(top[best - 1], top[best])
    return best, best, [Heading(text) for text in top[best]]


def _are_units(texts: list[str], headings: list[str]) -> bool:
    """Whether a row says what the figures under the headings are in, such as k€ or days."""
    pairs = zip_longest(texts, headings, fillvalue="")
    return not fold(texts[0]) and all(
        not text or (heading and not readings(text) and Heading(text).is_unit) for text, heading in pairs
    )


def _continues(upper: list[str], lower: list[str]) -> bool:
    """Whether a row subdivides the headings above it, as Design and Web do under Skills."""
    first = next(index for index, text in enumerate(upper) if text)
    has_figures = any(readings(text) and not Heading(text).is_period for text in lower)
    fills_a_gap = any(
        low and up in ("", left) for left, up, low in zip_longest(["", *upper], upper, lower, fillvalue="")
    )
    return lower[first : first + 1] in ([""], [upper[first]]) and fills_a_gap and not has_figures


def _spans(upper: list[str], lower: list[str]) -> bool:
    """Whether a row groups the headings below it, unlike a title, which stands alone at the left."""
    first = next(index for index, text in enumerate(lower) if text)
    is_title = len(set(filter(None, upper))) == 1 and any(upper[: first + 1])
    has_figures = any(readings(text) and not Heading(text).is_period for text in upper)
    return not is_title and not has_figures and not any(text.endswith(":") for text in upper)


def _joined(upper: list[str], lower: list[str]) -> list[Heading]:
    headings, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = (above or group) if below and below != above else ""
        headings.append(Heading(below or above, group))
    return headings
