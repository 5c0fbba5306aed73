"""The rules by which a field keeps its meaning on another calendar."""

from app.model.conversion.records import Loss

__all__ = ["Loss"]
