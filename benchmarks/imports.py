"""How long a company's workbook takes to import, and whether that grows in proportion to its size."""

import sys
import time

from app.export.workspace_sheets import workspace_workbook
from app.importing.choices import Upload
from app.importing.load import load_uploads
from benchmarks.generators import company
from benchmarks.markdown import table

_SIZES = (40, 400)
_MOST_SECONDS = 3
_REPEATS = 3


def main() -> bool:
    """Each time is the median, from the workbook's bytes to a validated workspace."""
    rows, passed = [], True
    for size in _SIZES:
        workspace = company(size)
        upload, times = Upload("company.xlsx", workspace_workbook(workspace)), []
        for _ in range(_REPEATS):
            began = time.perf_counter()
            imported = load_uploads([upload]).workspace
            times.append(time.perf_counter() - began)
        seconds, is_same = sorted(times)[_REPEATS // 2], imported.model_dump() == workspace.model_dump()
        passed &= is_same and seconds < _MOST_SECONDS
        counts = (size, len(workspace.task_by_id), len(workspace.people), len(upload.content) // 1024)
        rows.append([*(f"{count:,}" for count in counts), f"{seconds:.2f}", "yes" if is_same else "no"])
    print(table(["Projects", "Tasks", "People", "Workbook (kB)", "Import (s)", "Comes back unchanged"], rows))
    return passed


if __name__ == "__main__":
    sys.exit(not main())
