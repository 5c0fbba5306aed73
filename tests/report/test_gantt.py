import time

import pytest
from lxml import etree

from app.report.gantt import Axis, Chart, person_rows, project_rows, task_rows
from app.report.gantt.svg import shortened, text_width
from tests.builders import plan, project, task, workspace
from tests.fixtures.plans import reported, shared_case


def drawn(report, rows=task_rows):
    return etree.fromstring(Chart(rows(report), Axis.covering(report), 1200).body)


@pytest.fixture(params=["Pacific/Auckland", "America/Los_Angeles"])
def time_zone(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", request.param)
        time.tzset()
        yield
    time.tzset()


def test_bar_edges_sit_on_the_ticks_over_three_years(time_zone):
    spans = {f"T{month}": (month, month + 1) for month in range(36)}
    data = workspace(project("A", *(task(id, duration=1) for id in spans)), periods=36)
    chart = drawn(reported(data, plan("A", spans)))
    ticks = [float(x) for x in chart.xpath("line[@class='tick']/@x1")]
    bars = [
        (float(bar.get("x")), float(bar.get("width"))) for bar in chart.xpath(".//rect[@class='bar']")[1:]
    ]
    assert [left for left, _ in bars] == ticks[:-1]
    assert [left + width for left, width in bars] == pytest.approx(ticks[1:], abs=0.011)


def test_a_project_with_one_unnamed_task_takes_one_row(shared_report):
    assert [(row.label, row.depth, row.bars[0].shape) for row in task_rows(shared_report)] == [
        ("Portal", 0, "summary"),
        ("Sketch", 1, "task"),
        ("Build", 1, "task"),
        ("Launch", 1, "milestone"),
        ("Audit", 0, "task"),
    ]
    assert [row.label for row in project_rows(shared_report)] == ["Portal", "Audit"]


def test_each_link_has_an_arrow_and_a_deadline_its_line(shared_report):
    chart = drawn(shared_report)
    assert len(chart.xpath("g[@class='links']/use")) == 2
    assert chart.xpath("line[@class='deadline']/@x1") == [chart.xpath("line[@class='tick']/@x1")[5]]


def test_the_legend_names_only_what_is_drawn(shared_report):
    def legend(rows):
        return [name for _, name in Chart(rows(shared_report), Axis.covering(shared_report)).legend]

    assert legend(task_rows) == ["Allowed window", "Deadline", "No work", "Milestone", "Link"]
    assert legend(project_rows) == []


def test_a_dedicated_task_opens_into_its_packages(dedicated_report):
    labels = [row.label for row in task_rows(dedicated_report)]
    assert labels == ["Probe", "Board · Zoë", "Code · Ben", "Meter"]


def test_a_persons_lane_has_their_packages_end_to_end(dedicated_report):
    probe, meter = person_rows(dedicated_report, dedicated_report.workspace.people)[0].bars
    assert probe.days[1] == meter.days[0] and probe.days[1] % 1 == 0.5
    assert meter.title == "Meter, Board: 16 Mar 2027 to 19 Apr 2027"


def test_an_axis_covers_plans_with_different_calendars(shared_report):
    later = reported(*shared_case("week", "2027-09-06"))
    assert Axis.covering(shared_report, later).periods == range(1, 11)


@pytest.mark.parametrize("name", ["Wide words " * 30, "客户门户" * 30])
def test_a_long_name_is_cut_to_fit(name):
    cut = shortened(name, 12, 200)
    assert cut.endswith("…") and 170 < text_width(cut, 12) <= 200
