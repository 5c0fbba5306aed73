"""From a manager's sheets to a downloaded plan, with the real queue and solver."""

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from app.paths import EXAMPLES


@pytest.fixture
def plan_from(lasting_queue, page, request, barriers):
    def follow(sheets):
        page.goto("/")
        page.get_by_label("Files to upload").set_input_files(sorted(sheets.glob("*.csv")))
        page.get_by_role("button", name="Upload", exact=True).click()
        page.get_by_role("button", name="Save and find the best plan").click()
        expect(page.get_by_role("heading", name="Finding the best plan")).to_be_visible(timeout=60_000)
        assert barriers() == []
        request.getfixturevalue("worker")  # only now, since a small run ends before it can be watched
        page.wait_for_url("**/plans/*", timeout=240_000)  # a cold solver has to compile
        return page.get_by_role("heading", level=1).inner_text()

    return follow


def downloaded_summary(page, folder):
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel workbook").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return list(load_workbook(path)["Summary"].iter_rows(max_col=2, values_only=True))


def test_the_example_sheets_become_a_plan_and_a_workbook(page, plan_from, tmp_path):
    headline = plan_from(EXAMPLES / "sheets")
    assert "of 6 proposals, for a net benefit of €" in headline
    page.get_by_role("link", name="Schedule").click()
    assert "Build the shop" in page.get_by_role("region", name="Gantt chart").inner_text()
    page.get_by_role("link", name="Staffing").click()
    page.get_by_role("link", name="Tomasz Wróbel").click()
    page.get_by_role("link", name="Download calendar").wait_for()
    assert (headline, None) in downloaded_summary(page, tmp_path)


def test_the_agency_sheets_give_their_known_optimum_without_small_teams(
    shared, page, plan_from, client, tmp_path
):
    plan_from(shared / "files" / "agency")
    assert "best possible plan, counting" in page.locator(".lead").inner_text()
    page.get_by_role("link", name="Compare the two").click(timeout=60_000)
    page.get_by_role("link", name="Without small teams").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("111,600")
    assert "No plan is better" in page.locator(".lead").inner_text()
    details = client.get(f"/api/v1/plans/{page.url.rpartition('/')[2]}").json()
    assert details["plan"]["selected"] == ["P1", "P2", "P4", "P5"]
    assert ("Net benefit", pytest.approx(111600)) in downloaded_summary(page, tmp_path)
