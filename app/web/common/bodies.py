"""JSON bodies of the API, read by Muster's own parser so that faults are worded as on the command line."""

from typing import Annotated, Any

from fastapi import Depends, Request, Response
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.model.parsing import parse_json

_documented: list[type[BaseModel]] = []


async def _content(request: Request) -> bytes:
    return await request.body()


def _json(content: Annotated[bytes, Depends(_content)]) -> Any:
    return parse_json(content) if content.strip() else {}


JsonBody = Annotated[Any, Depends(_json)]


def takes(model: type[BaseModel]) -> dict[str, Any]:
    """A route's `openapi_extra`, saying what its `JsonBody` holds."""
    _documented.append(model)
    schema = {"$ref": f"#/components/schemas/{model.__name__}"}
    required = any(field.is_required() for field in model.model_fields.values())
    return {"requestBody": {"required": required, "content": {"application/json": {"schema": schema}}}}


def body_schemas() -> dict[str, Any]:
    """The schemas that `takes` has referred to."""
    models = dict.fromkeys(_documented)
    _, schemas = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
    )
    return dict(schemas.get("$defs", {}))


def json_response(content: str | bytes, headers: dict[str, str] | None = None) -> Response:
    """JSON that is already written: a large workspace or result is not validated again on its way out."""
    return Response(content, media_type="application/json", headers=headers)
