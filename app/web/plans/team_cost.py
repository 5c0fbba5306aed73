"""What a plan gives up for its small teams and steady pace, going by a second search without them."""

from dataclasses import dataclass
from functools import cached_property

from app.advise.team_size import TeamFigures, gives_figures, has_teams
from app.model import wording
from app.model.tolerance import at_most
from app.web.access import OpenPlan, OpenRun

_LARGE_TEAM = 2  # people on a project, on average, above which small teams are offered


@dataclass(frozen=True)
class TeamCost:
    plan: OpenPlan

    @property
    def figures(self) -> TeamFigures:
        return TeamFigures.of(self.plan.snapshot)

    @property
    def applies(self) -> bool:
        """A trade-off gives up net benefit for other reasons too, and so does a plan that was bettered."""
        run = self.plan.run.row
        is_result = self.plan.row.position is not None and not run.active and not run.input.get("front")
        return bool(self.figures) and is_result

    @cached_property
    def search(self) -> OpenRun | None:
        return self.plan.run.follower("comparison")

    @property
    def alternative(self) -> OpenPlan | None:
        """The plan without small teams and a steady pace, once its search has finished."""
        search = self.search
        return search.plans[0] if search and search.row.state == "finished" and search.plans else None

    @property
    def summary(self) -> str:
        if (alternative := self.alternative) is None:
            return ""
        return f"{self._loss(alternative)} {self._teams(alternative)}".strip()

    def _loss(self, alternative: OpenPlan) -> str:
        """An unfinished search gives a least loss by its plan, and a greatest by its bound."""
        own, found, result = self.plan.figures.score, alternative.figures.score, alternative.result
        without, proven = f"without {self.figures.aims}", result.status == "optimal"

        def loss(score: float) -> str:
            return wording.money(max(score - own, 0), alternative.snapshot.currency)

        most = "" if proven or result.bound is None else f", and at most {loss(result.bound)}"
        if at_most(found, own):
            if proven:
                return f"No plan {without} has a higher net benefit."
            return f"A search {without} found no higher net benefit. The loss may be nothing{most}."
        least = loss(found) if proven else f"at least {loss(found)}"
        share = f" (about {wording.percent((found - own) / found)})" if own > 0 else ""
        return f"Against the best plan {without}, this one gives up {least} of net benefit{share}{most}."

    def _teams(self, alternative: OpenPlan) -> str:
        own, theirs = (wording.number(people_per_project(each), 1) for each in (self.plan, alternative))
        return "" if own == theirs else f"The average team is {own} here, and {theirs} in the plan found."

    @property
    def offered(self) -> bool:
        """Whether to offer small teams, to a planner who has never been given the choice."""
        workspace = self.plan.workspace
        if workspace.row.team_size is not None or not workspace.viewer.can.plan:
            return False
        is_large = self.average_team > _LARGE_TEAM
        return is_large and has_teams(workspace.data) and not gives_figures(workspace.data)

    @property
    def average_team(self) -> float:
        return people_per_project(self.plan)


def people_per_project(plan: OpenPlan) -> float:
    return plan.row.bookings / max(plan.row.projects, 1)
