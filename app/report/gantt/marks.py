"""The small shapes of a Gantt chart, and the samples for its legend."""

from app.report.gantt.svg import ALERT, BAND, MUTED, element

_OUTLINES = {"milestone": "M0-7.5L7.5 0 0 7.5-7.5 0z", "down": "M0 0l-3.2-5h6.4z", "up": "M0 0l-3.2 5h6.4z"}
SHAPES = element("defs", "".join(element("path", id=name, d=outline) for name, outline in _OUTLINES.items()))


def deadline(x: float | str, middle: float) -> str:
    ends = {"x1": x, "x2": x, "y1": middle - 10, "y2": middle + 10}
    return element("line", class_="deadline", stroke=ALERT, stroke_width=2, **ends)


def _swatch(**looks: object) -> str:
    return element("rect", x=1, y=3, width=20, height=10, rx=2, **looks)


SAMPLES = {
    "Allowed window": _swatch(class_="window", fill=BAND),
    "Deadline": deadline(14, 8),
    "No work": _swatch(class_="links", fill="none", stroke=MUTED),
    "Milestone": element("path", class_="muted", fill=MUTED, d="M13 2l6 6-6 6-6-6z"),
    "Link": element("path", class_="links", stroke=MUTED, fill="none", d="M2 4h14v9m-3-3l3 3 3-3"),
}
