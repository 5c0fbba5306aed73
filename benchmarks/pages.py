"""How quickly pages come with 400 proposals and 400 people, and whether they scroll smoothly."""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import httpx2
from playwright.sync_api import sync_playwright

from app.export import FORMATS
from benchmarks.generators import company
from benchmarks.markdown import table
from benchmarks.operations.site import Site, wait_for

LIMIT, REPEATS = 0.5, 5

# Scrolls the page's first table or chart to its end, a step in each frame, and gives the times between them.
_SCROLL = """async () => {
  const box = document.querySelector(".scroll") ?? document.scrollingElement;
  const frame = () => new Promise(requestAnimationFrame);
  const gaps = [];
  for (let step = 1, before = await frame(); step <= 30; step++) {
    box.scrollTo(box.scrollWidth * step / 30, box.scrollHeight * step / 30);
    const now = await frame();
    gaps.push(now - before);
    before = now;
  }
  return gaps;
}"""


def main() -> bool:
    """Whether every page was served within the limit, the first time too."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Site(Path(folder), None)) as site,
        httpx2.Client(timeout=120, trust_env=False) as client,
    ):
        workspace, plan = _planned_company(site)
        pages = {name: site.url + path for name, path in _pages(workspace, plan).items()}
        client.get(site.url).raise_for_status()  # the first request of all loads the application's routes
        served = {name: [_fetch(client, url) for _ in range(REPEATS)] for name, url in pages.items()}
        exports = {name: _fetch(client, f"{site.url}{plan}/export.{name}") for name in FORMATS}
        in_browser = list(_browse(list(pages.values())))
    rows = (
        [name, f"{times[0]:.2f} s", f"{statistics.median(times[1:]):.2f} s", *shown]
        for (name, times), shown in zip(served.items(), in_browser, strict=True)
    )
    print(
        table(
            ["Page", "Served, first time", "Served again", "Loaded in Chromium", "Frame when scrolling"], rows
        )
    )
    print("\nThe first time includes compiling the page's templates. Repeats and frames are medians.\n")
    print(
        table(
            ["Export", "Served"], ([FORMATS[name].label, f"{each:.1f} s"] for name, each in exports.items())
        )
    )
    return all(max(times) < LIMIT for times in served.values())


def _planned_company(site: Site) -> tuple[str, str]:
    site.start_server()
    workspace = site.add_workspace(company(400))
    run = site.start_run(workspace, method="greedy", time_limit=60)
    wait_for(lambda: not site.run(run).active, seconds=300)
    if (plan := site.best_plan(run)) is None:
        raise RuntimeError("The search found no plan to show.")
    return f"/workspaces/{workspace}", f"/plans/{plan.id}"


def _pages(workspace: str, plan: str) -> dict[str, str]:
    return {
        "Proposals": f"{workspace}/proposals",
        "Proposals, searched and sorted": f"{workspace}/proposals?q=S1&sort=-work",
        "A proposal's form": f"{workspace}/proposals/edit?id=P200",
        "Competence matrix": f"{workspace}/people",
        "Time and cost": f"{workspace}/people/time",
        "A person's form": f"{workspace}/people/edit?id=E200",
        "Settings": f"{workspace}/settings",
        "Skills": f"{workspace}/settings/skills",
        "Deleting a skill": f"{workspace}/settings/skills/delete?id=S1",
        "Plans": f"{workspace}/plans",
        "Plan: overview": plan,
        "Plan: schedule": f"{plan}/schedule",
        "Plan: staffing": f"{plan}/staffing",
        "Plan: load": f"{plan}/staffing?show=load&person=E3",
    }


def _fetch(client: httpx2.Client, url: str) -> float:
    began = time.perf_counter()
    client.get(url).raise_for_status()
    return time.perf_counter() - began


def _browse(urls: list[str]) -> Iterator[tuple[str, str]]:
    if (chromium := shutil.which("chromium")) is None:
        yield from [("needs Chromium", "")] * len(urls)
        return
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        page = browser.new_page(viewport={"width": 1360, "height": 860})
        page.goto(urls[0])  # so that style sheets and fonts are cached, as on any visit but the first
        for url in urls:
            page.goto(url)
            loaded = page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart")
            yield f"{loaded / 1000:.2f} s", f"{statistics.median(page.evaluate(_SCROLL)):.0f} ms"


if __name__ == "__main__":
    sys.exit(not main())
