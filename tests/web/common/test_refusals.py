"""What a page does when a request that it makes in the background is refused."""

from playwright.sync_api import expect

from app.model.plan import Result


def test_a_deleted_run_is_no_longer_polled(page, client, studio, store_result, console_errors):
    run, _ = store_result(studio.id, Result(status="unknown"), state="running")
    page.goto(f"/runs/{run}")

    client.delete(f"/api/v1/runs/{run}")

    page.get_by_role("heading", name="There is nothing here").wait_for()
    assert all("404" in error for error in console_errors)
    console_errors.clear()


def test_a_refusal_gives_its_reason_and_keeps_what_was_typed(page, client, studio, console_errors):
    page.goto(f"{studio.url}/proposals/edit")
    page.locator("[name=name]").fill("Mine")
    add, notice = page.get_by_role("button", name="Add a task"), page.locator("#failure")

    page.route("**/proposals/edit", lambda route: route.abort(), times=1)
    add.click()
    expect(notice).to_contain_text("Check your connection", timeout=60_000)

    client.delete(studio.api)
    add.click()
    expect(notice).to_contain_text("There is no such workspace", timeout=60_000)

    assert page.locator("[name=name]").input_value() == "Mine"
    console_errors.clear()
