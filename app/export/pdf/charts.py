"""A Gantt chart cut into pages."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, fromstring, tostring

from app.report.gantt import Axis, Row
from app.report.gantt.picture import picture

ROWS_PER_PAGE = 23
_WIDTH = 1100
_OTHER_SCRIPT = re.compile(r"[^\x00-\u052f\u1e00-\u20cf]")  # than Latin, Greek and Cyrillic


def charts(rows: list[Row], axis: Axis, label: str) -> Iterator[dict[str, Any]]:
    for page in _pages(rows):
        drawing = fromstring(picture(page, axis, _WIDTH))
        names = list(_lift_names(drawing, 0, 0))
        svg = tostring(drawing, encoding="unicode")
        yield {"kind": "chart", "label": label, "svg": svg, "width": _WIDTH, "names": names}


def _lift_names(group: Element, left: float, top: float) -> Iterator[dict[str, Any]]:
    """Takes names in other scripts out of a drawing, for Typst to set over it.

    Inside an SVG, it shows boxes where one line needs two fonts, as a Latin and a Hindi name together do.
    """
    right, down = map(float, re.findall(r"[\d.]+", group.get("transform", "0 0")))
    left, top = left + right, top + down
    for child in list(group):
        if child.tag.endswith("}text") and _OTHER_SCRIPT.search(child.text or ""):
            group.remove(child)
            x, y, size = (float(child.attrib[name]) for name in ("x", "y", "font-size"))
            weight = int(child.get("font-weight", 400))
            yield {"text": child.text, "x": left + x, "y": top + y, "size": size, "weight": weight}
        elif len(child):
            yield from _lift_names(child, left, top)


def _pages(rows: list[Row]) -> Iterator[list[Row]]:
    """A project stays on one page if it can, so that its links are drawn. A longer one repeats its name."""
    page: list[Row] = []
    for project in _projects(rows):
        room = ROWS_PER_PAGE - len(page)
        if page and len(project) > room and (len(project) <= ROWS_PER_PAGE or room < 3):
            yield page
            page = []
        for row in project:
            if len(page) == ROWS_PER_PAGE:
                yield page
                page = [replace(project[0], label=f"{project[0].label} (continued)", keys=(), after=())]
            page.append(row)
    if page:
        yield page


def _projects(rows: list[Row]) -> list[list[Row]]:
    projects: list[list[Row]] = []
    for row in rows:
        if not row.depth:
            projects.append([])
        projects[-1].append(row)
    return projects
