"""Options for building a model."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from app.model.plan import Measure


@dataclass(frozen=True)
class Scope:
    """The defaults give the workspace exactly.

    `limits`: figures that the measures must be no worse than.
    `relaxable`: draw no conclusions from any named rule, so that each can be switched off or made elastic.
    `link_cuts`: state each link period by period (Heimerl's inequalities 3.14 and 3.15), not as one sum.
    """

    limits: Mapping[Measure, float] = field(default_factory=dict)
    relaxable: bool = False
    link_cuts: bool = True
