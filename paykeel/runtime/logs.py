"""Writes Paykeel's and its libraries' logs to standard error, one JSON object per line."""

import logging
import sys
from contextlib import AbstractContextManager, nullcontext

import structlog


def configure_logs(level: str) -> None:
    shared: list[structlog.typing.Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.format_exc_info,
    ]
    structlog.configure(
        processors=[*shared, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.make_filtering_bound_logger(level),
        cache_logger_on_first_use=True,
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            processor=structlog.processors.JSONRenderer(), foreign_pre_chain=shared
        )
    )
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)


def on_behalf_of(request_id: str | None) -> AbstractContextManager[object]:
    """Tags logs and spans in this context with the id of the API request that started the work."""
    return structlog.contextvars.bound_contextvars(request_id=request_id) if request_id else nullcontext()
