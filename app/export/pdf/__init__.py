"""The plan as a report for a steering committee.

`content` decides what it says and `report.typ` how it looks. Users' text reaches Typst as JSON data, so it is
never read as markup.
"""

import json
from functools import cache
from pathlib import Path

import typst

from app.export.pdf import content
from app.paths import STATIC
from app.report import Report

_TEMPLATE = Path(__file__).with_name("report.typ")


def write(report: Report) -> bytes:
    data = {"report": json.dumps(content.of(report))}
    return typst.compile(str(_TEMPLATE), font_paths=_fonts(), sys_inputs=data, format="pdf")


@cache
def _fonts() -> typst.Fonts:
    """Inter covers Latin, Greek and Cyrillic. Other scripts come from the system's fonts."""
    return typst.Fonts(font_paths=[str(STATIC / "vendor" / "inter")])
