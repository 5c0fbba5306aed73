"""The ten projects of Etgar and Cohen's appendix (Tables A1 and A2), whose best roadmap is worth 10.7."""

from tests.builders import project, workspace

NEEDS = (2, 3, 1, 3, 2, 3, 2, 2, 3, 1)
VALUES = (1, 1, 1, 1, 1, 2, 8, 2, 2, 3)
PREDECESSORS = {5: [1], 6: [3], 7: [2, 5, 6], 8: [5], 9: [6], 10: [4]}


def roadmap_workspace(needs, values, predecessors=None, *, capacity, factors, decisions=None):
    """Projects P1, P2 and so on, which share one yearly budget."""
    projects = [
        project(
            f"P{number}",
            work={"cash": need},
            value=value,
            decision=(decisions or {}).get(number, "open"),
            after=[{"project": f"P{other}", "type": "FF"} for other in (predecessors or {}).get(number, [])],
        )
        for number, (need, value) in enumerate(zip(needs, values, strict=True), 1)
    ]
    resources, calendar = [{"id": "cash", "capacity": capacity}], {"discount_factors": factors}
    return workspace(*projects, resources=resources, periods=len(factors), calendar=calendar)


def paper_example():
    return roadmap_workspace(NEEDS, VALUES, PREDECESSORS, capacity=5, factors=[1, 0.8, 0.5])


def indices(roadmap, *numbers):
    """Where the roadmap keeps the projects with these numbers."""
    return [roadmap.places.tolist().index(number - 1) for number in numbers]
