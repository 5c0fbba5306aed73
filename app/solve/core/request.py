"""What a caller asks of `solve`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.model.base import Amount, Record
from app.model.plan import Measure


class Request(Record):
    method: str = "auto"
    options: dict[str, bool | int | float | str] = Field(default={}, description="The method's parameters.")
    time_limit: Annotated[float, Field(gt=0, le=86_400, allow_inf_nan=False)] = 20
    iterations: Annotated[int, Field(gt=0)] | None = Field(
        default=None, description="Stop after this many of the method's iterations, for a repeatable run."
    )
    seed: Annotated[int, Field(ge=0, lt=2**31)] = 1
    front: list[Measure] = Field(default=[], description="Two to four measures to trade off.")
    prefer: dict[Measure, Amount] = Field(default={}, description="Weights that order the front.")

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, data: object) -> object:
        """Take null for "the default", and a front as it is typed on the command line."""
        if not isinstance(data, dict):
            return data
        given = {key: value for key, value in data.items() if value is not None}
        if isinstance(front := given.get("front"), str):
            given["front"] = [name.strip() for name in front.split(",")]
        return given

    @model_validator(mode="after")
    def _front_is_whole(self) -> Self:
        if len(self.front) not in (0, 2, 3, 4) or len(set(self.front)) < len(self.front):
            raise ValueError("a front needs two to four different measures")
        if outside := [name for name in self.prefer if name not in self.front]:
            raise ValueError(f"`prefer` weighs {', '.join(outside)}, which the front does not trade off")
        if self.prefer and not any(self.prefer.values()):
            raise ValueError("`prefer` needs a weight above 0")
        return self
