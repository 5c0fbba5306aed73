"""A search for plans, in the words that the pages use for it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from app.advise.conflict.explanation import MENDING, OUT_OF_TIME, STOPPED
from app.model import wording
from app.model.plan import Measures, Mend, Result
from app.model.workspace import Skill
from app.solve import Request
from app.solve.core.registry import method_named
from app.store.plan_names import BEST_PLAN, numbered
from app.store.tables import PlanRow, RunRow
from app.web.access import OpenPlan, OpenRun


@dataclass(frozen=True)
class SearchView:
    opened: OpenRun

    @property
    def run(self) -> RunRow:
        return self.opened.row

    @cached_property
    def request(self) -> Request:
        return Request.model_validate(self.run.input)

    @property
    def method_title(self) -> str:
        return method_named(self.request.method).title

    @property
    def result(self) -> Result:
        return self.opened.summary or Result(status="unknown")

    @property
    def causes(self) -> list[str]:
        """Why no plan fits."""
        return [each for each in self.result.reasons if not each.startswith((MENDING, OUT_OF_TIME, STOPPED))]

    @property
    def undone(self) -> list[str]:
        """What the search did not get to."""
        return [reason for reason in self.result.reasons if reason.startswith((OUT_OF_TIME, STOPPED))]

    @property
    def targeted(self) -> list[Skill]:
        return [skill for skill in self.opened.snapshot.skills if skill.target]

    @property
    def mends(self) -> list[Mend]:
        """Where time ran out before a plan or a mend was found, waiving the targets is worth a try."""
        if self.result.status != "unknown" or self.result.mends or not self.targeted:
            return self.result.mends
        waived = {skill.id: 0 for skill in self.targeted}
        return [Mend(text="plan without targets", overrides={"targets": waived})]

    @property
    def plans(self) -> list[PlanRow]:
        return [plan.row for plan in self.opened.plans]

    @property
    def best(self) -> PlanRow | None:
        """The one plan of a search that is not for trade-offs."""
        return self.plans[0] if self.plans and not self.request.front else None

    @cached_property
    def fallback(self) -> OpenRun | None:
        """The search without the rules that come with a team size, after this one found no plan."""
        return None if self.plans else self.opened.follower("main")

    @property
    def figures(self) -> Measures | None:
        """Those of the `best` plan, as pages show them."""
        return self.opened.plans[0].figures if self.best else None

    @property
    def traded(self) -> str:
        return wording.listing(wording.MEASURE_NAMES[name].lower() for name in self.request.front)

    @property
    def title(self) -> str:
        if self.best:
            return self.opened.plans[0].name
        usual = f"Trade-offs of {self.traded}" if self.request.front else BEST_PLAN
        return numbered(self.run.name or usual, self.run.number)

    @property
    def activity(self) -> str:
        if self.run.stop_requested:
            return "Stopping…"
        if self.run.state == "queued":
            return "Waiting for its turn…"
        if self.run.seconds_left is None:
            return "Getting ready…"
        if self.result.status == "infeasible":
            return "No plan fits. Looking for the cause, and for ways out…"
        if self.result.mends:
            return "No plan yet. Looking for ways out…"
        return "Looking for a better plan…" if self.plans else "Looking for a first plan…"

    @property
    def time_left(self) -> str:
        seconds = math.ceil(self.run.seconds_left or 0)
        return wording.count(seconds, "second") if seconds < 120 else f"{math.ceil(seconds / 60):,} minutes"

    @property
    def outcome(self) -> tuple[str, str]:
        """A few words, and their tone."""
        if self.run.active:
            return "Waiting" if self.run.state == "queued" else "Searching", "info"
        if self.run.state == "failed":
            return "Failed", "bad"
        if not self.plans and self.run.state == "cancelled":
            return "Stopped", ""
        if self.plans and self.request.front:
            return wording.count(len(self.plans), "plan"), ""
        tone = "warn" if not self.plans else "good" if self.result.status == "optimal" else ""
        is_mended = wording.is_first_plan(self.result) and self.opened.mended
        phrase = "Mended" if is_mended else wording.certainty(self.result).capitalize()
        return f"{phrase}, under its conditions" if self.plans and self.opened.overridden else phrase, tone

    @property
    def proviso(self) -> str:
        """What the `outcome` allows for besides net benefit."""
        return "Counting places on teams" if self.best and self.run.booking_price else ""


def measures_shown(plans: Sequence[OpenPlan], always: Iterable[str] = ()) -> list[str]:
    """The measures that are not 0 throughout. Bookings are among them only if a search cared for them."""
    used = {name for plan in plans for name, figure in plan.figures if figure}
    runs = (plan.run.row for plan in plans)
    if not any(run.booking_price or "bookings" in run.input.get("front", ()) for run in runs):
        used.discard("bookings")
    used |= {"score", *always}
    return [name for name in wording.MEASURE_NAMES if name in used]
