import re

import pytest

from app.model.plan import Result
from app.store.tables import RunRow
from tests.fixtures.small_office import office, office_plan
from tests.web.access.world import text_of
from tests.web.browsing import Screen


@pytest.fixture
def portal(client, small_office):
    return Screen.open(client, f"{small_office.plan}/projects/portal")


def choose(page, label, **fields):
    """Several forms have a field of the same name, so they are filled in the form of the button."""
    (form,) = page.document.xpath("//form[.//button[normalize-space() = $label]]", label=label)
    for name, value in fields.items():
        form.inputs[name].value = value
    if form.method == "GET":
        return Screen.open(page.client, form.action, **dict(form.form_values()))
    return page.press(label)


def plan_of(page):
    return page.client.get("/api/v1" + re.match(r"/plans/\w+", page.path)[0]).json()


def work(page, task):
    done = {}
    for each in plan_of(page)["plan"]["assignments"]:
        if each["task"] == task:
            done[each["person"], each["need"]] = done.get((each["person"], each["need"]), 0) + each["work"]
    return done


def locks(site):
    return site.open("plans").texts("//ul[@class='entries']/li/span")


def test_putting_someone_on_says_what_it_cost_and_can_be_undone(portal, outcome):
    after = outcome(choose(portal, "Put on", person="Cy"))
    assert after.path.endswith("/projects/portal")
    assert work(after, "build")["Cy", "web"] == pytest.approx(0.5)
    assert "Net benefit falls by €5." in after.text
    assert after.texts("//*[@aria-label='Changes to teams']//tbody/tr/*")[:3] == ["Portal", "Cy", ""]
    assert after.press("Undo").path == portal.path


def test_two_edits_of_one_team_are_named_once(small_office, portal, outcome):
    first = outcome(choose(portal, "Put on", person="Cy"))
    outcome(choose(first, "Take off", person="Cy"))
    names = small_office.open("plans").texts("//tbody/tr/th/a")
    assert names[:2] == ["With the team of Portal edited (2)", "With the team of Portal edited"]


def test_a_new_start_alone_keeps_the_length(client, small_office, outcome):
    page = Screen.open(client, f"{small_office.plan}/projects/app")
    assert page.document.get_element_by_id("field-last").value == ""
    assert "App is fixed to run from Feb 2027 to Mar 2027" in outcome(choose(page, "Move", first="2")).text


def test_an_edited_plan_with_a_wide_gap_is_mended_and_no_first_plan(small_office, portal, outcome, database):
    edited = outcome(choose(portal, "Put on", person="Cy"))
    with database.transaction() as session:
        run = session.get_one(RunRow, plan_of(edited)["run_id"])
        run.output = run.output | {"status": "feasible", "bound": 1e6, "thorough": False}
    overview = Screen.open(edited.client, edited.path.removesuffix("/projects/portal"))
    assert overview.texts("//h1")[0].startswith("Do ")
    assert "This is an earlier plan, mended; a better one may exist" in overview.text
    assert "Mended, under its conditions" in small_office.open("plans").text


def test_a_swap_shows_the_exchange_first_and_then_makes_it(client, portal, outcome):
    preview = choose(portal, "Swap…", person="Ana", other="Bo")
    assert preview.texts("//ul[contains(@class, 'handovers')]//li/ul/li") == [
        "Bo takes 1 month of web.",
        "Ana keeps 0.5 months of art: Bo has no competence in art.",
    ]
    after = outcome(preview.press("Swap and plan again"))
    assert work(after, "build") == pytest.approx({("Bo", "web"): 1, ("Ana", "art"): 0.5})


def test_an_impossible_edit_says_why_and_starts_no_search(client, small_office, portal):
    refusal = choose(portal, "Take off", person="Ana")
    assert (refusal.status, "Only Ana may do the art work" in refusal.text) == (422, True)
    assert len(client.get(f"{small_office.api}/runs").json()) == 1


def test_an_edit_that_leaves_no_plan_is_named_among_the_causes(client, small_office, outcome):
    page = Screen.open(client, f"{small_office.plan}/projects/app").press("Lock the team")
    refusal = outcome(choose(page, "Move", first="2", last="2"))
    assert "App is fixed to run in Feb 2027" in refusal.text
    assert "Start App in Feb 2027, and leave its end open" in refusal.texts("//main//li/span")


def test_locks_outlive_the_next_search_until_they_are_lifted(small_office, portal, outcome):
    page = outcome(choose(portal, "Put on", person="Cy")).press("Lock the team").press("Lock the dates")
    assert "Put on" not in page.text
    assert locks(small_office) == [
        "The team of Portal Ana and Cy",
        "The dates of Portal Jan 2027 to Feb 2027",
    ]
    small_office.open("proposals/edit", id="app").fill({"value": "90"}).press("Save")
    again = outcome(small_office.open("plans").press("Find the best plan"))
    assert {who for who, _ in work(again, "build")} == {"Ana", "Cy"}
    assert plan_of(again)["conditions"] == [
        "Portal is fixed to run from Jan 2027 to Feb 2027.",
        "Portal is to be done with a fixed team of Ana and Cy.",
    ]
    page = Screen.open(page.client, f"{again.path}/projects/portal").press("Lift the lock on the team")
    assert plan_of(page)["conditions"] == ["Portal is fixed to run from Jan 2027 to Feb 2027."]
    small_office.open("plans").press("Lift")
    assert plan_of(outcome(small_office.open("plans").press("Find the best plan")))["conditions"] == []


def test_undo_takes_a_lock_back_and_brings_a_lifted_one_back(small_office, portal):
    held = portal.press("Lock the team")
    assert plan_of(held)["plan"] == plan_of(portal)["plan"]
    released = held.press("Lift the lock on the team")
    assert (locks(small_office), plan_of(released)["conditions"]) == ([], [])
    released.press("Undo")
    assert locks(small_office) == ["The team of Portal Ana"]
    held.press("Undo")
    assert locks(small_office) == []


def test_dates_set_by_hand_are_not_shown_as_a_deadline(client, small_office):
    app = Screen.open(client, f"{small_office.plan}/projects/app").press("Lock the dates")
    schedule = Screen.open(client, app.path.replace("projects/app", "schedule"))
    assert "1 Jan 2027 to 31 Mar 2027" in schedule.texts("//*[@aria-label='Schedule']//td")
    assert "Its dates were set by hand." in app.text


def test_a_lock_that_no_longer_fits_is_named_and_one_on_a_deleted_proposal_goes(client, small_office, portal):
    portal.press("Lock the dates")
    sooner = office(build={"deadline": 1}).projects[0].to_data()
    client.put(f"{small_office.api}/projects/portal", json=sooner).raise_for_status()
    refusal = small_office.open("plans").press("Find the best plan")
    assert (refusal.status, "The lock on the dates of Portal does not fit" in refusal.text) == (422, True)
    client.delete(f"{small_office.api}/projects/portal").raise_for_status()
    assert locks(small_office) == []


def test_the_api_edits_locks_and_lifts(client, small_office, carry_out):
    def steer(plan, action, **body):
        response = client.post(f"/api/v1{plan}/steer/{action}", json=body)
        assert response.status_code == 202, response.text
        return response.json()

    moved = carry_out(steer(small_office.plan, "move", project="app", first=2)["id"])
    assert {"task": "code", "start": 1, "end": 3} in moved["result"]["plans"][0]["tasks"]
    assert (
        steer(f"/plans/{moved['plan_ids'][0]}", "lock", project="app", aspect="dates")["state"] == "finished"
    )
    address = f"{small_office.api}/locks"
    assert client.get(address).json() == {"teams": {}, "dates": {"app": {"code": {"first": 2, "last": 3}}}}
    lifting = [client.delete(address, params={"project": "app", "aspect": "dates"}) for _ in range(2)]
    assert [each.status_code for each in lifting] == [204, 404]


def test_viewers_and_proposers_see_that_a_team_is_locked_but_no_names_and_no_controls(cast, store_result):
    id = cast.planner.post("/api/v1/workspaces", json=office().to_data()).json()["id"]
    first = store_result(id, Result(plans=[office_plan(office())]))[1][0]
    body = {"project": "portal", "aspect": "team"}
    run = cast.planner.post(f"/api/v1/plans/{first}/steer/lock", json=body).json()
    plan, home = f"/plans/{run['plan_ids'][0]}", f"/workspaces/{id}"
    waiting = cast.planner.post(f"/api/v1{plan}/steer/take-off", json={"project": "app", "person": "Bo"})
    tabs = ["", "/schedule", "/staffing", "/projects/portal", "/export.xlsx", "/export.xml", "/export.svg"]
    pages = [*(plan + tab for tab in tabs), f"/api/v1{plan}", f"/runs/{waiting.json()['id']}"]
    pages += [f"{home}/plans", f"{home}/history", f"{home}/compare?plan={first}&plan={run['plan_ids'][0]}"]
    for client in cast.viewer, cast.proposer:
        for address in pages:
            assert (response := client.get(address)).status_code == 200
            assert not re.search(r"\b(Ana|Bo|Cy)\b|/edit\"|/undo|/lift|/swap", text_of(response)), address
        assert "Locked: The team of Portal" in Screen.open(client, plan).text
        assert client.get(f"/api/v1{home}/locks").status_code == 403
