"""Writes a workspace, or the template, as a workbook that imports again."""

import io
from datetime import date
from typing import Any

from xlsxwriter import Workbook

from app.importing import layout
from app.importing.building.rows import Content, Data, workspace_rows
from app.importing.formats.grid import Percentage
from app.importing.layout.columns import Column
from app.importing.mapping import lists
from app.model.errors import InputError
from app.model.workspace import Workspace

_LONGEST_TEXT = 32_767
_LAST_ROW = 1_048_575
_FORMATS: dict[str, Data] = {
    "heading": {"bold": True, "bg_color": "#E8ECF2", "bottom": 1, "text_wrap": True, "valign": "vcenter"},
    "title": {"bold": True, "font_size": 14},
    "strong": {"bold": True, "valign": "top", "top": 1},
    "prose": {"text_wrap": True, "valign": "top"},
    "lead": {"text_wrap": True, "valign": "top", "top": 1, "italic": True},
    "text": {"num_format": "@"},  # so that a spreadsheet does not turn a typed id such as 1.10 into a number
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "percent": {"num_format": "0%"},
    "fine percent": {"num_format": "0.0#%"},
}
_INTRODUCTION = (
    "Fill in Projects, Tasks and People; the other sheets are optional. Only names and effort are needed: "
    "any other cell may stay empty, and columns and sheets that you do not use may be deleted."
)


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and a float needs up to 17 to come back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0")


def workspace_workbook(workspace: Workspace) -> bytes:
    return _Writer().write(*workspace_rows(workspace))


def template_workbook() -> bytes:
    """A few example rows. The optional sheets are empty, so that no leftover example binds a plan."""
    year = date.today().year + 1
    early, late = (
        {"earliest": date(year, first, 1), "deadline": date(year, last, 30)}
        for first, last in ((1, 6), (3, 9))
    )
    skills = {skill: skill for skill in ("Design", "Web")}
    filled = [
        Content(
            layout.PROJECTS,
            [
                {"id": "P1", "name": "Example: new website", "value": 60_000, "description": "Invented."},
                {
                    "id": "P2",
                    "name": "Example: online shop",
                    "value": 45_000,
                    "requires": "P1",
                },
            ],
        ),
        Content(
            layout.TASKS,
            [
                {"project": "P1", "name": "Sketch", "skill": "Design", "effort": 1.5} | early,
                {"project": "P1", "name": "Build", "skill": "Web", "effort": 3, "after": "Sketch"} | early,
                {"project": "P2", "name": "Shop", "skill": "Web", "effort": 2} | late,
                {"project": "P2", "name": "Shop", "skill": "Design", "effort": 0.5},
            ],
        ),
        Content(
            layout.PEOPLE,
            [
                {
                    "name": "Example designer",
                    "capacity": Percentage(0.8),
                    "rate": 6_000,
                    "Design": Percentage(1),
                    "Web": Percentage(0.5),
                },
                {"name": "Example developer", "capacity": Percentage(1), "rate": 6_500, "Web": "senior"},
            ],
            skills,
        ),
    ]
    optional = (layout.SKILLS, layout.RESOURCES, layout.GROUPS, layout.COMPETENCES, layout.AVAILABILITY)
    return _Writer().write({}, [*filled, *map(Content, optional)], opens_on_guide=True)


class _Writer:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True})
        self._formats = {name: self._book.add_format(looks) for name, looks in _FORMATS.items()}

    def write(self, settings: Data, contents: list[Content], *, opens_on_guide: bool = False) -> bytes:
        if opens_on_guide:
            self._guide(contents)
        for content in contents:
            self._table(content)
        self._settings(settings)
        if not opens_on_guide:
            self._guide(contents)
        self._book.close()
        return self._file.getvalue()

    def _table(self, content: Content) -> None:
        page = self._book.add_worksheet(content.sheet.title)
        columns = [column for column in content.sheet.columns if column.written]
        headings = {column.key: column.title for column in columns} | content.extra
        for index, (key, heading) in enumerate(headings.items()):
            longest = max(
                (len(row[key]) for row in content.rows[:200] if isinstance(row.get(key), str)), default=0
            )
            column = content.sheet.column.get(key)
            looks = "text" if column and column.kind in ("text", "list") else None
            page.set_column(
                index,
                index,
                min(max(longest, len(heading) * 0.7, 10) + 2, 40),
                self._formats.get(looks or ""),
            )
            page.write_string(0, index, heading, self._formats["heading"])
            if column:
                page.data_validation(
                    0, index, 0, index, {"validate": "any", "input_message": column.help[:255]}
                )
                self._offer(page, column, (1, index, _LAST_ROW, index))
        indexes = {key: index for index, key in enumerate(headings)}
        for number, row in enumerate(content.rows, 1):
            for key in row.keys() & indexes.keys():
                self._cell(page, number, indexes[key], row[key])
        page.set_row(0, 32)
        page.freeze_panes(1, 1)

    def _settings(self, settings: Data) -> None:
        page = self._book.add_worksheet(layout.SETTINGS.title)
        for index, (heading, width) in enumerate((("Setting", 26), ("Value", 30), ("Meaning", 100))):
            page.set_column(index, index, width)
            page.write_string(0, index, heading, self._formats["heading"])
        for number, column in enumerate(layout.SETTING_ROWS.columns, 1):
            page.write_string(number, 0, column.title)
            self._cell(page, number, 1, settings.get(column.key))
            page.write_string(number, 2, column.help)
            self._offer(page, column, (number, 1, number, 1))

    def _guide(self, contents: list[Content]) -> None:
        page, formats = self._book.add_worksheet(layout.GUIDE), self._formats
        page.write_string(0, 0, "How to fill in this workbook", formats["title"])
        page.merge_range(1, 0, 1, 2, _INTRODUCTION, formats["prose"])
        page.set_row(1, 34)
        for index, (heading, width) in enumerate((("Sheet", 14), ("Column", 26), ("Meaning", 100))):
            page.set_column(index, index, width, formats["prose"])
            page.write_string(3, index, heading, formats["heading"])
        number = 4
        for sheet in [*(content.sheet for content in contents), layout.SETTINGS]:
            page.write_row(number, 0, [sheet.title, ""], formats["strong"])
            page.write_string(number, 2, sheet.help, formats["lead"])
            lines = [
                (column.title, column.help) for column in sheet.columns if column.written and column.help
            ]
            if sheet is layout.PEOPLE:
                lines.append(("A skill's name", layout.COMPETENCES.column["level"].help))
            for number, line in enumerate(lines, number + 1):  # noqa: B020
                page.write_row(number, 1, line, formats["prose"])
            number += 1

    def _offer(self, page: Any, column: Column, cells: tuple[int, int, int, int]) -> None:
        if options := ["yes", "no"] if column.kind == "flag" else list(column.options):
            page.data_validation(*cells, {"validate": "list", "source": options, "show_error": False})

    def _cell(self, page: Any, row: int, column: int, value: Any) -> None:
        """Text is always written as text, so a name such as =1+1 never becomes a formula."""
        if isinstance(value, list):
            value = lists.series_text(value)
        if isinstance(value, bool):
            page.write_string(row, column, "yes" if value else "no")
        elif isinstance(value, Percentage):
            page.write_number(
                row,
                column,
                _Exact(value),
                self._formats["fine percent" if round(100 * value, 6) % 1 else "percent"],
            )
        elif isinstance(value, int | float):
            page.write_number(row, column, _Exact(value))
        elif isinstance(value, date) and value.year > 1900:
            page.write_datetime(row, column, value, self._formats["date"])
        elif value:
            if len(text := str(value)) > _LONGEST_TEXT:
                raise InputError(
                    f"Row {row + 1} of the sheet {page.name} has a list too long for a cell. Export JSON."
                )
            page.write_string(row, column, text)
