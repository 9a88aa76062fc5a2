"""The base class of views: objects as merchants see them, in replies and in events."""

from typing import Annotated, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Livemode = Annotated[bool, Field(description="False for a test account's, whose money is not real.")]


class View(BaseModel):
    model_config = ConfigDict(
        from_attributes=True, use_attribute_docstrings=True, json_schema_serialization_defaults_required=True
    )


class GenericView(View):
    # Pydantic would search the source for docstrings at each `Page[...]`, which adds seconds to a start.
    model_config = ConfigDict(use_attribute_docstrings=False)


ViewT = TypeVar("ViewT", bound=View)
