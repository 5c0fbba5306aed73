"""Why a project is left out: what forcing it in would cost, what it would displace, and what binds."""

from collections import defaultdict
from collections.abc import Iterator

from app.advise.answer import solve_and_explain
from app.advise.conflict.impossible import impossible_projects
from app.advise.questions.base import Answer, Question
from app.advise.questions.lacking import Lack, all_of, lacking
from app.advise.questions.team_obstacles import team_obstacles, team_rules_in
from app.advise.replan.changes import Changes, changes
from app.advise.replan.prior import Prior
from app.advise.shortfalls import Shortfall
from app.advise.time_budget import TimeBudget, best_of, is_proven, live_seconds
from app.advise.variants import with_decisions, with_prerequisites
from app.model import wording
from app.model.base import Id
from app.model.errors import InputError
from app.model.measures import net_benefit
from app.model.plan import Measures, Plan, Result, Witness
from app.model.workspace import Workspace
from app.solve import Request
from app.solve.core.stop import Stop

# A user is waiting, so only these shares of the time limit are used, unless they yield no plan.
_FIRST_SHARE, _SHORTFALL_SHARE = 0.17, 0.03
_TEAMS_SHARE = 0.08  # more, where nothing is short and so a rule on teams may be in the way


class Because(Answer):
    """`changes` leads from the plan to the best one with the project in, and is absent if there is none."""

    project: str
    loss: float | None = None
    changes: Changes | None = None
    binding: list[Shortfall] = []  # what it lacks if only what it `replaces` is dropped
    dates_kept: bool = False  # whether that was measured with the other projects held to their dates
    replaces: list[str] = []  # its alternatives in the plan, and the projects that depend on them
    prerequisites: list[str] = []  # those that are not in the plan, and so count toward what it lacks
    reasons: list[str] = []
    team_rules: str = ""  # those on teams and pace that are in its way, in words that may name people
    teams_aside: bool = False  # whether `binding` leaves such rules aside, so that more may be lacking


class WhyNot(Question):
    """What forcing a left-out project in would cost, what it would displace, and what binds."""

    project: Id

    def title(self, workspace: Workspace) -> str:
        return f"Why not {workspace.project_by_id[self.project].label}?"

    def usual_seconds(self, workspace: Workspace) -> float:
        return live_seconds(workspace) / (_FIRST_SHARE + _SHORTFALL_SHARE)

    @property
    def search_seconds(self) -> float:
        """What a search needs if it is to do as well as the answer."""
        return self.time_limit * (_FIRST_SHARE + _SHORTFALL_SHARE)

    def check(self, workspace: Workspace, plan: Plan) -> None:
        if self.project not in workspace.project_by_id:
            raise InputError(f"There is no proposal {self.project}.")
        if self.project in plan.selected:
            raise InputError(f"{workspace.project_by_id[self.project].label} is in this plan already.")

    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Because:
        project = workspace.project_by_id[self.project]
        forced = with_decisions(workspace, {project.id: "in"})
        # The workspace may hold the plan's own conditions, so nothing here can say "never" or "marked".
        if reason := _ruled_out(forced, project.id) or impossible_projects(forced).get(project.id):
            summary = f"No plan fits with {project.label} in it. {reason}"
            return Because(summary=summary, proven=True, project=project.id)
        time_budget.expect(2)
        stop = time_budget.step(f"Planning with {project.label}", share=1 - 2 * _SHORTFALL_SHARE)
        result = _forced_in(forced, plan, stop, self.time_limit)
        found = best_of(result)
        replaced = _replaced(workspace, plan, found, project.id) if found else []
        kept = [each for each in plan.selected if each not in replaced]
        portfolio = with_prerequisites(workspace, [*kept, project.id])
        stop = time_budget.step("Finding what is short").within(_SHORTFALL_SHARE * self.time_limit)
        needed = [each for each in portfolio if each not in (*plan.selected, project.id)]
        if found is None:
            return self._no_plan(forced, result, lacking(workspace, plan, portfolio, stop), needed)
        change, lack = changes(plan, found, workspace), Lack([])
        if len(change.dropped) > len(replaced):
            lack = lacking(workspace, plan, portfolio, stop)
        obstacles = ""
        if lack.nothing:
            stop = time_budget.stop.within(_TEAMS_SHARE * self.time_limit)
            obstacles = team_obstacles(all_of(workspace, portfolio), plan, stop)
        notes = ["It was ruled out before this plan was made."] if project.decision == "out" else []
        notes += _alternatives(workspace, project.id, replaced)
        return Because(
            summary=_summary(workspace, project.id, change, is_proven(result)),
            proven=is_proven(result),
            project=project.id,
            loss=-net_benefit(workspace.goal, change.differences),
            changes=change,
            binding=lack.shortfalls,
            dates_kept=lack.dates_kept,
            team_rules=obstacles,
            teams_aside=bool(lack.shortfalls and team_rules_in(workspace)),
            replaces=replaced,
            prerequisites=needed,
            reasons=notes + ([] if change.dropped else _premiums(workspace, plan, found)),
            witnesses=[Witness(overrides={"decisions": {project.id: "in"}}, plan=found)],
        )

    def _no_plan(self, forced: Workspace, result: Result, lack: Lack, needed: list[str]) -> Because:
        label, proven = forced.project_by_id[self.project].label, is_proven(result)
        return Because(
            summary=f"No plan fits with {label} in it."
            if proven
            else f"No plan with {label} was found in the time.",
            proven=proven,
            project=self.project,
            binding=lack.shortfalls,
            dates_kept=lack.dates_kept,
            teams_aside=bool(lack.shortfalls and team_rules_in(forced)),
            prerequisites=needed,
            reasons=result.reasons if proven else [],
        )


def _forced_in(forced: Workspace, plan: Plan, stop: Stop, time_limit: float) -> Result:
    """What steering the project in would give."""
    result = Result(status="unknown")
    for seconds in (_FIRST_SHARE * time_limit, time_limit):
        if result.status == "unknown" and (allowed := min(seconds, stop.remaining)) > 0:
            result = solve_and_explain(
                forced, Request(time_limit=allowed), prior=Prior(baseline=plan), cancelled=stop.cancelled
            )
    return result


def _ruled_out(workspace: Workspace, project: str) -> str | None:
    needed = (workspace.project_by_id[each] for each in with_prerequisites(workspace, [project]))
    names = wording.listing(each.label for each in needed if each.decision == "out")
    return f"It needs {names}, which this plan was made to leave out." if names else None


def _replaced(workspace: Workspace, plan: Plan, forced: Plan, project: str) -> list[str]:
    """The projects that give way because a group has no room for them, whatever staff and money there is."""
    together = set(with_prerequisites(workspace, [*plan.selected, project]))
    full = (g for g in workspace.groups if g.max is not None and len(together & {*g.projects}) > g.max)
    ousted = {each for group in full for each in group.projects} - set(forced.selected)
    return [each for each in plan.selected if ousted.intersection(with_prerequisites(workspace, [each]))]


def _alternatives(workspace: Workspace, project: str, replaced: list[str]) -> Iterator[str]:
    coming = set(with_prerequisites(workspace, [project]))
    for group in workspace.groups:
        ousted = [workspace.project_by_id[each].label for each in replaced if each in group.projects]
        if ousted and group.max is not None and coming.intersection(group.projects):
            allowed = wording.count(group.max, "proposal")
            yield f"“{group.label}” allows only {allowed}, so {wording.listing(ousted)} would have to go."


def _summary(workspace: Workspace, project: str, change: Changes, proven: bool) -> str:
    def names(projects: list[str]) -> str:
        return wording.listing((workspace.project_by_id[each].label for each in projects), most=5)

    price = workspace.goal.bookings
    difference = change.differences.before_price(price)
    amount = wording.measure(workspace, "score", abs(difference.score))
    # A longer search can only find a higher score, which may come of fewer bookings and not of more money.
    if not proven and not price:
        amount = f"{'at most' if difference.score < 0 else 'at least'} {amount}"
    effect = "lower" if difference.score < 0 else "raise"
    effect = (
        "leave net benefit as it is" if abs(difference.score) < 1e-4 else f"{effect} net benefit by {amount}"
    )
    caveat = ", in the best plan found" if price and not proven else ""
    summary = f"Doing {names([project])} would {effect}{caveat}."
    if change.dropped:
        summary += f" It would displace {names(change.dropped)}."
    elif difference.score <= -1e-4:
        shifts = (
            f"{wording.MEASURE_NAMES[name].lower()} {'rises' if difference[name] > 0 else 'falls'} by "
            + wording.measure(workspace, name, abs(difference[name]))
            for name in ("value", "cost", "growth", "duration")
            if abs(difference[name]) > 1e-6 and getattr(workspace.goal, name)
        )
        summary += f" It fits, but does not pay: {wording.listing(shifts)}."
    if others := [each for each in change.added if each != project]:
        summary += f" {names(others)} would come in with it."
    if workspace.project_by_id[project].decision != "out":
        summary += _verdict(workspace, change.differences)
    return summary


def _verdict(workspace: Workspace, differences: Measures) -> str:
    """What a gain says about the plan: that the price of bookings decided, or that there is a better one."""
    price, pays = workspace.goal.bookings, net_benefit(workspace.goal, differences) >= 1e-4
    if differences.score >= 1e-4:
        if not price:
            return " So this plan does not have the highest net benefit."
        return f" This plan is not the best{wording.counting_places(workspace)}."
    if not pays:
        return ""
    total = wording.money(price * differences.bookings, workspace.currency)
    places = wording.places_more(differences.bookings)
    return f" It is left out to keep teams small: it takes {places}, and that counts for {total}."


def _premiums(workspace: Workspace, before: Plan, after: Plan) -> list[str]:
    """The skills that would take more overtime or outsourcing, and when."""
    extra: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for plan, sign in ((before, -1), (after, 1)):
        for row in plan.assignments:
            if row.source in ("overtime", "external") and row.period:
                extra[row.need][row.period] += sign * row.work
    notes = []
    for skill, work in sorted(extra.items(), key=lambda each: -sum(each[1].values()))[:3]:
        if (total := sum(work.values())) > 1e-4:
            name, amount = workspace.need_by_id[skill].label, wording.effort(workspace, total)
            when = wording.periods(workspace.calendar, (period for period in work if work[period] > 1e-6))
            notes.append(f"{name} would take {amount} more of overtime or outsourcing, in {when}.")
    return notes
