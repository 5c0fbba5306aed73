"""A Gantt chart as a picture that stands alone, with its labels, dates and legend."""

from collections.abc import Iterator, Sequence

from app.model import wording
from app.report.gantt.axis import Axis
from app.report.gantt.chart import HEADER_HEIGHT, ROW_HEIGHT, Chart
from app.report.gantt.rows import Row
from app.report.gantt.svg import FONT, INK, LINE, MUTED, PAPER, element, shortened, text, text_width
from app.report.palette import COLOURS

LEGEND_HEIGHT = 30
_LABEL_SIZE, _INDENT, _DATE_WIDTH = 12, 16, 78
_TITLE_HEIGHT, _LINE_HEIGHT, _PADDING = 38, 18, 24


def picture(rows: Sequence[Row], axis: Axis, width: float, heading: Sequence[str] = ()) -> str:
    """`heading` is a title and the lines under it. Without one there is no margin either, as in a report."""
    margin, top = (
        (_PADDING, _PADDING + _TITLE_HEIGHT + _LINE_HEIGHT * len(heading[1:])) if heading else (0, 0)
    )
    inner = width - 2 * margin
    names = min(max(inner * 0.24, 200), 320)
    side = names + (2 * _DATE_WIDTH if any(row.when for row in rows) else 0)
    chart = Chart(rows, axis, inner - side)
    bottom = HEADER_HEIGHT + chart.height
    parts = [
        _moved(chart.header, side, 0),
        _moved(chart.body, side, HEADER_HEIGHT),
        *(_label(row, HEADER_HEIGHT + index * ROW_HEIGHT, names, side) for index, row in enumerate(rows)),
        *(_date(name, names, place, 33) for place, name in enumerate(["Start", "Finish"]) if side > names),
        *(element("line", x1=0, x2=inner, y1=y, y2=y, stroke=LINE) for y in (HEADER_HEIGHT, bottom)),
        *_legend(chart, bottom + 10),
    ]
    height = top + bottom + LEGEND_HEIGHT + margin
    title = _heading(heading[0], heading[1:], width, height) if heading else ""
    return element(
        "svg",
        title + _moved("".join(parts), margin, top),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family=FONT,
    )


def _moved(content: str, x: float, y: float) -> str:
    return element("g", content, transform=f"translate({x:g} {y:g})")


def _heading(title: str, lines: Sequence[str], width: float, height: float) -> str:
    room, top = width - 2 * _PADDING, _PADDING + _TITLE_HEIGHT
    return (
        text(title, "title")
        + element("rect", width=width, height=height, fill=PAPER)
        + text(
            shortened(title, 20, room), x=_PADDING, y=_PADDING + 16, font_size=20, font_weight=600, fill=INK
        )
        + "".join(
            text(
                shortened(line, 13, room), x=_PADDING, y=top + place * _LINE_HEIGHT, font_size=13, fill=MUTED
            )
            for place, line in enumerate(lines)
        )
    )


def _label(row: Row, top: float, names: float, side: float) -> str:
    baseline = top + ROW_HEIGHT / 2 + 4
    left = _INDENT * max(row.depth + (row.depth > 0) * 0.5, row.colour is not None)
    words = shortened(row.label, _LABEL_SIZE, names - left - 8)
    parts = [
        text(
            words, x=left, y=baseline, font_size=_LABEL_SIZE, font_weight=400 if row.depth else 600, fill=INK
        )
    ]
    if row.colour is not None:
        parts.append(element("rect", y=baseline - 9, width=9, height=9, rx=2, fill=COLOURS[row.colour]))
    if not row.depth:
        parts.append(element("line", x1=0, x2=side, y1=top, y2=top, stroke=LINE))
    if row.when:
        days = (row.when.first_day, row.when.last_day)
        parts += [_date(wording.day(day), names, place, baseline) for place, day in enumerate(days)]
    return "".join(parts)


def _date(words: str, names: float, place: int, baseline: float) -> str:
    x = names + (place + 1) * _DATE_WIDTH - 4
    return text(words, x=x, y=baseline, font_size=11, fill=MUTED, text_anchor="end")


def _legend(chart: Chart, top: float) -> Iterator[str]:
    left = 0.0
    for sample, name in chart.legend:
        yield _moved(sample + text(name, x=27, y=12, font_size=11, fill=MUTED), left, top)
        left += text_width(name, 11) + 45
