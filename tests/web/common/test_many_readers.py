"""What keeps pages quick when a whole meeting opens them."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.model.plan import Result
from app.web.common.middleware import OneAtATime
from tests.web.browsing import Screen


def course(max_wait, first_waits_for_second):
    """What two requests that arrive together do, in order."""
    events = []

    async def serve():
        second_ended = asyncio.Event()

        async def app(scope, receive, send):
            events.append(f"{scope['path']} begins")
            await (
                second_ended.wait() if first_waits_for_second and scope["path"] == "/a" else asyncio.sleep(0)
            )
            events.append(f"{scope['path']} ends")
            second_ended.set()

        turns = OneAtATime(app, max_wait)
        await asyncio.gather(*(turns({"type": "http", "path": path}, None, None) for path in ("/a", "/b")))

    with ThreadPoolExecutor(1) as thread:  # this one may have Playwright's event loop
        thread.submit(asyncio.run, serve()).result()
    return events


def test_quick_requests_take_turns():
    assert course(60, False) == ["/a begins", "/a ends", "/b begins", "/b ends"]


def test_a_slow_request_holds_nobody_up():
    assert course(0.01, True) == ["/a begins", "/b begins", "/b ends", "/a ends"]


@pytest.mark.one_database
def test_a_kept_part_carries_each_readers_own_token(cast, store_workspace, store_result, shared_report):
    nothing_chosen = Result(plans=[shared_report.plan.replace(selected=[], tasks=[], assignments=[])])
    _, [plan] = store_result(store_workspace(shared_report.workspace), nothing_chosen)

    def tokens(client):
        page = Screen.open(client, f"/plans/{plan}").document
        assert page.xpath("//*[@id='results']//input[@name='_csrf']")
        return set(page.xpath("//input[@name='_csrf']/@value"))

    first, second = tokens(cast.sign_in("planner")), tokens(cast.sign_in("planner"))
    assert len(first) == len(second) == 1
    assert first != second
