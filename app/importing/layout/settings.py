"""The sheet about the calendar, the rules and the goal."""

from dataclasses import replace

from app.importing.layout.columns import Column, Sheet, columns_of
from app.model.fields import SECTIONS
from app.model.fields import synonyms as say
from app.model.folding import folded
from app.model.workspace import Workspace


def _rows(section: str) -> tuple[Column, ...]:
    return tuple(replace(each, key=f"{section}.{key}") for key, each in columns_of(SECTIONS[section]).items())


# The Settings sheet has these as its rows. Each key is a path into the workspace.
_ROWS = columns_of(Workspace, **{section: _rows(section) for section in SECTIONS})
SETTING_ROWS = Sheet("settings", "Settings", "", frozenset(), tuple(_ROWS.values()))

SETTINGS = Sheet(
    "settings",
    "Settings",
    "Optional: the calendar, the rules and the goal, one to a row.",
    folded(
        "settings, setup, options, parameters, config, assumptions, einstellungen, paramètres, ajustes, "
        "configuración, impostazioni, instellingen"
    ),
    (
        Column("setting", "Setting", "text", "", folded("parameter, option, key, name, field, einstellung")),
        Column("value", "Value", "text", "", say.VALUE),
    ),
)
