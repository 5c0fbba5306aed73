"""Projects that need each other form a bundle. Bundles need each other without loops."""

from collections.abc import Iterator
from typing import NamedTuple


class Bundle(NamedTuple):
    members: list[int]  # projects
    needed: list[int]  # earlier bundles


def bundles_of(prerequisites: list[list[int]]) -> list[Bundle]:
    """The bundles, each after those that it needs. `prerequisites` is by project."""
    bundles: list[Bundle] = []
    bundle_of: dict[int, int] = {}
    for members in _components(prerequisites):
        needed = {bundle_of[other] for i in members for other in prerequisites[i] if other in bundle_of}
        bundle_of |= dict.fromkeys(members, len(bundles))
        bundles.append(Bundle(members, sorted(needed)))
    return bundles


def _components(needs: list[list[int]]) -> Iterator[list[int]]:
    """The strongly connected components, by Kosaraju's two searches."""
    needed_by: list[list[int]] = [[] for _ in needs]
    for node, others in enumerate(needs):
        for other in others:
            needed_by[other].append(node)
    seen: set[int] = set()
    finished = [each for node in range(len(needs)) for each in _postorder(needed_by, node, seen)]
    seen = set()
    for node in reversed(finished):
        if members := sorted(_postorder(needs, node, seen)):
            yield members


def _postorder(arcs: list[list[int]], root: int, seen: set[int]) -> Iterator[int]:
    path = [] if root in seen else [(root, iter(arcs[root]))]
    seen.add(root)
    while path:
        following = next((node for node in path[-1][1] if node not in seen), None)
        if following is None:
            yield path.pop()[0]
        else:
            seen.add(following)
            path.append((following, iter(arcs[following])))
