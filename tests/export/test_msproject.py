import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import etree

from app.export import write
from app.export.msproject import NAMESPACE
from tests.builders import person, plan, project, row, task, workspace
from tests.fixtures.plans import dedicated_case, reported, shared_case

PERIODS = ["day", "week", "month", "quarter", "year"]


def linked_at_random(seed):
    """Spans at random, with every kind of link that they keep, most of them with no room to spare."""
    chance, dedicated = random.Random(seed), seed % 2
    draw = (lambda most: chance.choice([0, 1, chance.uniform(0, most)])) if dedicated else chance.randrange
    spans, hulls, projects = {}, {}, []

    def links(key, earlier, span):
        for other in chance.choices(list(earlier), k=chance.randrange(3)) if earlier else ():
            kind = chance.choice(["FS", "SS", "FF", "SF"])
            gap = span[kind[1] == "F"] - earlier[other][kind[0] == "F"]
            yield {key: other, "type": kind, "min_lag": gap - chance.choice([0, 0, 1])}

    for name in "ABC":
        tasks = []
        for id in (f"{name}{number}" for number in range(chance.randint(1, 3))):
            span = (start := draw(6), start + draw(4))
            tasks.append(task(id, duration=span[1] - start, after=list(links("task", spans, span))))
            spans[id] = span
        starts, ends = zip(*(spans[each["id"]] for each in tasks), strict=True)
        projects.append(project(name, *tasks, after=list(links("project", hulls, (min(starts), max(ends))))))
        hulls[name] = min(starts), max(ends)
    calendar = {"period": PERIODS[seed % 5], "start": f"2027-01-0{chance.randint(1, 7)}"}
    rules = {"staffing": "dedicated" if dedicated else "shared"}
    return reported(workspace(*projects, periods=10, calendar=calendar, rules=rules), plan("ABC", spans))


@pytest.fixture(scope="module")
def reports():
    data, found = shared_case()
    unlinked = workspace(
        project("A", task("A1", duration=1)),
        project("B", task("B1", duration=1)),
        periods=9,
        calendar={"period": "week", "start": "2027-01-04"},
    )
    return {
        **{f"shared {period}": reported(*shared_case(period)) for period in PERIODS},
        **{f"dedicated {period}": reported(*dedicated_case(period)) for period in PERIODS},
        **{f"random {seed}": linked_at_random(seed) for seed in range(60)},
        "unlinked": reported(unlinked, plan("AB", {"A1": (0, 1), "B1": (8, 9)})),
        "anonymous": reported(data, found, personal=False),
        "odd names": reported(
            *shared_case(names={"P1": "<a> & 李" + "x" * 600, "E1": "Ng, Al", "E2": "Ng; Al"})
        ),
        "empty": reported(data, plan([], {})),
    }


@pytest.fixture(scope="module")
def in_mpxj(reports, tmp_path_factory):
    if shutil.which("java") is None:
        pytest.skip("needs Java, for MPXJ")
    folder = tmp_path_factory.mktemp("msproject")
    paths = [folder / f"{name}.xml" for name in reports]
    for path, report in zip(paths, reports.values(), strict=True):
        path.write_bytes(write(report, "xml"))
    program = [sys.executable, Path(__file__).with_name("reschedule.py"), *paths]
    output = subprocess.run(program, stdout=subprocess.PIPE, check=True).stdout
    return dict(zip(reports, json.loads(output.splitlines()[-1]), strict=True))


def found(report, path):
    document = etree.fromstring(write(report, "xml").replace(f' xmlns="{NAMESPACE}"'.encode(), b""))
    return document.xpath(f"{path}/text()")


def test_every_file_follows_the_schema(reports, shared):
    text = (shared / "files/ms-project/mspdi_pj12.xsd").read_bytes()
    # The schema's namespace names its year, and that of the files that MS Project writes does not.
    schema = etree.XMLSchema(etree.fromstring(text.replace(f"{NAMESPACE}/2007".encode(), NAMESPACE.encode())))
    for report in reports.values():
        schema.assertValid(etree.fromstring(write(report, "xml")))


def test_no_task_moves_when_the_file_is_scheduled_again(in_mpxj):
    assert sum(each["links"] for each in in_mpxj.values()) > 300
    for name, each in in_mpxj.items():
        assert each["rescheduled"] == each["read"], name


def test_tasks_are_read_with_the_days_of_the_plan(reports, in_mpxj):
    for name in reports.keys() - {"odd names"}:
        days = dict(zip(in_mpxj[name]["names"], in_mpxj[name]["read"], strict=True))
        for each in reports[name].tasks:
            assert [moment[:10] for moment in days[each.label]] == [
                each.when.first_day.isoformat(),
                each.when.last_day.isoformat(),
            ], name


def test_unlinked_tasks_keep_their_starts(in_mpxj):
    starts = [start for start, _ in in_mpxj["unlinked"]["rescheduled"][1:]]
    assert starts == ["2027-01-04T08:00", "2027-03-01T08:00"]


def test_duration_work_and_units_agree(in_mpxj):
    booked = [each for file in in_mpxj.values() for each in file["assignments"] if each["kind"] == "WORK"]
    assert len(booked) > 30
    for each in booked:
        assert each["work"] == pytest.approx(each["duration"] * each["percent"] / 100, rel=1e-3)


@pytest.mark.parametrize("period", PERIODS)
def test_a_full_period_of_a_person_or_a_vendor_is_100_percent(in_mpxj, period):
    file = in_mpxj[f"shared {period}"]
    percents = {(each["task"], each["resource"]): each["percent"] for each in file["assignments"]}
    assert percents["Sketch", "Zoë"] == percents["Audit", "Web (outsourced)"] == 100
    assert file["calendars"] == ["Standard"]


def test_work_lies_in_its_months_and_covers_the_task(shared_report):
    blocks = "//Assignment[Notes='Web' and ResourceUID=1]/TimephasedData"
    assert found(shared_report, f"{blocks}/Value") == ["PT160H0M0S", "PT0H0M0S", "PT88H0M0S"]
    assert found(shared_report, f"{blocks}/Start")[0] == "2027-02-01T08:00:00"
    assert found(shared_report, f"{blocks}/Finish")[-1] == "2027-04-30T17:00:00"


def test_given_hours_per_unit_are_used_as_they_are():
    data = workspace(project("A", work={"web": 1}), people=[person("E", {"web": 1})], hours_per_unit=140)
    report = reported(data, plan("A", {"A.1": (0, 1)}, row("A.1", "web", "E", 1, 1)))
    assert found(report, "//Assignment/Work") == ["PT140H0M0S"]


def test_projects_carry_their_cost_and_tasks_their_deadline(shared_report):
    assert found(shared_report, "//Task[FixedCost>0]/FixedCost") == ["320000", "300000"]
    assert found(shared_report, "//Task/Deadline") == ["2027-05-31T17:00:00"]


def test_what_a_link_cannot_carry_becomes_a_note():
    after = [{"task": "A1", "max_lag": 2}, {"task": "A1", "type": "SS", "min_lag": 1}]
    data = workspace(project("A", task("A1", duration=1), task("A2", duration=1, after=after)))
    report = reported(data, plan("A", {"A1": (0, 1), "A2": (1, 2)}))
    assert found(report, "//PredecessorLink/Type") == ["1"]
    assert found(report, "//Task[Name='A2']/Notes")[0].splitlines() == [
        "Starts at least 0 months and at most 2 months after A1 finishes.",
        "Starts at least 1 month after A1 starts.",
    ]


def test_a_project_link_that_would_close_a_loop_becomes_a_note():
    data = workspace(
        project("A", task("A1", duration=1), task("A2", duration=1, after=[{"task": "B1"}])),
        project("B", task("B1", duration=1), after=[{"project": "A", "type": "SS"}]),
    )
    report = reported(data, plan("AB", {"A1": (0, 1), "B1": (0, 1), "A2": (1, 2)}))
    assert found(report, "//Task[PredecessorLink]/Name") == ["A2"]
    assert found(report, "//Task[Name='B']/Notes") == ["Starts at least 0 months after A starts."]


def test_resources_have_names_that_ms_project_can_tell_apart(reports):
    assert found(reports["odd names"], "//Resource/Name")[:2] == ["Ng Al", "Ng Al (2)"]


def test_an_anonymous_file_has_skills_in_place_of_people(reports):
    assert found(reports["anonymous"], "//Resource/Name") == ["Design", "Web", "Lab", "Web (outsourced)"]
