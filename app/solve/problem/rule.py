"""How a rule is named, so that a conflict or a price can be traced to the field that states it."""

from typing import NamedTuple


class Rule(NamedTuple):
    """`kind` is the workspace field that states the rule, and `subject` the id that has the field.

    `other` is a second id where one is needed: a link's predecessor, or the need of a task's rule.
    """

    kind: str
    subject: str = ""
    period: int | None = None
    other: str = ""
