"""After `muster warm-up`, no search waits for the compiler."""

import subprocess
import sys

import pytest

# In a process of its own, since other tests have loaded loops into this one.
SCRIPT = """
import gc
from contextlib import suppress

from numba.core.registry import CPUDispatcher

from app.model.errors import InputError
from app.solve import Request, solve
from app.solve.core.features import Feature
from app.solve.core.registry import METHODS
from tests.random_workspaces import random_workspace


def loaded():
    loops = [each for each in gc.get_objects() if type(each) is CPUDispatcher]
    return {(each.__module__, each.__name__, str(types)) for each in loops for types in each.signatures}


for method in METHODS.values():
    method.precompile()
warm = loaded()
for name, method in METHODS.items():
    refused = set(Feature) - method.handles
    for seed, dedicated in enumerate((False, False, True)):
        dedicated = Feature.SHARED in refused or (dedicated and Feature.DEDICATED not in refused)
        workspace = random_workspace(seed, without=refused, dedicated=dedicated)
        for front in ([], ["value", "cost"]):
            with suppress(InputError):
                solve(workspace, Request(method=name, iterations=1, front=front))
print(sorted(loop[:2] for loop in loaded() - warm))
"""


@pytest.mark.slow
def test_warming_up_reaches_every_compiled_loop(pytestconfig):
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=pytestconfig.rootpath, capture_output=True, text=True, check=False
    )
    assert (run.stdout.strip(), run.stderr) == ("[]", "")
