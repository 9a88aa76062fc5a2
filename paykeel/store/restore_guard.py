"""While a restored database is being checked, merchants' commands must wait."""

from paykeel.domain.errors import TryLater


def refuse_if_restoring(is_restoring: bool) -> None:
    if is_restoring:
        message = "Paykeel is checking a restored database against providers. Repeat under the same key."
        raise TryLater("restoring", message)
