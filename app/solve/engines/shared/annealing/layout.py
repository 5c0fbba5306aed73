"""Build the annealing's tables from a model's projects, links and supply."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.solve.arrays import Floats, Lists, boundaries, columns
from app.solve.engines.shared.annealing import tables
from app.solve.engines.shared.annealing.period_flow import BOOKS, NODE, PeriodFlow
from app.solve.engines.shared.annealing.tables import EARLIER, END, LATER, START, Portfolio
from app.solve.engines.shared.milp import Model, Pace
from app.solve.problem import Supply

_Gap = tuple[int, int, int]  # an event, another, and how much later the other is at least
_JITTER = 1e-7  # breaks ties between prices, which could make the simplex cycle
_COPIES = 4


def portfolio_of(model: Model, pace: Pace) -> Portfolio:
    """With no project selected, and every task as early as it can be."""
    problem, timing, need_index = model.problem, model.timing, model.problem.supply.need_index
    number, count = {name: i for i, name in enumerate(timing.spans)}, len(timing.projects)
    demands = [(i, demand) for name, i in number.items() for demand in problem.demands[name] if demand.work]
    jobs = np.array([(i, need_index[d.need], d.work, d.most, 0) for i, d in demands], dtype=tables.JOB)
    work = np.zeros((_COPIES, len(jobs), problem.periods))
    for job, (_, demand) in enumerate(demands):
        work[:, job, : len(demand.profile or ())] = demand.profile or 0

    owner = np.repeat(np.arange(count), [len(project.tasks) for project in timing.projects])
    first_job, first_task = boundaries(jobs["task"], len(owner)), boundaries(owner, count)
    flexible = np.isin(np.arange(len(owner)), [i for i, demand in demands if demand.profile is None])
    moments = [moment for span in timing.spans.values() for moment in (span.start, span.end)]
    windows = np.array([(moment.first, moment.last) for moment in moments], dtype=np.int64).reshape(-1, 2)
    times = np.zeros((_COPIES, len(owner), 3), dtype=np.int64)
    times[:, :, :2] = windows[:, 0].reshape(-1, 2)

    usage = np.zeros((count, len(need_index)))
    np.add.at(usage, (owner[jobs["task"]], jobs["need"]), jobs["amount"])
    shares, rules = _selection_rules(model, pace, usage)
    gaps = list(_gaps(model, number))
    ties = [
        (timing.owner[problem.projects[other].id], place, 0)
        for place, project in enumerate(timing.numbers)
        for other in problem.selection.prerequisites[project]
    ]
    return Portfolio(
        projects=columns(
            tables.PROJECT,
            count,
            first_task=first_task[:-1],
            stop_task=first_task[1:],
            committed=problem.selection.committed[timing.numbers],
            dated=timing.timed | problem.worth.dated[timing.numbers],
            growth=usage @ _growth_rates(model, pace),
        ),
        tasks=columns(
            tables.TASK,
            len(owner),
            project=owner,
            first_job=first_job[:-1],
            stop_job=first_job[1:],
            flexible=flexible,
        ),
        jobs=jobs,
        windows=windows,
        gaps=_both_ways(gaps, len(moments)),
        ties=_both_ways(ties, count),
        competitors=Lists.of(jobs["need"], jobs["task"], len(need_index)),
        worth=problem.worth.value[timing.numbers],
        shares=shares,
        rules=rules,
        times=times,
        work=work,
        touched=np.zeros((_COPIES, len(owner) + 1), dtype=np.int64),
        listed=np.zeros((_COPIES, len(owner)), dtype=np.int64),
        stack=np.zeros(4 * (len(moments) + len(gaps) + len(ties)) + 1, dtype=np.int64),
        totals=np.zeros(1, tables.TOTALS),
    )


def _both_ways(gaps: list[_Gap], count: int) -> Lists:
    first, second, lag = np.array(gaps, dtype=np.int64).reshape(-1, 3).T
    items = columns(tables.GAP, 2 * len(gaps), other=np.append(second, first), lag=np.append(lag, lag))
    return Lists.of(np.append(2 * first + LATER, 2 * second + EARLIER), items, 2 * count)


def _gaps(model: Model, number: dict[str, int]) -> Iterator[_Gap]:
    problem = model.problem

    for name, task in number.items():
        yield 2 * task + START, 2 * task + END, round(problem.timing.least_length[name])
        if (length := problem.workspace.task_by_id[name].length) is not None:
            yield 2 * task + END, 2 * task + START, -round(length)
    for link in problem.timing.links:
        for gap in link.gaps if link.after.tasks[0] in number else ():
            for earlier, later, lag in problem.timing.between_tasks(gap):
                yield (
                    2 * number[earlier.tasks[0]] + earlier.end,
                    2 * number[later.tasks[0]] + later.end,
                    round(lag),
                )


def _staff_gains(model: Model, pace: Pace) -> tuple[Floats, Floats]:
    """By need: the final efficiency of its staff without work, and the most that a unit of work adds."""
    supply, staff = model.problem.supply, ~model.problem.supply.contracted
    final, gain = np.zeros((2, len(supply.need_index)))
    np.add.at(final, supply.held_skill[staff], pace.final[staff])
    np.maximum.at(gain, supply.held_skill[staff], pace.gain[staff].mean(axis=1))
    return final, gain


def idle_growth(model: Model, pace: Pace) -> float:
    """The growth with no project selected."""
    initial = replace(pace, final=model.curves.initial)
    change = _staff_gains(model, pace)[0] - _staff_gains(model, initial)[0]
    return float(
        sum(skill.weight * each for skill, each in zip(model.workspace.skills, change, strict=False))
    )


def _growth_rates(model: Model, pace: Pace) -> Floats:
    weights = [skill.weight for skill in model.workspace.skills] + [0] * len(model.workspace.resources)
    rates: Floats = _staff_gains(model, pace)[1] * np.array(weights)
    return rates


def _selection_rules(model: Model, pace: Pace, usage: Floats) -> tuple[Floats, Floats]:
    """Groups, resource totals and the work that skill targets need, scaled to about one for a project."""
    workspace, projects = model.workspace, model.timing.numbers
    rules = [(share[projects], least, most) for share, least, most in model.problem.selection.linear_rules()]
    final, gain = _staff_gains(model, pace)
    for need, skill in enumerate(workspace.skills):
        if skill.target and skill.target > final[need] and not workspace.rules.extra_work:
            rules.append((usage[:, need] * gain[need], skill.target - final[need], np.inf))
    shares, limits = np.zeros((len(projects), len(rules))), np.zeros((len(rules), 3))
    for i, (share, least, most) in enumerate(rules):
        typical = share[share > 0].mean() if share.any() else 1
        shares[:, i], limits[i, :2] = share / typical, (least / typical, most / typical)
    return shares, limits


def period_flow_of(supply: Supply, pace: Pace, shortage: Floats) -> PeriodFlow:
    """`shortage` is the price of unmet work, by need. Prices are kept above 0, so that ratios exist."""
    needs, periods = supply.bought_rate.shape
    nodes = np.zeros((periods, needs + len(supply.capacity)), NODE)
    sold, staff = nodes[:, :needs], nodes[:, needs:]
    sold["room"], sold["all"], sold["dear"] = supply.bought_capacity.T, np.inf, shortage
    sold["cheap"] = np.where(sold["room"] > 0, np.maximum(supply.bought_rate.T, 1e-6 * shortage), shortage)
    staff["room"] = np.where(supply.rate <= supply.overtime_rate, supply.capacity, supply.overtime).T
    staff["all"] = (supply.capacity + supply.overtime).T
    least = 1e-6 * shortage[supply.held_skill].min(initial=np.inf) if len(supply.holder) else 1
    jitter = 1 + _JITTER * np.random.default_rng(0).random(staff.shape)
    staff["cheap"] = np.maximum(np.minimum(supply.rate, supply.overtime_rate).T, least) * jitter
    staff["dear"] = np.maximum(np.maximum(supply.rate, supply.overtime_rate).T, least) * jitter

    ends = np.concatenate([supply.held_skill, needs + supply.holder])
    order = np.argsort(ends, kind="stable")
    efficiency = np.maximum(1 / pace.unit_time, 1e-9)
    return PeriodFlow(
        needs=needs,
        nodes=nodes,
        kept=nodes.copy(),
        first_link=np.searchsorted(ends[order], np.arange(nodes.shape[1] + 1)),
        neighbour=np.concatenate([needs + supply.holder, supply.held_skill])[order],
        efficiency=np.concatenate([efficiency, efficiency])[order].T.copy(),
        members=np.zeros(nodes.shape[1], dtype=np.int64),
        changed=np.zeros((nodes.size, 2), dtype=np.int64),
        books=np.zeros(1, BOOKS),
    )
