"""Which skill targets stand in the way of a plan."""

from app.model.wording import listing
from app.solve.arrays import Floats
from app.solve.backends.highs.solver import solve
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.model import Model


def skills_short(model: Model, breaches: Floats) -> str:
    """The names of the skills whose targets are among the breached rows."""
    skills = model.workspace.skill_by_id
    return listing(skills[rule.subject].label for rule in model.by_rule(breaches) if rule.kind == "target")


def unreachable_targets(model: Model, stop: Stop) -> list[str]:
    """For a model that has no plan: the reason, if it would have one without its targets."""
    if not len(rows := model.rows(rule for rule in model.rules if rule.kind == "target")):
        return []
    optimistic = model.optimistic()
    nearest = solve(optimistic.with_objective(0).elastic(rows), stop, options={"mip_rel_gap": 0.01}).values
    missed = (
        "" if nearest is None else skills_short(model, optimistic.breaches(nearest[: len(optimistic.lower)]))
    )
    return [f"No plan reaches the target of {missed}."] if missed else []
