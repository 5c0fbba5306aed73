"""Puts the work that a row gives onto its task: by skill, by period, or as money."""

from dataclasses import replace

from app.importing.building.builder import Builder
from app.importing.building.costs import spend
from app.importing.building.draft import Item
from app.importing.building.teams import add_team_rules, is_about_people
from app.importing.findings import Place
from app.importing.layout import PROJECTS, TASKS
from app.importing.layout.headings import Numbered
from app.importing.mapping import lists
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import ANY_SKILL, MONEY, NEED, PERIOD, WORK_COLUMNS, Table
from app.importing.parsers.units import tidy
from app.importing.parsers.words import quoted, same
from app.model import wording

# The columns that say more about the work in a row's skill, and the names of their fields.
_LIMITS = {
    each.key: each.fills
    for each in TASKS.columns
    if each.described and each.described.by in ("own need", "own skill")
}


class Work:
    def __init__(self, builder: Builder) -> None:
        self.builder, self.draft, self.converter, self.findings = (
            builder,
            builder.draft,
            builder.converter,
            builder.findings,
        )
        self._by_period: dict[int, tuple[Item, dict[str, dict[int, float]]]] = {}
        self._costs: list[tuple[Item, Entry]] = []
        self._of_people: list[tuple[Item, list[str], Entry]] = []
        self._has_any_skill = False
        self.priced = {table for table in builder.tables_of(PROJECTS, TASKS) if self._names_money(table)}

    def _names_money(self, table: Table) -> bool:
        money = self.draft.resources.items.get(MONEY)
        names = {MONEY, same(money.label if money else MONEY)}
        needs = {each.need for each in table.having(NEED, PERIOD)} | {
            row.get("skill") or "" for row in table.rows
        }
        return bool(table.sheet is TASKS and table.having("cost")) or not names.isdisjoint(map(same, needs))

    def forget(self, task: Item, table: Table) -> None:
        """In an update, drop what the table is about to give anew, and what followed from it."""
        if task.keys() <= task.places.keys() | {"id"}:
            return
        if table.having(*WORK_COLUMNS):
            if not _is_given(task):
                task.forget(*self.draft.origins.derived.pop(task["id"], ()))
            task.forget("work", "profile")
        task.forget(*(name for key, name in _LIMITS.items() if table.having(key)))

    def drop_stale_limits(self, task: Item) -> None:
        """A limit from before this import goes with the work that it was on. A profile sets the pace."""
        if task.get("profile"):
            task.forget("duration", "unevenness")
        for key in task.keys() & _LIMITS.values():
            task[key].forget(*task[key].keys() - task.get("work", {}).keys() - task.get("profile", {}).keys())

    def gives_money(self, table: Table) -> bool:
        """Whether a table gives tasks their money, or did so the last time."""
        return table in self.priced or table.source in self.draft.origins.priced

    def _derive(self, task: Item, key: str) -> None:
        if key not in (keys := self.draft.origins.derived.setdefault(task["id"], [])):
            keys.append(key)

    def add(self, task: Item, table: Table, row: Row) -> None:
        needs = []
        for name, entry in row.needs:
            if entry.value and entry.value.number:
                needs.append(self.draft.need(name, entry.place))
                self._add_total(task, needs[-1], entry)
        effort, profile = row.entries.get("effort"), row.entries.get("profile")
        if table.having(NEED) and "skill" not in row.entries and row.needs:
            effort = None  # it is the sum of the skills' columns
        given = profile or (row.periods[0][1] if row.periods else effort)
        entries = [row.entries[key] for key in _LIMITS if key in row.entries]
        limits = [entry for entry in entries if not is_about_people(entry.column)]
        if effort and given is effort and not limits and (skills := self._several_skills(row)):
            self.findings.warn(effort.place, f"is split evenly between {wording.listing(skills)}")
            share = effort.value and effort.value._replace(number=tidy(effort.value.number / len(skills)))
            for name in skills:
                needs.append(self.draft.need(name, effort.place))
                self._add_total(task, needs[-1], replace(effort, value=share))
        elif not given and "skill" in row.entries and not row.needs:
            self.findings.error(row.entries["skill"].place, "there is no effort beside this skill")
        elif (first := given or next(iter(limits), None)) and (need := self._need(table, row, first)):
            self._add_need(task, need, row, effort, profile)
            needs.append(need)
            for entry in limits:
                self.draft.put(task.part(entry.column.fills), need, self.converter.value(entry), entry.place)
        self._of_people += [(task, needs, entry) for entry in entries if is_about_people(entry.column)]

    def _several_skills(self, row: Row) -> list[str]:
        """The skills of a cell such as "Web, Design", unless that is one skill's name."""

        def is_known(name: str) -> bool:
            return self.draft.skills.knows(name) or self.draft.resources.knows(name)

        if not (text := row.get("skill")) or is_known(text):
            return []
        names = lists.split_items(text, ",;/+&|")
        return names if len(names) > 1 and all(map(is_known, names)) else []

    def _add_need(self, task: Item, need: str, row: Row, effort: Entry | None, profile: Entry | None) -> None:
        total: float | None = None
        if profile and (amounts := self.converter.value(profile)) is not None:
            amounts = amounts if isinstance(amounts, list) else [amounts]
            self.draft.put(task.part("profile"), need, amounts, profile.place)
            total = sum(amounts)
        elif row.periods:
            total = self._add_periods(task, need, row)
        elif effort and not profile:
            self._add_total(task, need, effort)
        if (
            total is not None
            and effort
            and abs((self.converter.value(effort) or total) - total) > 0.01 * total
        ):
            self.findings.warn(effort.place, f"is not used, as the periods add up to {wording.number(total)}")

    def _need(self, table: Table, row: Row, given: Entry) -> str | None:
        if entry := row.entries.get("skill"):
            return self.draft.need(entry.value, entry.place) if entry.value else None
        if given.column.key == "cost":
            return self.money(given.place)
        if not table.having("skill"):
            return self._any_skill(given.place._replace(row=0))
        if isinstance(given.value, list) or row.periods or (given.value and given.value.number):
            self.findings.error(
                table.place(row.place.row, table.having("skill")[0]), "the effort needs a skill"
            )
        return None

    def _any_skill(self, place: Place) -> str:
        skill = self.draft.need(ANY_SKILL, place)
        if not self._has_any_skill:
            self._has_any_skill = True
            self.findings.warn(
                place, f"no column names a skill, so anyone can do this work, as {skill}", "map"
            )
            for person in self.draft.people.items.values():
                person.part("skills").setdefault(skill, 1)
        return skill

    def _add_total(self, task: Item, need: str, entry: Entry) -> None:
        work = task.part("work")
        is_pace = entry.value and (entry.value.percent or entry.value.per)
        if (amount := self._at_pace(task, need, entry) if is_pace else self.converter.value(entry)) is None:
            return
        if need in work.places:
            message = f"is added to row {work.places[need].row}, which has the same task and skill"
            self.findings.warn(entry.place, message)
            amount = tidy(amount + work[need])
        work[need], work.places[need] = amount, work.places.get(need, entry.place)

    def _at_pace(self, task: Item, need: str, entry: Entry) -> float | None:
        """The work of "0.5 FTE" or "2 days a week", kept up for the task's duration or between its dates."""
        has_new_dates = "duration" not in task.places and {"earliest", "deadline"} <= task.places.keys()
        if has_new_dates or ("duration" not in task and {"earliest", "deadline"} <= task.keys()):
            task["duration"] = max(task["deadline"] - task["earliest"] + 1, 1)
            self._derive(task, "duration")
        if not task.get("duration"):
            self.findings.error(
                entry.place, "is a pace of work, so it needs a duration, or a start and an end"
            )
            return None
        pace = self.converter.value(replace(entry, column=TASKS.column["max_per_period"]))
        period = self.converter.calendar.period
        message = f"is read as a steady pace, in each whole {period} of the task"
        self.findings.warn(entry.place._replace(row=0), message)
        limits = task.part("max_per_period")
        limits[need] = pace + (limits[need] if need in limits.places else 0)
        limits.places[need] = entry.place
        self._derive(task, "max_per_period")
        return float(pace * task["duration"])

    def _add_periods(self, task: Item, need: str, row: Row) -> float:
        amounts = self._by_period.setdefault(id(task), (task, {}))[1].setdefault(need, {})
        task.part("profile").places.setdefault(need, row.periods[0][1].place)
        total = 0.0
        for when, entry in row.periods:
            if not (amount := self.converter.value(replace(entry, column=TASKS.column["profile"]))):
                continue
            offset = (
                task.get("earliest", 1) - 1 if isinstance(when, Numbered) and "earliest" in task.places else 0
            )
            for period, of_stretch, of_period in self.converter.shares(when):
                if not 1 <= period + offset <= self.converter.calendar.periods + offset:
                    self.findings.error(entry.place, "this work lies outside the plan's periods")
                    break
                part = amount * (of_period if entry.value.percent or entry.value.per else of_stretch)
                amounts[period + offset] = amounts.get(period + offset, 0) + part
                total += part
        return total

    def add_cost(self, task: Item, entry: Entry) -> None:
        self._costs.append((task, entry))

    def finish(self) -> None:
        """Lay out what had to wait for all of a task's rows."""
        for task, needs in self._by_period.values():
            self._lay_out(task, {need: amounts for need, amounts in needs.items() if amounts})
        for task, entry in self._costs:
            if (cost := self.converter.value(entry)) is not None and self.money(entry.place):
                spend(task, cost, entry.place)
        add_team_rules(self.builder, self._of_people)

    def _lay_out(self, task: Item, needs: dict[str, dict[int, float]]) -> None:
        if not needs:
            task.pop("profile", None)
            return
        first, last = (pick(period for each in needs.values() for period in each) for pick in (min, max))
        for need, amounts in needs.items():
            task["profile"][need] = [tidy(amounts.get(period, 0)) for period in range(first, last + 1)]
        place = next(iter(task["profile"].places.values()))
        if "earliest" not in task.places:
            task["earliest"] = first
            self._derive(task, "earliest")
        if "latest_start" not in task and "deadline" not in task:
            message = (
                "work under a period may be moved later as a whole; to pin it, add a column Latest start"
            )
            self.findings.warn(Place(place.sheet), message)
        if task.get("duration") == last - first + 1:
            del task["duration"]

    def money(self, place: Place) -> str | None:
        """Money is a resource that costs 1 a unit."""
        if MONEY in self.draft.skills.items:
            self.findings.error(place, f"a cost cannot be given beside a skill with the ID {quoted(MONEY)}")
            return None
        self.draft.resources.mark_listed(MONEY, place).setdefault("rate", 1)
        return MONEY


def _is_given(task: Item) -> bool:
    """Whether an earlier row of this import has given the task work."""
    return any(task[key].places for key in ("work", "profile") if key in task)
