import subprocess
import sys

import pytest

LIBRARIES = ["highspy", "ortools.sat.python.cp_model"]


@pytest.mark.slow
@pytest.mark.parametrize("order", [LIBRARIES, LIBRARIES[::-1]])
def test_both_solvers_load_into_one_process_in_either_order(order):
    """Both carry a copy of HiGHS, and in some releases the two clash."""
    program = f"import {', '.join(order)}; highspy.Highs().version()"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
