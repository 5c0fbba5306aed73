"""What a plan does to competence: each person's, and each skill's as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.model.grouping import grouped
from app.model.replay import Practice
from app.model.workspace import Person, Skill
from app.report.totals import Ledger

NOTICEABLE = 0.005  # a smaller change rounds to no percentage point


@dataclass(frozen=True)
class PersonGrowth:
    """One person's competence in one skill, from the start of the horizon to its end."""

    person: Person
    skill: Skill
    practice: Practice

    @property
    def start(self) -> float:
        return self.practice.holding.efficiency

    @property
    def end(self) -> float:
        return self.practice.final

    @property
    def gain(self) -> float:
        return self.practice.gain

    @property
    def time(self) -> float:
        """Time spent practising."""
        return sum(row.time for row, _ in self.practice.paces)

    @cached_property
    def _curve(self) -> tuple[Sequence[float], ...]:
        return tuple(zip(*self.practice.history, strict=True))

    def at(self, times: Sequence[float]) -> list[float]:
        levels: list[float] = np.interp(times, self._curve[0], self._curve[1]).tolist()
        return levels


@dataclass(frozen=True)
class SkillGrowth:
    """The sum of the staff's efficiencies in a skill, which is what its target speaks of."""

    skill: Skill
    holders: int
    start: float
    end: float

    @property
    def gain(self) -> float:
        return self.end - self.start


def of_people(ledger: Ledger) -> list[PersonGrowth]:
    """Every competence of the staff that follows a learning curve."""
    people, skills = ledger.workspace.person_by_id, ledger.workspace.skill_by_id
    return [
        PersonGrowth(people[person], skills[skill], practice)
        for (person, skill), practice in ledger.practice.items()
        if practice.holding.curve and not people[person].external
    ]


def of_skills(ledger: Ledger, smallest_team: float) -> list[SkillGrowth]:
    """Every skill that has a target or that someone can learn."""
    people = ledger.workspace.person_by_id
    of_staff = (each for each in ledger.practice.values() if not people[each.holding.person].external)
    teams = grouped(of_staff, lambda each: each.holding.skill)
    return [
        SkillGrowth(
            skill, len(team), sum(each.holding.efficiency for each in team), sum(each.final for each in team)
        )
        for skill in ledger.workspace.skills
        if len(team := teams.get(skill.id, [])) >= smallest_team
        and (skill.target or any(each.holding.curve for each in team))
    ]
