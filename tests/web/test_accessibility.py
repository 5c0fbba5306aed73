"""Every kind of page passes axe-core, and fits a phone without scrolling sideways."""

import pytest

from app.model.plan import Result

WORKSPACE_PAGES = [
    "proposals",
    "proposals/edit?id=P1",
    "proposals/delete?id=P1",
    "people",
    "people/time",
    "people/edit?id=E2",
    "settings",
    "settings/skills",
    "settings/skills/edit",
    "settings/groups/edit?id=G1",
    "import",
]


@pytest.fixture
def faults(page, barriers):
    def find(url):
        assert page.goto(url).ok
        page.evaluate("document.querySelectorAll('details.fold').forEach((fold) => { fold.open = true; })")
        found = barriers()
        page.set_viewport_size({"width": 360, "height": 740})
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            found.append(f"{url} is wider than a phone")
        page.set_viewport_size({"width": 1280, "height": 900})
        return found

    return lambda *urls: [fault for url in urls for fault in find(url)]


def test_the_pages_of_a_workspace(faults, studio):
    assert faults("/", *(f"{studio.url}/{path}" for path in WORKSPACE_PAGES)) == []


def test_the_pages_of_a_plan(faults, plan_url, shared_report, dedicated_report):
    shared, dedicated = plan_url(shared_report), plan_url(dedicated_report)
    tabs = ["", "/schedule", "/staffing?show=load&person=E1", "/projects/P1"]
    assert faults(*(shared + tab for tab in tabs), f"{dedicated}/growth") == []


def test_the_pages_that_list_and_compare_plans(faults, store_workspace, store_result, shared_report):
    home = store_workspace(shared_report.workspace)
    plans = [store_result(home, Result(plans=[shared_report.plan]))[1][0] for _ in range(2)]
    compare = f"/workspaces/{home}/compare?plan={plans[0]}&plan={plans[1]}"
    assert faults(f"/workspaces/{home}/plans", compare) == []


def test_colours_keep_their_contrast_in_the_dark(page, faults, studio, plan_url, shared_report):
    page.emulate_media(color_scheme="dark")
    assert faults(f"{studio.url}/people", f"{plan_url(shared_report)}/staffing") == []


def test_a_form_with_errors(page, barriers, studio):
    page.goto(f"{studio.url}/settings/rules")
    page.get_by_label("Total budget").fill("plenty")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Nothing was saved.").wait_for()
    assert barriers() == []


def test_the_pages_of_accounts(page, faults, barriers):
    def submit(button, **fields):
        for name, text in fields.items():
            page.locator(f"input[name={name}]").fill(text)
        with page.expect_navigation():
            page.get_by_role("button", name=button).click()

    def link_from(button, **fields):
        submit(button, **fields)
        assert barriers() == []
        return page.locator("#secret").input_value()

    owner = {"email": "owner@example.com", "password": "a few unrelated words"}
    assert faults("/setup") == []
    submit("Make the account", organization="Studio", name="First Owner", **owner)
    members = page.locator("a", has_text="Members and invitations").get_attribute("href")
    assert faults("/account", "/organizations", "/history", f"{members}/delete", members) == []
    invitation = link_from("Make an invitation link", note="A colleague")

    page.context.clear_cookies()
    assert faults(invitation) == []
    submit("Make an account and join", name="Colleague", **owner | {"email": "colleague@example.com"})

    page.context.clear_cookies()
    assert faults("/sign-in") == []
    submit("Sign in", **owner)
    page.goto(members)
    assert faults(page.get_by_role("link", name="Manage Colleague").get_attribute("href")) == []
    assert faults(link_from("Make a reset link")) == []
