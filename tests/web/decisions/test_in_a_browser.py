"""A steering meeting, from the trade-offs to the file that is sent round, with a real worker."""

import pytest

from app.model.plan import Measures, Plan, Result


@pytest.fixture
def expect(page):
    from playwright.sync_api import expect

    expect.set_options(timeout=240_000)  # a cold solver has to compile
    return expect


def point_of(page, value, cost):
    """Where on the page the scatter plot has drawn a plan."""
    script = "point => echarts.init(document.getElementById('scatter')).convertToPixel('grid', point)"
    x, y = page.evaluate(script, [cost, value])
    return {"x": x, "y": y + 2}  # a point on the chart's upper edge is still hit


def test_from_a_front_to_the_chosen_plans_export(page, expect, barriers, worker, rivals):
    page.goto(f"{rivals.url}/trade-offs")
    page.get_by_role("button", name="Find the trade-offs").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("4 plans to choose from")
    page.wait_for_load_state()  # the heading is there before the sliders' script

    page.get_by_label("Value limit").fill("50")
    expect(page.locator("tr[data-place]")).to_have_count(2)
    page.get_by_label("Value weight").fill("0")
    expect(page.locator("#preview-name")).to_have_text("Plan 2")
    page.wait_for_url("**weight.value=0*")
    page.reload()
    expect(page.locator("#limit-of-value")).to_have_text("At least €50")
    expect(page.locator("#preview-name")).to_have_text("Plan 2")
    assert barriers() == []

    page.locator("#scatter").hover(position=point_of(page, 125, 30))
    expect(page.locator("#preview-projects li")).to_have_text(["Portal", "Logo"])
    page.locator("#scatter").click(position=point_of(page, 125, 30))

    page.get_by_role("row", name="App").get_by_role("button", name="Why not?").click()
    expect(page.get_by_text("It would displace Portal.")).to_be_visible()
    page.get_by_role("button", name="Force it in").click()
    expect(page.get_by_text("Adds App <b>; drops Portal. Net benefit falls by €30.")).to_be_visible()

    page.get_by_role("link", name="Compare the two").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Plan A has the higher net benefit, €95")
    assert barriers() == []
    page.get_by_role("link", name="Choose B…").click()
    page.get_by_label("Note").fill("Customers ask for the app.")
    page.get_by_role("button", name="Choose this plan").click()
    expect(page.get_by_text("Customers ask for the app.")).to_be_visible()

    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.locator("a[href$='export.csv']").click()
    exported = download.value.path().read_text(encoding="utf-8-sig")
    assert ("App <b>" in exported, "Portal" in exported) == (True, False)


def test_a_drag_along_a_parallel_axis_sets_a_limit(page, expect, rivals, store_result):
    figures = [(100, 30, 1), (60, 20, 2), (20, 10, 3)]
    plans = [
        Plan(measures=Measures(value=value, cost=cost, growth=growth)) for value, cost, growth in figures
    ]
    run, _ = store_result(rivals.id, Result(plans=plans), front=["value", "cost", "growth"])
    page.goto(f"/runs/{run}")
    page.locator("#parallel canvas").scroll_into_view_if_needed()
    box = page.locator("#parallel").bounding_box()
    # The axis of value is the first. The drag goes from near its top to below its middle.
    page.mouse.move(box["x"] + 64, box["y"] + 45)
    page.mouse.down()
    page.mouse.move(box["x"] + 64, box["y"] + 0.7 * box["height"], steps=4)
    page.mouse.up()
    expect(page.locator("tr[data-place]")).to_have_count(2, timeout=60_000)
    expect(page.locator("#limit-of-value")).to_contain_text("At least")
