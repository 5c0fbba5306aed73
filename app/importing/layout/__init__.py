"""The sheets and their columns. Reading, the preview, the template and the exported workbook follow this."""

from app.importing.layout.columns import Sheet
from app.importing.layout.demand import GROUPS, PROJECTS, TASKS
from app.importing.layout.headings import Heading
from app.importing.layout.settings import SETTING_ROWS, SETTINGS
from app.importing.layout.supply import AVAILABILITY, COMPETENCES, PEOPLE, RESOURCES, SKILLS

__all__ = [
    "AVAILABILITY",
    "COMPETENCES",
    "GROUPS",
    "GUIDE",
    "PEOPLE",
    "PROJECTS",
    "RESOURCES",
    "SETTINGS",
    "SETTING_ROWS",
    "SHEETS",
    "SKILLS",
    "TASKS",
    "is_heading",
    "referral",
]

GUIDE = "Guide"  # the sheet of a template or export that explains the others
SHEETS = {
    sheet.key: sheet
    for sheet in (PROJECTS, TASKS, PEOPLE, SKILLS, RESOURCES, GROUPS, COMPETENCES, AVAILABILITY, SETTINGS)
}


def referral(sheet: Sheet) -> str:
    """What an export writes in a cell whose figure stands in another sheet. An empty cell would clear it."""
    return f"see {sheet.title}"


def is_heading(text: str) -> bool:
    """Whether the text names a column of any sheet."""
    heading = Heading(text)
    return any(heading.column_in(sheet) for sheet in SHEETS.values())
