"""What every part of a view has in common."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from dashboard.columns import Scalar


def _not_nan(value: Scalar) -> Scalar:
    if value != value:
        raise ValueError("NaN is not a value")
    return value


Given = Annotated[Scalar, AfterValidator(_not_nan)]
"""A cell's value as JSON holds it. Its column says how to read it."""


class Frozen(BaseModel):
    """An immutable pydantic model that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_by_name=True, defer_build=True)

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)


class Range(Frozen):
    """A range that starts at a value and ends below or at another. An end left out is open."""

    from_: Given | None = Field(None, alias="from")
    below: Given | None = None
    through: Given | None = None

    @model_validator(mode="after")
    def _one_end(self) -> Self:
        if self.below is not None and self.through is not None:
            raise ValueError("a range has “below” or “through”, not both")
        return self
