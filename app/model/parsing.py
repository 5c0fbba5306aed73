"""JSON in, a validated workspace or result out, or an `InputError` that lists every fault."""

import json
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from app.model.base import Record
from app.model.errors import Fault, InputError, Location
from app.model.limits import Limits
from app.model.plan import Result
from app.model.validation import inconsistencies
from app.model.workspace import Workspace

Model = TypeVar("Model", bound=BaseModel)

_NOUNS = {
    "skills": "skill",
    "people": "person",
    "resources": "resource",
    "projects": "project",
    "tasks": "task",
    "groups": "group",
}
_MESSAGES = {
    "missing": "is required",
    "finite_number": "must be a finite number",
    "float_type": "must be a number",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_from_float": "must be a whole number",
    "string_type": "must be text",
    "string_too_short": "must not be empty",
    "string_pattern_mismatch": "must not hold control characters",
    "too_short": "must not be empty",
    "model_type": "must be an object with fields",
    "union_tag_not_found": "needs a `curve`: logistic, linear, exponential or power",
    "union_tag_invalid": "has an unknown `curve`: use logistic, linear, exponential or power",
}


def parse_json(text: str | bytes) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError([Fault(f"not valid JSON ({error.msg})", place)]) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("not valid JSON: it is not Unicode text, or is nested too deeply") from None


def parse_workspace(data: object, limits: Limits | None = None) -> Workspace:
    """Validate JSON data as a workspace. Pass `limits` for new input; stored data opens at any size."""
    if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > 1:
        raise InputError(f"This workspace has format {data['format']}, from a newer release of Muster.")
    if limits:
        limits.check_counts(data)
    workspace = parse(Workspace, data)
    if limits:
        limits.check_size(workspace)
    faults = [_fault(data, location, message) for location, message in inconsistencies(workspace)]
    if faults:
        raise InputError(faults)
    return workspace


def parse_result(data: object) -> Result:
    return parse(Result, data)


def parse(model: type[Model], data: object) -> Model:
    """Validate data as any model, with faults in Muster's words."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)
        raise InputError(_fault(data, _location(each), _message(each, model)) for each in details) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            owner = f" in {fields['id']}" if "id" in fields else ""
            raise InputError(f"the field `{key}` is given twice{owner}")
        fields[key] = value
    return fields


def _location(error: ErrorDetails) -> Location:
    """Pydantic's path, without the steps that only chose a branch of a union."""
    path = error["loc"]
    return tuple(
        step
        for before, step in zip((None, *path), path, strict=False)
        if step not in ("<number>", "<list>", "<record>", "<word>", "[key]")
        and not (before == "learning" and step in ("logistic", "linear", "exponential", "power"))
    )


def _message(error: ErrorDetails, model: type[BaseModel]) -> str:
    if error["type"] == "extra_forbidden":
        name = str(error["loc"][-1])
        known = {field for each in (model, *_subclasses(Record)) for field in each.model_fields}
        close = [] if name in known else get_close_matches(name, known, n=1, cutoff=0.75)
        return "is not a known field" + (f"; did you mean `{close[0]}`?" if close else "")
    if error["type"] == "greater_than_equal" and error["ctx"]["ge"] == 0:
        return "must not be negative"
    if error["type"] == "less_than_equal" and error["ctx"]["le"] == 1:
        return "must be at most 1, which is 100%"
    text = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return _MESSAGES.get(error["type"], text)


def _subclasses(model: type[BaseModel]) -> Iterator[type[BaseModel]]:
    for subclass in model.__subclasses__():
        yield subclass
        yield from _subclasses(subclass)


def _fault(data: Any, location: Location, message: str) -> Fault:
    """Name a place by the innermost id on the way to it: "task P1.2, work.Web"."""
    owner, path = "", ""
    for before, step in zip((None, *location), location, strict=False):
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if before in _NOUNS and isinstance(data, dict) and isinstance(data.get("id"), str) and data["id"]:
            owner, path = f"{_NOUNS[str(before)]} {data['id']}", ""
        else:
            path += f"[{step + 1}]" if isinstance(step, int) else f".{step}"
    return Fault(message, ", ".join(filter(None, [owner, path.lstrip(".")])), location)
