"""Validated field types that several of the sandbox's APIs share."""

import ipaddress
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError
from yarl import URL


class StrictJson(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


def first_problem(error: ValidationError) -> str:
    problem = error.errors()[0]
    place = ".".join(map(str, problem["loc"])) or "body"
    return f"{place}: {problem['msg'].removeprefix('Value error, ')}"


def _web_address(text: str) -> str:
    url = URL(text)
    if url.scheme not in ("http", "https") or not url.host or not text.isprintable():
        raise ValueError("must be an http or https URL")
    return text


def _on_loopback(text: str) -> str:
    host = URL(text).host or ""
    try:
        loopback = host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        loopback = False
    if not loopback:
        raise ValueError("must be a loopback address, such as 127.0.0.1")
    return text


Text = Annotated[str, Field(min_length=1, max_length=255)]
Amount = Annotated[int, Field(gt=0, lt=2**63)]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]
AnyCaseCurrency = Annotated[str, Field(pattern=r"^[A-Za-z]{3}$")]
WebAddress = Annotated[str, Field(max_length=2048), AfterValidator(_web_address)]
LoopbackAddress = Annotated[WebAddress, AfterValidator(_on_loopback)]
