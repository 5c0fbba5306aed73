import pytest

import muster
from tests.builders import person, project, workspace


def sheet_reading(tmp_path, name, text):
    """What a sheet makes of the same figure, in a workspace with the studio's settings."""
    settings = "Setting;Value\nStart;2027-01-01\nPeriod;month\nPeriods;4\nUnit;person-months\n"
    for file, content in (("settings", settings), (name, text)):
        (tmp_path / f"{file}.csv").write_text(content)
    return muster.load(*sorted(tmp_path.glob("*.csv")))


def saved(form):
    """Saves, and says yes to any question."""
    answer = form.press("Save")
    return answer.press("Yes, save it") if "Is this what you mean?" in answer.text else answer


@pytest.mark.parametrize(
    ("time", "rate", "level"),
    [("60", "40 per hour", "advanced"), ("30 hours per week", "6.500,50", "★★★"), ("15 days", "€1k", "80")],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_form_reads_a_person_as_a_sheet_does(studio, tmp_path, time, rate, level):
    typed = {"capacity.usual": time, "rate.usual": rate, "skills.0.value": level}
    saved(studio.open("people/edit", id="E1").fill(typed))
    sheet = f"Name;Availability;Rate;Skill;Competence\nZoë;{time};{rate};design;{level}\n"
    (expected,), found = sheet_reading(tmp_path, "people", sheet).people, studio.item("people", "E1")
    assert (found["capacity"], found["rate"]) == (expected.capacity, expected.rate)
    assert found["skills"]["design"] == expected.skills["design"]


def test_work_and_lengths_take_a_unit(studio):
    typed = {"tasks.0.work.0.value": "20 days", "tasks.0.duration": "1 quarter"}
    studio.open("proposals/edit", id="P3").fill(typed).press("Save")
    (task,) = studio.item("projects", "P3")["tasks"]
    assert (task["work"], task["duration"]) == ({"design": pytest.approx(12 / 13)}, 3)


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("skills.0.value", "2.5", "fits no one scale"),
        ("skills.0.value", "1", "Type beginner or 100%"),
        ("skills.0.value", "1.5", "fits no one scale"),
        ("skills.0.value", "4.5", "fits no one scale"),
        ("skills.0.value", "7", "fits no one scale"),
        ("skills.0.value", "850", "fits no one scale"),
        ("rate.usual", "6.500", "could be 6.5 or 6,500"),
        ("rate.usual", "1.125", "could be 1.1250 or 1,125"),
        ("rate.usual", "$900", "is in USD, but this workspace counts in EUR"),
        ("capacity.usual", "€5", "not money"),
    ],
)
def test_a_figure_with_no_one_reading_is_refused(studio, field, text, message):
    assert message in studio.open("people/edit", id="E1").fill({field: text}).press("Save").errors[field]


@pytest.mark.parametrize(
    ("path", "id", "field", "text", "question"),
    [
        ("people/edit", "E1", "capacity.usual", "60", "60% of full time, which is 0.6 person-months a month"),
        ("people/edit", "E1", "capacity.usual", "20", "20 person-months a month, and full time is 1"),
        ("people/edit", "E1", "overtime.usual", "10", "10 person-months a month"),
        ("people/edit", "E2", "rate.usual", "45", "€45 for 1 person-month, and the rates so far are €1,000"),
        ("proposals/edit", "P3", "tasks.0.work.0.value", "160", "all your people have 7.5"),
        ("proposals/edit", "P3", "tasks.0.duration", "6 weeks", "is rounded to 2 months"),
        ("settings/skills/edit", "web", "target", "80", "80 experts, and your staff is 2 people"),
        ("settings", "", "calendar.discount_rate", "8", "For 8% a year, type 0.6434"),
    ],
)
def test_an_implausible_figure_is_asked_about_once(studio, path, id, field, text, question):
    before = studio.data
    asked = studio.open(path, id=id).fill({field: text}).press("Save")
    assert (question in asked.text, asked.value(field), studio.data) == (True, text, before)
    asked.press("Yes, save it")
    after = studio.data
    assert after != before
    assert "Saved" in studio.open(path, id=id).press("Save").text
    assert studio.data == after


def test_figures_that_are_left_alone_keep_their_meaning(site_of):
    team = person("E1", {}, capacity=60, rate=6.125)
    site = site_of(workspace(project("P1", profile={"web": [3 / 13, 1 / 13]}), people=[team]))
    site.open("people/edit", id="E1").fill({"name": "Team"}).press("Save")
    assert site.item("people", "E1").items() >= {"name": "Team", "capacity": 60, "rate": 6.125}.items()
    form = site.open("proposals/edit", id="P1")
    assert form.value("tasks.0.profile.0.value") == "0.2308; 0.07692"
    form.fill({"tasks.0.profile.0.value": "0.2308; 1.125; 13 days"}).press("Save")
    assert site.item("projects", "P1")["tasks"][0]["profile"] == {"web": [3 / 13, 1.125, 0.6]}


def test_a_share_is_read_as_one_under_a_percent_sign(studio):
    studio.open("settings/scale").fill({"scale.levels.0.value": "0.3"}).press("Save")
    assert studio.data["scale"]["levels"]["beginner"] == 0.3


@pytest.fixture
def in_days(site_of):
    staff = [person(f"E{rate}", {"web": 1}, capacity=20, rate=rate) for rate in (400, 500, 900)]
    return site_of(workspace(people=staff, unit="days"))


def test_an_emptied_regular_time_is_full_time(in_days):
    in_days.open("people/edit", id="E400").fill({"capacity.usual": ""}).press("Save")
    assert in_days.item("people", "E400")["capacity"] == pytest.approx(260 / 12)


def test_a_hire_works_full_time_for_the_usual_pay(client, in_days):
    form = in_days.open("scenarios/new").press("+ Someone joins")
    hire = {"id": "Ben", "skills.0.key": "web", "skills.0.value": "80"}
    form.fill({"name": "Hire"} | {f"overrides.hires.0.{name}": text for name, text in hire.items()}).press(
        "Save"
    )
    (ben,) = client.get(f"{in_days.api}/scenarios").json()[0]["overrides"]["hires"]
    assert (ben["capacity"], ben["rate"]) == (pytest.approx(260 / 12), 500)


def test_a_saved_hire_shows_the_time_and_pay_that_they_have(client, in_days):
    overrides = {"hires": [{"id": "Ben", "skills": {"web": 1}}]}
    client.post(f"{in_days.api}/scenarios", json={"name": "Old", "overrides": overrides})
    form = in_days.open("scenarios").follow("Old")
    assert [form.value(f"overrides.hires.0.{name}") for name in ("capacity", "rate")] == ["1", "0"]
    form.press("Save")
    assert client.get(f"{in_days.api}/scenarios").json()[0]["overrides"] == overrides
