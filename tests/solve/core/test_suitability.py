import subprocess
import sys

import pytest

from app.model.errors import InputError
from app.solve import Request, accept
from app.solve.core.suitability import Suitability
from tests.builders import person, project, workspace

LEARNING = [{"id": "web", "learning": {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}}]


def studio(**fields):
    return workspace(project("P", work={"web": 1}), people=[person("ann", {"web": 0.5})], **fields)


@pytest.mark.parametrize(
    ("method", "front", "advice"),
    [
        ("aco", ["value", "cost"], "Choose a method that can (auto, nsga2), or remove that field."),
        (
            "exact",
            ["value", "cost"],
            "(auto, nsga2), or set the option linear_learning=true, or remove that field.",
        ),
        ("clonalg", [], "Choose a method that can (auto, greedy, enumerate, aco, ga, nsga2, multistart)."),
    ],
)
def test_a_refusal_ends_with_what_to_do(method, front, advice):
    with pytest.raises(InputError) as refusal:
        accept(studio(skills=LEARNING), Request(method=method, front=front))
    assert str(refusal.value).endswith(advice)


def test_the_methods_that_are_called_able_are_accepted():
    data = studio(goal={"bookings": 1}, rules={"max_projects": 2, "unevenness": 0.5, "min_allocation": 0.2})
    able = [method.name for method in Suitability.of(data).able]
    assert {"auto", "exact", "aco", "ga", "nsga2"} <= set(able)
    for name in able:
        accept(data, Request(method=name))


def test_listing_the_able_methods_loads_no_solver():
    code = (
        "import sys; from app.solve.core.suitability import Suitability; Suitability({}).able; "
        "sys.exit(any(name in sys.modules for name in ('numba', 'ortools', 'highspy')))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
