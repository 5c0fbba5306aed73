"""The time that people have, what can be bought, and what each costs.

Rows follow the order of the workspace's lists. Column 0 is period 1. An absent limit is infinite.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from app.model.base import expand
from app.model.workspace import Workspace
from app.solve.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Supply:
    """Needs are numbered with the skills first and then the resources; holdings as `workspace.holdings`."""

    person_index: dict[str, int]
    need_index: dict[str, int]
    holding_index: dict[tuple[str, str], int]  # by the ids of the person and the skill

    # person × period
    capacity: Floats  # the regular time that a plan may book
    overtime: Floats
    least_line: Floats  # the least time on one project, in every period of a booking but its last
    rate: Floats
    overtime_rate: Floats

    # by person
    most_projects: Floats  # in one period

    # need × period: what can be had without staff, by outsourcing a skill or using a resource
    bought_capacity: Floats
    bought_rate: Floats
    # by need
    bought_total: Floats
    for_sale: Flags

    # by holding
    holder: Ints
    held_skill: Ints
    efficiency: Floats  # at the start
    contracted: Flags  # whether the holder is a named contractor
    growth_weight: Floats  # what a unit of efficiency gained is worth

    @classmethod
    def of(cls, workspace: Workspace) -> "Supply":
        def table(rows: Iterable[float | list[float] | None]) -> Floats:
            filled = [expand(np.inf if row is None else row, workspace.periods) for row in rows]
            return np.array(filled, dtype=np.float64).reshape(-1, workspace.periods)

        people, skills, resources = workspace.people, workspace.skills, workspace.resources
        person_index = {person.id: i for i, person in enumerate(people)}
        need_index = {need: i for i, need in enumerate(workspace.need_by_id)}
        holdings = workspace.holdings.values()
        on_offer = [0 if skill.external_rate is None else skill.external_capacity for skill in skills]
        totals = [np.inf if resource.total is None else resource.total for resource in resources]
        contracted = np.array([workspace.person_by_id[each.person].external for each in holdings], dtype=bool)
        rules, regular = workspace.rules, table(person.capacity for person in people)
        at_once = [workspace.max_projects(person) for person in people]
        return cls(
            person_index=person_index,
            need_index=need_index,
            holding_index={key: i for i, key in enumerate(workspace.holdings)},
            capacity=regular * (1 - rules.reserve),
            overtime=table(person.overtime for person in people) * (1 - rules.reserve),
            least_line=regular * (rules.min_allocation or 0),
            most_projects=np.array([np.inf if most is None else most for most in at_once], dtype=float),
            rate=table(person.rate for person in people),
            overtime_rate=table(person.overtime_pay for person in people),
            bought_capacity=table([*on_offer, *(resource.capacity for resource in resources)]),
            bought_rate=table([*(s.external_rate or 0 for s in skills), *(r.rate for r in resources)]),
            bought_total=np.array([np.inf] * len(skills) + totals, dtype=np.float64),
            for_sale=np.array([s.external_rate is not None for s in skills] + [True] * len(resources), bool),
            holder=np.array([person_index[each.person] for each in holdings], dtype=np.int64),
            held_skill=np.array([need_index[each.skill] for each in holdings], dtype=np.int64),
            efficiency=np.array([each.efficiency for each in holdings], dtype=np.float64),
            contracted=contracted,
            growth_weight=np.array([workspace.skill_by_id[each.skill].weight for each in holdings], float)
            * ~contracted,
        )
