"""Which methods can plan a workspace, and what to say when the one asked for cannot."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from app.model.base import Record
from app.model.errors import Fault
from app.model.plan import Measure
from app.model.workspace import Workspace
from app.solve.core.features import Feature, features_in
from app.solve.core.registry import METHODS, Method

# These say what kind of problem a workspace is, so turning them off is no remedy.
_ESSENTIAL = frozenset(
    {
        Feature.SHARED,
        Feature.DEDICATED,
        Feature.SKILL_WORK,
        Feature.SELECTION,
        Feature.SEVERAL_TASKS,
        Feature.FLEXIBLE_WORK,
        Feature.PROFILE,
    }
)


@dataclass(frozen=True)
class Suitability:
    """`used` holds the features that a search would have to keep, each with the first place that uses it."""

    used: Mapping[Feature, str]

    @classmethod
    def of(cls, workspace: Workspace, front: Collection[Measure] = ()) -> "Suitability":
        used = features_in(workspace) | ({Feature.FRONT: "the request"} if front else {})
        if "bookings" in front:  # to trade them off, a method must count them as it does for their price
            used.setdefault(Feature.BOOKINGS_GOAL, "the front")
        return cls(used)

    @property
    def able(self) -> list[Method]:
        """The methods that handle everything in use, with their default options."""
        return [method for method in METHODS.values() if not self.unhandled(method)]

    def unhandled(self, method: Method, parameters: Record | None = None) -> dict[Feature, str]:
        handled = method.handles | getattr(parameters, "also_handles", frozenset())
        return {feature: place for feature, place in self.used.items() if feature not in handled}

    def is_for_another_problem(self, method: Method) -> bool:
        return not _ESSENTIAL.isdisjoint(self.unhandled(method))

    def enabling_option(self, method: Method) -> str | None:
        """A yes-or-no option with which the method would handle everything in use."""
        parameters = method.load().Parameters
        switches = (name for name, field in parameters.model_fields.items() if field.annotation is bool)
        return next(
            (name for name in switches if not self.unhandled(method, parameters(**{name: True}))), None
        )

    def refusal(self, method: Method, parameters: Record) -> list[Fault]:
        """A fault for each feature that the method would ignore, and then one that says what to do."""
        if not (unhandled := self.unhandled(method, parameters)):
            return []
        faults = [
            Fault(f"the method {method.name} cannot handle {feature.value}", place)
            for feature, place in unhandled.items()
        ]
        remedies = []
        if able := self.able:
            remedies.append(f"choose a method that can ({', '.join(each.name for each in able)})")
        if option := self.enabling_option(method):
            remedies.append(f"set the option {option}=true")
        if not (remedies and self.is_for_another_problem(method)):
            remedies.append(f"remove {'that field' if len(faults) == 1 else 'those fields'}")
        advice = ", or ".join(remedies)
        return [*faults, Fault(f"{advice[0].upper()}{advice[1:]}.")]


def in_words(feature: Feature) -> str:
    """A feature's name without the fields of the file format."""
    return feature.value.partition(" (`")[0]
