import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    f"tests.fixtures.{path.stem}" for path in sorted(Path(__file__).parent.glob("fixtures/*.py"))
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=HealthCheck,
)
settings.load_profile("seeded")


# A test that uses one of these fixtures, however indirectly, gets the mark.
MARKS_BY_FIXTURE = {"browser": "browser", "lasting_queue": "slow", "in_mpxj": "slow"}


@pytest.hookimpl(tryfirst=True)  # before `-m` selects by marks
def pytest_collection_modifyitems(items):
    for item in items:
        for fixture in MARKS_BY_FIXTURE.keys() & item.fixturenames:
            item.add_marker(MARKS_BY_FIXTURE[fixture])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs all that a test may need but the reference data, so any other skip there is a failure."""
    from tests.fixtures.reference import MISSING

    report = yield
    if report.skipped and os.environ.get("CI") == "true" and not report.longrepr[-1].endswith(MISSING):
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr[-1]}"
    return report
