"""The Gantt chart's handles. The searches stay queued, so these read what each one was asked for."""

import pytest


@pytest.fixture
def asked(page, database):
    from app.store.runs import load_snapshot
    from app.store.tables import RunRow

    def asked(task):
        page.wait_for_url("**/runs/*")
        with database.transaction() as session:
            run = session.get_one(RunRow, page.url.rpartition("/")[2].partition("?")[0])
            found = load_snapshot(session, run).task_by_id[task]
        return found.earliest, found.deadline

    return asked


def drag(page, name, grip, months):
    """`grip` is how far along the bar it is held. Each bar is two months long."""
    box = page.get_by_role("button", name=name).bounding_box()
    x, y = box["x"] + grip * box["width"], box["y"] + 10
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + months * box["width"] / 2, y, steps=2)
    page.mouse.up()


def test_a_bar_is_dragged_or_stretched_and_a_refusal_puts_it_back(
    page, barriers, console_errors, small_office, asked
):
    page.goto(f"{small_office.plan}/schedule")
    assert barriers() == []
    drag(page, "Move App", 0.5, 2)
    page.get_by_text("App must end by 31 Mar 2027, its deadline.").wait_for()
    console_errors.clear()  # the browser logs the refusal's status
    page.locator(".handle.moved").wait_for(state="detached")
    drag(page, "Move App", 0.5, 1)
    assert asked("code") == (2, 3)
    page.goto(f"{small_office.plan}/schedule")
    drag(page, "Move Build", 0.99, 2)
    assert asked("build") == (1, 4)


def test_the_keyboard_moves_a_bar_and_its_end(page, small_office, asked):
    page.goto(f"{small_office.plan}/projects/portal")
    page.get_by_role("button", name="Move Portal").focus()
    for key in "ArrowDown", "ArrowRight", "Escape", "ArrowRight", "Shift+ArrowRight":
        page.keyboard.press(key)
    assert page.locator(".gantt-editor [aria-live]").text_content() == "Feb 2027 to Apr 2027"
    page.keyboard.press("Enter")
    assert asked("build") == (2, 4)
