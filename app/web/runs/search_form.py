"""The form that starts a search. Left empty, it asks for the best plan in the usual time."""

from dataclasses import dataclass
from typing import Any, get_args

from pydantic.fields import FieldInfo

from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import MEASURES
from app.solve import Request
from app.solve.core.registry import METHODS, Method
from app.web.common.forms.codecs import Codec, Fields, Scalar
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import NUMBER, TEXT, WHOLE
from app.web.workspaces.refusal import Refusal

DEFAULTS = Request()


@dataclass(frozen=True)
class Option:
    """One of a method's parameters."""

    name: str
    field: FieldInfo

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def default(self) -> str:
        value = self.field.get_default(call_default_factory=True)
        return "Automatic" if value is None else _word(value)

    @property
    def choices(self) -> dict[str, str]:
        """The values that it can take, if they are few. The empty one stands for its default."""
        values = [value for kind in self._kinds for value in _values(kind)]
        others = {_word(value): _word(value) for value in values if _word(value) != self.default}
        return {"": self.default} | others if others else {}

    @property
    def codec(self) -> Codec:
        if self.choices:
            return Scalar(_word, lambda text: {"yes": True, "no": False}.get(text, text))
        return TEXT if str in self._kinds else Scalar(NUMBER.format, _whole_if_possible)

    @property
    def _kinds(self) -> tuple[Any, ...]:
        return self.field.annotation, *get_args(self.field.annotation)


def chosen_method(form: Entry) -> Method:
    return METHODS.get(form["method"].text, METHODS[DEFAULTS.method])


def options_of(method: Method) -> list[Option]:
    return [Option(name, field) for name, field in method.load().Parameters.model_fields.items()]


def read_request(form: Entry) -> Request | None:
    """None if a field could not be read, which is then marked."""
    # Loading a method's module takes a while, and the primary button gives no options.
    options = options_of(chosen_method(form)) if form["options"].filled else []
    codecs = {"method": TEXT, "time_limit": NUMBER, "seed": WHOLE}
    data = Fields(codecs | {"options": Fields({each.name: each.codec for each in options})}).read(form) or {}
    data["front"] = [name for name in MEASURES if form["front"][name].text]
    if len(data["front"]) == 1:
        form["front"].error = "Tick at least two, or none for a single best plan."
    return None if form.failed else parse(Request, data)


def mark_faults(form: Entry, error: InputError) -> list[str]:
    """Put each fault beside its field, and return those that have none."""
    # A method's faults name its options without a prefix.
    form.sources.update(form["options"].children.items())
    return Refusal.of(error, form).faults


def _values(kind: Any) -> tuple[Any, ...]:
    return (True, False) if kind is bool else tuple(each for each in get_args(kind) if isinstance(each, str))


def _word(value: object) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _whole_if_possible(text: str) -> float:
    number: float = NUMBER.parse(text)
    return int(number) if number.is_integer() else number
