"""What only a real browser shows of editing: rows added in place, the matrix, and searching as one types."""

import pytest
from playwright.sync_api import expect

from tests.web.browsing import Site

expect.set_options(timeout=30_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def test_a_user_with_no_file_starts_from_nothing(page, client):
    page.goto("/")
    follow(page, "Start from nothing")
    page.get_by_label("Name").fill("Studio")
    page.get_by_label("Starts on").fill("2027-01-01")
    press(page, "Create workspace")
    follow(page, "1. Add a skill")
    site = Site(client, page.url.split("/")[4])

    page.get_by_label("Name").fill("Design")
    page.get_by_label("Pace", exact=True).select_option("fast")
    expect(page.locator(".curve figcaption")).to_contain_text("to 90%")
    press(page, "Save")

    follow(page, "People")
    follow(page, "Add a person")
    page.get_by_label("Name").fill("Zoë")
    page.get_by_label("Skill", exact=True).select_option(label="Design")
    page.get_by_label("Competence", exact=True).fill("senior")
    page.get_by_role("button", name="Different in some months").first.click()
    expect(page.get_by_label("From")).to_be_focused()
    page.get_by_label("From").select_option(label="Feb 2027")
    page.get_by_label("Regular time then").fill("0")
    press(page, "Save")

    follow(page, "Proposals")
    follow(page, "Add a proposal")
    page.get_by_label("Name", exact=True).fill("Portal")
    page.get_by_label("Value").fill("lots")
    page.get_by_label("Task name").fill("Sketch")
    page.get_by_label("Skill or resource").select_option(label="Design")
    page.get_by_label("Amount").fill("1.5")
    press(page, "+ Add a task")
    launch = page.locator("details.task").nth(1)
    launch.get_by_label("Task name").fill("Launch")
    launch.get_by_role("button", name="Add a link to a task").click()
    launch.get_by_label("Task", exact=True).select_option(label="Sketch")
    press(page, "Save")
    expect(page.get_by_label("Value")).to_be_focused()
    expect(page.get_by_label("Value")).to_have_value("lots")
    page.get_by_label("Value").fill("12,000")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved Portal.")).to_be_visible()

    (skill,), (zoe,), (portal,) = (site.data[kind] for kind in ("skills", "people", "projects"))
    assert "learning" in skill and zoe["skills"] == {skill["id"]: 0.85} and zoe["capacity"][:3] == [1, 0, 1]
    sketch, launch = portal["tasks"]
    assert (portal["value"], sketch["work"]) == (12000, {skill["id"]: 1.5})
    assert launch["after"] == [{"task": sketch["id"]}]


@pytest.fixture
def cells(page, studio):
    """Zoë's design and web, then Ben's."""
    page.goto(f"{studio.url}/people")
    return page.locator(".matrix tbody td")


def test_the_matrix_is_edited_by_keyboard(page, studio, cells):
    cells.nth(0).click()
    page.keyboard.type("70\n")
    page.keyboard.type("junior\n")
    expect(cells).to_have_text(["70%", "50%", "55%", "80%"])
    assert studio.item("people", "E2")["skills"] == {"web": 0.8, "design": 0.55}


def test_a_refused_cell_keeps_what_was_typed(page, studio, cells):
    cells.nth(1).click()
    page.keyboard.type("superb\n")
    expect(cells.nth(1).get_by_role("alert")).to_be_visible()
    expect(cells.nth(1).get_by_role("textbox")).to_have_value("superb")
    assert studio.item("people", "E1")["skills"]["web"] == 0.5


def test_a_cell_that_someone_else_changed_is_not_overwritten_unasked(page, studio, cells):
    studio.client.post(f"{studio.url}/people/cell", data={"person": "E1", "skill": "web", "text": "90"})
    cells.nth(1).click()
    page.keyboard.type("60\n")
    expect(cells.nth(1).get_by_role("alert")).to_contain_text("Someone else just made this 90%")
    assert studio.item("people", "E1")["skills"]["web"] == 0.9
    cells.nth(1).get_by_role("textbox").press("Enter")
    expect(cells.nth(1)).to_have_text("60%")


def test_a_table_is_searched_as_one_types(page, studio):
    page.goto(f"{studio.url}/proposals")
    page.get_by_role("searchbox").fill("cafe")
    expect(page.locator("tbody th a")).to_have_text(["Café"])
