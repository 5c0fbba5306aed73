"""How long a meeting waits: from asking to the answer, through a server with an idle worker."""

import sys
import time
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from app.importing.examples import EXAMPLE_NAMES, load_example
from benchmarks.markdown import table
from benchmarks.operations.site import Site, wait_for

TARGET_SECONDS = 3


def main() -> bool:
    workspace = load_example(EXAMPLE_NAMES[0])
    with TemporaryDirectory() as folder, closing(Site(Path(folder), None)) as site:
        site.start_server()
        best = _ended(site, site.start_run(site.add_workspace(workspace)))
        plan, selected = best["plan_ids"][0], best["result"]["plans"][0]["selected"]
        left_out = [project.id for project in workspace.projects if project.id not in selected]
        waits = {
            "Force a left-out project in": [
                _timed(site, f"/plans/{plan}/steer", {"overrides": {"decisions": {each: "in"}}})
                for each in left_out
            ],
            "Ask why it is left out": [
                _timed(site, f"/plans/{plan}/questions/why-not", {"project": each}) for each in left_out
            ],
        }
    rows = [
        [
            name,
            f"{sum(answered for _, answered in each)} of {len(each)}",
            f"{median(seconds for seconds, _ in each):.1f} s",
            f"{max(seconds for seconds, _ in each):.1f} s",
            f"{TARGET_SECONDS} s",
        ]
        for name, each in waits.items()
    ]
    print(table(["On the built-in example", "Answered", "Median", "Longest", "Target"], rows))
    return all(
        answered and seconds <= TARGET_SECONDS for each in waits.values() for seconds, answered in each
    )


def _timed(site: Site, path: str, body: object) -> tuple[float, bool]:
    """The wait, and whether it ended in a plan or in a proof that there is none."""
    began = time.monotonic()
    result = _ended(site, site.ask("POST", path, body)["id"])["result"] or {}
    seconds, answer = time.monotonic() - began, result.get("answer") or {}
    print(f"{body}: {seconds:.1f} s, {answer.get('summary') or result.get('status')}", file=sys.stderr)
    found = result.get("plans") or answer.get("changes")
    return seconds, bool(found or answer.get("proven") or result.get("status") == "infeasible")


def _ended(site: Site, run_id: str) -> Any:
    wait_for(lambda: not site.run(run_id).active, seconds=600)  # the first run may have to compile
    return site.ask("GET", f"/runs/{run_id}")


if __name__ == "__main__":
    sys.exit(not main())
