"""Rows of bars on a date axis, as SVG."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from app.model.workspace import Link
from app.report.gantt import marks
from app.report.gantt.axis import Axis
from app.report.gantt.rows import Bar, Days, Row
from app.report.gantt.svg import BAND, INK, LINE, MUTED, PAPER, element, text, text_width
from app.report.palette import COLOURS

ROW_HEIGHT, HEADER_HEIGHT = 26, 40  # static/common/gantt.css lines the labels up by these
BAR_HEIGHT, SUMMARY_HEIGHT, CAPTION_SIZE = 16, 7, 10.5
MARGIN = 10  # for a milestone at either end of the axis
_NARROWEST_COLUMN = 26
_ELBOW = 7


class Chart:
    """A `fluid` chart gives horizontal positions in percent, so that it fills whatever width a page has,
    with no stretched text. Its `width` is then the least that it will get."""

    def __init__(self, rows: Sequence[Row], axis: Axis, width: float = 720, *, fluid: bool = False) -> None:
        self.rows, self.axis, self.width, self.fluid = rows, axis, width, fluid
        self.height = ROW_HEIGHT * len(rows)
        self._first, self._last = axis.days
        self._columns = axis.columns(int(width // _NARROWEST_COLUMN))

    @cached_property
    def header(self) -> str:
        """The dates, in two tiers."""
        parts = [
            self._dates(column.first, column.last, column.short, 33, centred=True)
            for column in self._columns.each
        ]
        parts += [self._dates(run[0].first, run[-1].last, name, 15) for name, run in self._columns.groups]
        parts += self._ticks(21, 0, HEADER_HEIGHT)
        return self._canvas(parts, HEADER_HEIGHT, "gantt-dates")

    @cached_property
    def body(self) -> str:
        tops = [(row, index * ROW_HEIGHT) for index, row in enumerate(self.rows)]
        parts = [marks.SHAPES]
        parts += [self._window(row.window, top) for row, top in tops if row.window]
        parts += self._ticks(0, 0, self.height)
        parts += [
            self._line(0, top, self.width, top, class_="rule", stroke=LINE)
            for row, top in tops[1:]
            if not row.depth
        ]
        parts.append(
            element("g", "".join(self._links), class_="links", stroke=MUTED, stroke_linecap="square")
        )
        parts += [self._bar(bar, top + ROW_HEIGHT / 2) for row, top in tops for bar in row.bars]
        parts += [self._deadline(row.deadline, top) for row, top in tops if row.deadline is not None]
        return self._canvas(parts, self.height, "gantt-bars")

    @cached_property
    def legend(self) -> list[tuple[str, str]]:
        """A sample, 22 by 16, and a name for each kind of mark that the chart holds."""
        bars = [bar for row in self.rows for bar in row.bars]
        used = {
            "Allowed window": any(row.window for row in self.rows),
            "Deadline": any(row.deadline is not None for row in self.rows),
            "No work": any(bar.pauses and bar.shape == "task" for bar in bars),
            "Milestone": any(bar.shape == "milestone" for bar in bars),
            "Link": bool(self._links),
        }
        return [(sample, name) for name, sample in marks.SAMPLES.items() if used[name]]

    @property
    def edges(self) -> list[float]:
        """Where each period begins, and the last one ends, as shares of the width."""
        periods = self.axis.periods
        return [self._edge(time) / self.width for time in range(periods.start - 1, periods.stop)]

    def _at(self, day: float) -> float:
        share = min(max((day - self._first) / (self._last - self._first), 0), 1)
        return MARGIN + share * (self.width - 2 * MARGIN)

    def _edge(self, time: int) -> float:
        return self._at(self.axis.calendar.day_number(time))

    def _x(self, pixels: float) -> float | str:
        return f"{100 * pixels / self.width:.3f}%" if self.fluid else pixels

    def _canvas(self, parts: list[str], height: float, name: str) -> str:
        if self.fluid:
            return element(
                "svg", "".join(parts), class_=name, width="100%", height=height, aria_hidden="true"
            )
        return element("g", "".join(parts), class_=name)

    def _line(self, x1: float, y1: float, x2: float, y2: float, **looks: object) -> str:
        return element("line", x1=self._x(x1), y1=y1, x2=self._x(x2), y2=y2, **looks)

    def _box(self, days: Days, middle: float, height: float, **looks: object) -> str:
        left, right = self._at(days[0]), self._at(days[1])
        width = max(right - left, 1.5)  # a day in a ten-year plan must still be seen
        return element(
            "rect", x=self._x(left), y=middle - height / 2, width=self._x(width), height=height, **looks
        )

    def _dates(self, first: int, last: int, name: str, baseline: int, *, centred: bool = False) -> str:
        left, right = self._edge(first - 1), self._edge(last)
        if text_width(name, 11) > right - left:
            return ""
        if centred:
            return text(
                name,
                class_="muted",
                x=self._x((left + right) / 2),
                y=baseline,
                font_size=11,
                fill=MUTED,
                text_anchor="middle",
            )
        return text(
            name, class_="ink", x=self._x(left + 5), y=baseline, font_size=11, font_weight=600, fill=INK
        )

    def _ticks(self, top: float, group_top: float, bottom: float) -> Iterator[str]:
        groups = {run[0].first - 1 for _, run in self._columns.groups}
        for time in [self.axis.periods[0] - 1, *(column.last for column in self._columns.each)]:
            x = self._edge(time)
            yield self._line(x, group_top if time in groups else top, x, bottom, class_="tick", stroke=LINE)

    def _window(self, days: Days, top: float) -> str:
        return self._box(days, top + ROW_HEIGHT / 2, BAR_HEIGHT + 4, class_="window", fill=BAND, rx=3)

    def _deadline(self, day: float, top: float) -> str:
        return marks.deadline(self._x(self._at(day)), top + ROW_HEIGHT / 2) if day <= self._last else ""

    def _bar(self, bar: Bar, middle: float) -> str:
        colour = COLOURS[bar.colour]
        if bar.shape == "milestone":
            shape = element(
                "use",
                href="#milestone",
                class_="bar",
                x=self._x(self._at(bar.days[0])),
                y=middle,
                fill=colour,
            )
        elif bar.shape == "summary":
            shape = self._box(bar.days, middle, SUMMARY_HEIGHT, class_="bar", fill=colour, rx=2)
        else:
            shape = "".join(self._task(bar, middle, colour))
        return element("g", text(bar.title, "title") + shape)

    def _task(self, bar: Bar, middle: float, colour: str) -> Iterator[str]:
        yield self._box(bar.days, middle, BAR_HEIGHT, class_="paper", fill=PAPER, rx=3)
        yield self._box(bar.days, middle, BAR_HEIGHT, fill=colour, fill_opacity=0.38, rx=3)
        yield from (self._box(pause, middle, BAR_HEIGHT, class_="paper", fill=PAPER) for pause in bar.pauses)
        yield self._box(bar.days, middle, BAR_HEIGHT, class_="bar", fill="none", stroke=colour, rx=3)
        left = self._at(bar.days[0])
        room = self._at(bar.days[1]) - left - 8
        if caption := next((each for each in bar.captions if text_width(each, CAPTION_SIZE) <= room), None):
            yield text(
                caption, class_="ink", x=self._x(left + 5), y=middle + 3.7, font_size=CAPTION_SIZE, fill=INK
            )

    @cached_property
    def _links(self) -> list[str]:
        """The links whose two ends are both in this chart."""
        places = {key: index for index, row in enumerate(self.rows) for key in row.keys}
        return [
            self._link(places[key], index, link)
            for index, row in enumerate(self.rows)
            for key, link in row.after
            if places.get(key, index) != index
        ]

    def _link(self, source: int, target: int, link: Link) -> str:
        """Out of the side of one bar, then up or down onto the linked end of the other."""
        before, after = self.rows[source].bars[0], self.rows[target].bars[0]
        start = self._at(before.days[link.from_finish])
        left, right = map(self._at, after.days)
        inset = min(_ELBOW, (right - left) / 2)
        end = right - inset if link.to_finish else left + inset
        down = 1 if target > source else -1
        leave, arrive = (source + 0.5) * ROW_HEIGHT, (target + 0.5) * ROW_HEIGHT
        arrive -= down * ((SUMMARY_HEIGHT if after.shape == "summary" else BAR_HEIGHT) / 2 + 1)
        if end >= start if link.from_finish else end <= start:
            parts = [self._line(start, leave, end, leave)]
        else:  # it would run behind its own bar, so it steps out to the edge of the row first
            between = leave + down * (ROW_HEIGHT / 2 - 2)
            parts = [self._line(start, leave, start, between), self._line(start, between, end, between)]
            leave = between
        head = element(
            "use",
            href="#down" if down > 0 else "#up",
            x=self._x(end),
            y=arrive,
            class_="muted",
            fill=MUTED,
            stroke="none",
        )
        return "".join([*parts, self._line(end, leave, end, arrive - down * 3), head])
