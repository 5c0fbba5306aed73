"""What the description of a field is made of."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from typing import Any, Literal

from app.model.conversion.records import Rule, nested, same
from app.model.features import Feature
from app.model.workspace import Workspace

# A kind says how a value is typed and shown. Sheets and forms each know every kind, and no single field.
Kind = Literal[
    "text",
    "paragraph",
    "flag",
    "choice",
    "number",
    "figures",  # a list of numbers
    "count",
    "share",  # shown as a percentage
    "competence",  # a percentage, or a level such as senior
    "money",
    "rate",  # money for one unit of work
    "work",  # an amount in all
    "pace",  # work in each period
    "paces",  # a list of those, for consecutive periods
    "time",  # one person's time in each period
    "span",  # a number of periods
    "first day",  # a period, shown by its first day
    "last day",
    "date",
    "ids",
    "parts",  # records, or some other structure that has code of its own
]
# What an id names. An "own" need or skill is one that the task has work in, and a "holder" is a person who
# has the skill under which they are listed.
Named = Literal["project", "task", "need", "skill", "own need", "own skill", "person", "holder"]


class NoFeature(Enum):
    """Why no engine has to say whether it handles a field."""

    INERT = "it binds no plan"
    COMMON = "every engine keeps it, by reading the tables of `app.solve.problem`"
    DEFAULT = "it stands in for a field of the same name, whose description gives the feature"
    PARTS = "its records have descriptions of their own"


# Given a record and its workspace, the features that are in use: those whose entry is true.
Uses = Callable[[Any, Workspace], Mapping[Feature, object]]


@dataclass(frozen=True)
class InSheet:
    """A column, or for a setting a row of the sheet Settings."""

    title: str
    help: str
    synonyms: frozenset[str] = frozenset()
    _: KW_ONLY
    key: str = ""  # by which `--map` knows it, if that is not the field's name
    direct: bool = True  # False if `app.importing.building` must work the field out from the cell
    vital: bool = False  # a dash is read as 0, and "n/a" is an error
    options: Mapping[str, frozenset[str]] = field(default_factory=dict)  # each with its synonyms


@dataclass(frozen=True)
class InForm:
    """A form's field. Its words may hold {period}, {currency}, {one_unit}, {unit_hours} and {full_time}."""

    section: str  # the place in the form's template, which shows all fields that name it
    label: str
    hint: str = ""
    _: KW_ONLY
    unit: str | None = None  # by default, that of the kind
    blank: str = ""  # what an empty field stands for
    wide: bool = False
    required: bool = False
    options: Mapping[str, str] = field(default_factory=dict)  # labels by value; "" is the default
    suggestions: str = ""  # the id of a datalist in the template
    add: str = ""  # for rows: the button that adds one
    each: str = ""  # for rows: the label of a row's value


@dataclass(frozen=True)
class Field:
    """`sheet` and `form` are None only for a field that has code of its own there."""

    kind: Kind
    solver: Feature | NoFeature | Uses  # a single feature is in use where the field is not at its default
    sheet: InSheet | None
    form: InForm | None
    _: KW_ONLY
    converts: Rule = same  # to another calendar: see `app.model.conversion`
    series: bool = False  # it may be a list, with a figure for each period
    off_at_zero: bool = False  # 0 binds nothing, so it does not use the feature
    shared_only: bool = False  # dedicated staffing refuses it
    planners_only: bool = False  # a proposer cannot set it
    by: Named | None = None  # what its keys name, if it is a mapping
    names: Named | None = None  # what the entries of its list name, or with `by`, those under each key
    released: str = ""  # what a user is told when an {item} that it names is deleted, about its {owner}
    emptied: str = ""  # and when that leaves nothing under the key {item}

    @property
    def names_people(self) -> bool:
        """Only planners may see or set such a field, as it tells who works on what."""
        return self.names in ("person", "holder")


def parts(solver: Feature | NoFeature | Uses = NoFeature.PARTS) -> Field:
    """A record, or a list of records."""
    return Field("parts", solver, None, None, converts=nested)


def component(solver: Feature | NoFeature | Uses, converts: Rule = same, *, series: bool = False) -> Field:
    """One of several fields that share a cell or a form's field, as a curve's parameters do."""
    return Field("parts", solver, None, None, converts=converts, series=series)
