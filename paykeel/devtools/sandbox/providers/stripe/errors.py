from paykeel.devtools.sandbox.provider import CallError, Reply

FAILURES = {
    401: ("Invalid API Key provided. Send a secret key as `Authorization: Bearer sk_...`.", None),
    403: ("This key may not make this request.", None),
    404: ("Unrecognized request URL.", None),
    409: ("A request with this idempotency key is still running.", "idempotency_key_in_use"),
    429: ("Too many requests.", "rate_limit"),
}


def envelope(status: int, error_type: str, message: str, **more: object) -> Reply:
    given = {name: value for name, value in more.items() if value is not None}
    return Reply(status, {"error": {"type": error_type, "message": message, **given}})


def failure(status: int) -> Reply:
    if status >= 500:
        return envelope(status, "api_error", "Something went wrong on our side.")
    message, code = FAILURES.get(status, ("The request was refused.", None))
    return envelope(status, "invalid_request_error", message, code=code)


def invalid(message: str, *, param: str | None = None, code: str | None = None) -> CallError:
    """Build a validation error, which is not stored under the idempotency key."""
    return CallError(envelope(400, "invalid_request_error", message, param=param, code=code))


def missing(kind: str, object_id: str, param: str, *, status: int = 400) -> CallError:
    """404 is for an id in the path, 400 for one among the parameters."""
    message = f"No such {kind}: '{object_id}'"
    return CallError(envelope(status, "invalid_request_error", message, param=param, code="resource_missing"))


def impossible(message: str, code: str | None, **more: object) -> CallError:
    """Build an error for a request that began executing, which is stored under the idempotency key."""
    return CallError(envelope(400, "invalid_request_error", message, code=code, **more), remembered=True)
