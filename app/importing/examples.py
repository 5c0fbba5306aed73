"""The built-in example workspaces."""

from functools import cache

from app.model.errors import InputError
from app.model.parsing import parse_json, parse_workspace
from app.model.workspace import Workspace
from app.paths import EXAMPLES

EXAMPLE_NAMES = ("product-company", "terminal", "qualification")  # a newcomer should open the first
FROM_PAPERS = ("terminal", "qualification")


@cache
def load_example(name: str) -> Workspace:
    """An example, whose `description` says where its data comes from."""
    if name not in EXAMPLE_NAMES:
        raise InputError(f"There is no example {name}. Choose from: {', '.join(EXAMPLE_NAMES)}.")
    return parse_workspace(parse_json((EXAMPLES / f"{name}.json").read_bytes()))
